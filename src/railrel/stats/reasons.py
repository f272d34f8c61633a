"""The reason for each group's model, in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railrel.stats.bounds import Estimates, Priors
from railrel.stats.choice import MODELS, NO_MODEL, Choice, Texts
from railrel.stats.evidence import Evidence
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout

_NAMES = {
    "hpp": "constant rate",
    "power_law": "power law",
    "log_linear": "log-linear model",
    "exponential": "exponential",
    "weibull": "Weibull",
    "lognormal": "lognormal",
    "gamma": "gamma",
    "normal": "normal",
}
_TEST_NAMES = {
    "laplace": "Laplace",
    "mil_hdbk_189": "MIL-HDBK-189",
    "lewis_robinson": "Lewis-Robinson",
}
_FAR_FROM_OBSERVED = 10


@dataclass(frozen=True)
class Grounds:
    histories: Histories
    layout: Layout
    evidence: Evidence
    choice: Choice
    estimates: Estimates
    trend: Indices
    known_gaps: Floats
    forced: Indices
    priors: Priors
    contradicts_prior: Flags
    significance: float

    def reasons(self) -> Texts:
        groups = range(self.histories.group_count)
        sentences = (" ".join([self._decision(g), *self._remarks(g)]) for g in groups)
        return np.fromiter(sentences, dtype=object, count=len(groups))

    def _decision(self, group: int) -> str:
        decision, failures = self.choice.decision[group], int(self.layout.failures[group])
        model = _name(self.choice.model[group])
        if decision == "no_exposure":
            return "No time under observation, so the log gives no rate."
        if decision == "no_failures":
            if self.estimates.uses_prior[group]:
                return "No failure was observed, so a constant rate is assumed."
            return "No failure was observed, so there is only a bound, for a constant rate."
        if decision == "too_few_failures":
            counted = "1 failure is" if failures == 1 else f"{failures} failures are"
            return f"{counted} too few to test or to compare models, so a constant rate is assumed."
        if decision == "forced":
            unforced = _name(self.choice.unforced_model[group])
            verdict = "agree" if unforced == model else f"point to the {unforced}"
            return f"The {model} was set by the user; the data {verdict}."
        if decision == "trend":
            return self._trend(group)
        finding = self._without_trend(group, decision)
        if self.histories.is_repairable[group]:
            return f"{self._no_trend(group)}; {finding}."
        return f"{finding[0].upper()}{finding[1:]}."

    def _trend(self, group: int) -> str:
        course = "rising" if self.trend[group] > 0 else "falling"
        is_power_law = self.evidence.prefers_power_law[group]
        if is_power_law == self.histories.is_calendar_clock[group]:
            why = "which fits the better"
        else:
            why = "which suits a true age" if is_power_law else "which needs no true age 0"
        return (
            f"The failure rate is {course} ({self._tests(group)}), so the MTBF is that at the end "
            f"of observation under the {_name(self.choice.model[group])}, {why}."
        )

    def _no_trend(self, group: int) -> str:
        tests = self._tests(group)
        if not tests:
            return "A trend cannot be tested"
        if self.evidence.is_trend_explained[group]:
            return f"An apparent trend ({tests}) is explained by the pattern of the gaps"
        p_values = (self.evidence.tests[test].p_value[group] for test in _TEST_NAMES)
        if any(p_value < self.significance for p_value in p_values):
            return f"The tests do not agree on a trend ({tests})"
        return f"No trend is shown ({tests})"

    def _without_trend(self, group: int, decision: str) -> str:
        is_repairable = self.histories.is_repairable[group]
        times = "gaps" if is_repairable else "lifetimes"
        best, gain = _name(self.choice.best_distribution[group]), self.choice.gain[group]
        mean_rate = "so the mean rate is given"
        if decision == "unequal_assets":
            p_value = self._p("unequal_assets", group)
            return f"the assets fail at unequal rates ({p_value}), {mean_rate}"
        if decision == "correlated_gaps":
            p_value = self._p("serial_correlation", group)
            return f"successive gaps are correlated ({p_value}), {mean_rate}"
        if decision == "clustered":
            return f"failures come in spells ({self._p('clustering', group)}), {mean_rate}"
        if decision == "gaps_unusable":
            return f"{self._why_no_gaps(group)}, {mean_rate}"
        if decision == "nothing_fits":
            closest = f"so the {_name(self.choice.model[group])} is only the closest"
            return f"no distribution fits the {times}, {mean_rate if is_repairable else closest}"
        if decision == "distribution":
            return f"the {best} fits the {times} best, {gain:.1f} in AICc ahead of a constant rate"
        if self.choice.best_distribution[group] == NO_MODEL:
            return f"these {times} give no estimate but that of a constant rate"
        return f"no distribution fits the {times} clearly better than a constant rate"

    def _why_no_gaps(self, group: int) -> str:
        if unassigned := self.layout.unassigned.sizes[group]:
            return f"gaps are unknown as no asset is named for {unassigned:,} of the failures"
        if self.evidence.is_coarse[group]:
            return "too many failures share a recorded time for their gaps to be fitted"
        return f"only {int(self.known_gaps[group]):,} of the failures end a gap of known length"

    def _remarks(self, group: int) -> Iterator[str]:
        choice, estimates = self.choice, self.estimates
        decision = choice.decision[group]
        if self.forced[group] not in (NO_MODEL, choice.model[group]):
            yield f"The {_name(self.forced[group])} set by the user has no estimate on these data."
        if choice.is_poor_fit[group] and decision != "nothing_fits":
            yield "The model fits poorly: look at the plot before relying on it."
        if (ratio := estimates.dispersion.ratio[group]) > 1:
            yield f"The bounds allow for {ratio:.3g} times the variance of a Poisson count."
        if ties := [_name(position) for position in choice.is_near_tie[:, group].nonzero()[0]]:
            yield f"About as good: {', '.join(ties)}."
        if self.priors.failures[group]:
            yield self._prior(group)
        if decision in ("trend", "distribution", "forced", "nothing_fits"):
            observed = self.layout.exposure[group] / self.layout.failures[group]
            if abs(np.log(estimates.mtbf.estimate[group] / observed)) > np.log(_FAR_FROM_OBSERVED):
                yield "The MTBF is over ten times off the observed one, so it rests on the model."

    def _prior(self, group: int) -> str:
        weight = self.priors.failures[group]
        prior = f"prior MTBF of {self.priors.exposure[group] / weight:,.6g}"
        if not self.estimates.uses_prior[group]:
            return f"The {prior} is not used, as it is for a constant rate."
        conflict = ", which the log contradicts" if self.contradicts_prior[group] else ""
        return f"The figures include a {prior} with a weight of {weight:g}{conflict}."

    def _tests(self, group: int) -> str:
        return ", ".join(
            f"{name} {self._p(test, group)}"
            for test, name in _TEST_NAMES.items()
            if self.evidence.tests[test].p_value[group] >= 0
        )

    def _p(self, test: str, group: int) -> str:
        p_value = self.evidence.tests[test].p_value[group]
        return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def _name(position: int) -> str:
    return "" if position == NO_MODEL else _NAMES[MODELS[position]]
