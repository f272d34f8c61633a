"""The log-likelihood of a two-parameter model, for many groups at once."""

from dataclasses import dataclass, replace

import numpy as np

from railrel.families.base import (
    TwoParameterFamily,
)
from railrel.families.likelihood import Terms
from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.histories import Floats, Indices


@dataclass(frozen=True)
class Likelihood:
    family: type[TwoParameterFamily]
    sample: Sample
    """Standardised."""
    centre: Floats
    spread: Floats
    constant: Floats
    """What turns the log-likelihood of u into that of the times."""

    def take(self, groups: Indices) -> "Likelihood":
        return replace(
            self,
            sample=self.sample.take(groups),
            centre=self.centre[groups],
            spread=self.spread[groups],
            constant=self.constant[groups],
        )

    def __call__(self, theta: Floats, derivatives: bool = False) -> Floats:
        """The value and its derivatives, stacked. The last axis of `theta` runs over the groups."""
        failed, survived = self.family.failure_terms, self.family.survival_terms

        def failed_before(theta: Floats, u: Floats, derivatives: bool) -> Terms:
            return _complement(survived(theta, u, derivatives))

        totals = np.zeros((6 if derivatives else 1, *theta.shape[1:]))
        totals[0] = self.constant
        for terms_of, rows in (
            (failed, self.sample.failed),
            (survived, self.sample.survived),
            (failed_before, self.sample.failed_before),
        ):
            if len(rows.value):
                terms = terms_of(rows.by_group.spread(theta), rows.value, derivatives)
                totals += [rows.total(term) for term in terms]
        return totals

    def cumulative_hazard(self, theta: Floats, rows: Rows) -> Floats:
        """At each of some standardised rows."""
        return -self.family.survival_terms(rows.by_group.spread(theta), rows.value, False)[0]


def _complement(survival: Terms) -> Terms:
    """Terms of ln(1 - S) from those of ln S."""
    value = np.log(-np.expm1(survival[0]))
    if len(survival) == 1:
        return [value]
    log_survival, by_0, by_1, by_00, by_01, by_11 = survival
    slope = -1 / np.expm1(-log_survival)
    curve = slope * (1 - slope)
    return [
        value,
        slope * by_0,
        slope * by_1,
        slope * by_00 + curve * by_0 * by_0,
        slope * by_01 + curve * by_0 * by_1,
        slope * by_11 + curve * by_1 * by_1,
    ]
