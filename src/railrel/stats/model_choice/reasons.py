"""The reason for each group's model, in words."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from railrel.families import MODELS, family_named
from railrel.stats.diagnosis.evidence import Evidence
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout
from railrel.stats.model_choice.bounds import Estimates, Priors
from railrel.stats.model_choice.choice import (
    EXPONENTIAL,
    HPP,
    MOST_BELOW_ZERO,
    NO_MODEL,
    TRENDS,
    Choice,
    Texts,
)
from railrel.stats.service_ages import ServiceAges
from railrel.wording import counted, figure

_TEST_NAMES = {
    "laplace": "Laplace",
    "mil_hdbk_189": "MIL-HDBK-189",
    "lewis_robinson": "Lewis-Robinson",
}
_FAR_FROM_OBSERVED = 10


@dataclass(frozen=True)
class ReasonWriter:
    histories: Histories
    layout: Layout
    ages: ServiceAges
    evidence: Evidence
    choice: Choice
    estimates: Estimates
    mtbf_by_model: Floats
    """As (model, group)."""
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
        if self.choice.decision[group] != "forced":
            return f"{self._finding(group)}{self._consequence(group)}."
        model, unforced = self.choice.model[group], self.choice.unforced_model[group]
        if self.choice.unforced_decision[group] == "too_few_failures":
            return f"The {_name(model)} was set by the user; there are too few failures to test it."
        if model == unforced or {model, unforced} == {HPP, EXPONENTIAL}:
            return f"The {_name(model)} was set by the user; the data agree."
        return (
            f"The {_name(model)} was set by the user, but the data point to the "
            f"{_name(unforced)}. {self._finding(group)}."
        )

    def _finding(self, group: int) -> str:
        """What the data show, whatever the user set."""
        decision = self.choice.unforced_decision[group]
        if decision == "no_exposure":
            return "No time under observation"
        if decision == "no_failures":
            return "No failure was observed"
        if decision == "too_few_failures":
            failures = counted(round(self.layout.failures[group]), "failure")
            return f"Only {failures}, too few to test or to compare models"
        if trend := self.evidence.trend[group]:
            course = f"{'rising' if trend > 0 else 'falling'} ({self._tests(group)})"
            if decision == "trend":
                return f"The failure rate is {course}"
            return f"The assets' own failure rates are {course}, but no one curve describes that"
        finding = self._without_trend(group, decision)
        if self.histories.is_repairable[group]:
            return f"{self._no_trend(group)}; {finding}"
        return f"{finding[0].upper()}{finding[1:]}"

    def _consequence(self, group: int) -> str:
        decision, model = self.choice.decision[group], _name(self.choice.model[group])
        if decision in ("distribution", "constant_rate"):
            return ""
        if decision == "no_exposure":
            return ", so the log gives no rate"
        if decision == "no_failures" and not self.estimates.uses_prior[group]:
            return ", so there is only a bound, for a constant rate"
        if decision in ("no_failures", "too_few_failures"):
            return ", so a constant rate is assumed"
        if decision == "trend":
            why = self._why_this_curve(group)
            return f", so the MTBF is that at the end of observation under the {model}, {why}"
        if self.histories.is_repairable[group]:
            return ", so the mean rate is given"
        return f", so the {model} is only the closest"

    def _why_this_curve(self, group: int) -> str:
        is_power_law = self.evidence.prefers_power_law[group]
        if is_power_law == self.histories.is_calendar_clock[group]:
            return "which describes it better"
        return "which suits a true age" if is_power_law else "which needs no true age 0"

    def _no_trend(self, group: int) -> str:
        tests = self._tests(group)
        if not tests:
            return "A trend cannot be tested"
        if self.evidence.is_trend_explained[group]:
            return f"An apparent trend ({tests}) may come of the pattern of the gaps alone"
        if self._hints_at_trend(group):
            return f"The tests do not agree on a trend ({tests})"
        return f"No trend is shown ({tests})"

    def _hints_at_trend(self, group: int) -> bool:
        tests = self.evidence.tests
        return any(tests[test].p_value[group] < self.significance for test in _TEST_NAMES)

    def _without_trend(self, group: int, decision: str) -> str:
        times = "gaps" if self.histories.is_repairable[group] else "lifetimes"
        if decision == "unequal_assets":
            return f"the assets fail at unequal rates ({self._p('unequal_assets', group)})"
        if decision == "correlated_gaps":
            return f"successive gaps are correlated ({self._p('serial_correlation', group)})"
        if decision == "clustered":
            return f"failures come in spells ({self._p('clustering', group)})"
        if decision == "gaps_unusable":
            return self._why_no_gaps(group)
        if decision == "nothing_fits":
            return f"no distribution fits the {times}"
        best, gain = _name(self.choice.best_distribution[group]), self.choice.gain[group]
        if decision == "distribution":
            return f"the {best} fits the {times} best, {gain:.1f} in AICc ahead of a constant rate"
        if not best:
            return f"these {times} give no estimate but that of a constant rate"
        return f"no distribution fits the {times} clearly better than a constant rate"

    def _why_no_gaps(self, group: int) -> str:
        if unassigned := self.layout.unassigned.sizes[group]:
            return f"gaps are unknown as no asset is named for {unassigned:,} of the failures"
        if self.evidence.is_too_tied_to_fit[group]:
            return "too many failures share a recorded time for their gaps to be fitted"
        return f"only {int(self.known_gaps[group]):,} of the failures end a gap of known length"

    def _remarks(self, group: int) -> Iterator[str]:
        choice, estimates = self.choice, self.estimates
        decision = choice.decision[group]
        if choice.model[group] in TRENDS and self.ages.by_group.sizes[group] > 1:
            assets = round(sum(self.ages.of_group(group).values()))
            yield f"The rate is the mean over {assets:,} assets, each at its own last age."
        if choice.has_infinite_mean[group]:
            yield (
                f"The {_name(self.forced[group])} set by the user has an infinite mean on these "
                "data, so it gives no MTBF and is not used."
            )
        elif self.forced[group] not in (NO_MODEL, choice.model[group]):
            yield f"The {_name(self.forced[group])} set by the user has no estimate on these data."
        if choice.is_poor_fit[group] and decision not in ("nothing_fits", "trend_without_curve"):
            yield "The model fits poorly: look at the plot before relying on it."
        if (share := choice.share_below_zero[group]) > MOST_BELOW_ZERO:
            yield f"The fit puts {share:.0%} of lives below zero, and its mean is that of the rest."
        if choice.is_out_of_date[group]:
            yield self._recent_change(group)
        if self._is_trend_in_doubt(group):
            now = figure(self.mtbf_by_model[choice.curve[group], group])
            yield f"If the trend is real, the MTBF is now about {now}."
        if (ratio := estimates.dispersion.ratio[group]) > 1:
            yield f"The bounds allow for {figure(ratio)} times the variance of a Poisson count."
        mtbf = estimates.mtbf
        if mtbf.estimate[group] > 0 and not 0 < mtbf.lower[group] <= mtbf.upper[group] < np.inf:
            yield "The data are too thin to bound the MTBF on both sides."
        if ties := [_name(position) for position in choice.is_near_tie[:, group].nonzero()[0]]:
            yield f"About as good: {', '.join(ties)}."
        if (conflicting_model := choice.conflicting_model[group]) != NO_MODEL:
            other = figure(self.mtbf_by_model[conflicting_model, group])
            yield f"The choice matters: the {_name(conflicting_model)} gives an MTBF of {other}."
        lower, upper = estimates.unwidened_mtbf.lower[group], estimates.unwidened_mtbf.upper[group]
        if upper < np.inf and (mtbf.lower[group] < lower or mtbf.upper[group] > upper):
            own = f"{figure(lower)} to {figure(upper)}"
            yield f"The bounds cover rival models too; this model's own are {own}."
        if self.priors.failures[group]:
            yield self._prior(group)
        if not self.histories.is_repairable[group]:
            if mtbf.estimate[group] > self.layout.end_age[group]:
                yield "The mean life is beyond the longest observed, so it rests on the model."
        elif decision in ("trend", "distribution", "forced"):
            observed = self.layout.exposure[group] / self.layout.failures[group]
            if abs(np.log(mtbf.estimate[group] / observed)) > np.log(_FAR_FROM_OBSERVED):
                yield "The MTBF is over ten times off the observed one, so it rests on the model."

    def _recent_change(self, group: int) -> str:
        recent = self.evidence.recent_failures
        return (
            f"The last {recent.share_of_exposure[group]:.0%} of the exposure had "
            f"{counted(round(recent.observed[group]), 'failure')}, where the model expects "
            f"{figure(recent.expected[self.choice.model[group], group])}."
        )

    def _is_trend_in_doubt(self, group: int) -> bool:
        return (
            self.choice.curve[group] != NO_MODEL
            and self.choice.decision[group] not in ("trend", "forced", "too_few_failures")
            and self._hints_at_trend(group)
        )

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


def _name(position: int | np.integer) -> str:
    return "" if position == NO_MODEL else family_named(MODELS[position]).in_a_sentence()
