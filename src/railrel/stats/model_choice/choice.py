"""The choice of a model for each group."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railrel.families import MODELS, all_families, names_where
from railrel.families.constant_rate import Exponential, HomogeneousPoisson
from railrel.families.log_linear import LogLinear
from railrel.families.weibull import PowerLaw
from railrel.stats.diagnosis.evidence import Evidence
from railrel.stats.estimation.fit import Fit
from railrel.stats.estimation.goodness_of_fit import Goodness
from railrel.stats.histories import Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout
from railrel.stats.options import CLEARLY_BETTER, NEAR_TIE, Options
from railrel.stats.service_ages import ServiceAges

Texts = NDArray[np.object_]


def _positions(**properties: bool) -> Indices:
    return np.array([MODELS.index(name) for name in names_where(**properties)], dtype=np.int64)


# A group's model is held as its position in MODELS.
HPP, POWER_LAW, LOG_LINEAR, EXPONENTIAL = (
    MODELS.index(family.name) for family in (HomogeneousPoisson, PowerLaw, LogLinear, Exponential)
)
CONSTANT_RATES = _positions(has_constant_rate=True)
PROCESSES = _positions(is_process=True)
TRENDS = _positions(is_process=True, has_constant_rate=False)
SHAPED_LIVES = _positions(is_process=False, has_constant_rate=False)
"""The life distributions whose hazard changes with age."""
_CANDIDATE_LIVES = _positions(is_process=False, has_constant_rate=False, is_candidate=True)
NO_MODEL = -1

MOST_BELOW_ZERO = 0.01
"""A distribution with more of its lives below zero is not chosen."""
_LEAST_GAIN_A_FAILURE = 0.004
"""In AICc; about what a Weibull shape of 0.95 or 1.05 gains. Less is of no practical account."""
_FEWEST_COMPLETE = 0.5
"""With a smaller share of failures ending a known gap, the gaps seen are the short ones."""
_CONFLICTING_FACTOR = 2.0
"""The factor between two MTBFs from which it matters which model is believed."""
_NO_RENEWAL = ("unequal_assets", "correlated_gaps", "clustered", "gaps_unusable")


@dataclass(frozen=True)
class Choice:
    model: Indices
    """The position in MODELS, or NO_MODEL."""
    decision: Texts
    unforced_model: Indices
    unforced_decision: Texts
    curve: Indices
    """The model for a trend, whether or not there is one; NO_MODEL if neither serves."""
    best_distribution: Indices
    """Of those with two parameters, or NO_MODEL."""
    gain: Floats
    """By how much its AICc is below the exponential's."""
    is_near_tie: Flags
    """As (model, group), like the next."""
    is_rival: Flags
    """The bounds should cover this model's too."""
    conflicting_model: Indices
    """The best of the near-ties whose MTBF is far from the selected model's, or NO_MODEL."""
    has_infinite_mean: Flags
    """Of the forced model, which is then not used."""
    share_below_zero: Floats
    """Of the selected distribution. Only a forced one has more than MOST_BELOW_ZERO."""
    is_poor_fit: Flags
    is_out_of_date: Flags
    """The end of a log on a calendar departs from the selected process."""


def choose(
    histories: Histories,
    layout: Layout,
    ages: ServiceAges,
    fits: dict[str, Fit],
    goodness: dict[str, Goodness],
    evidence: Evidence,
    forced: Indices,
    options: Options,
) -> Choice:
    is_repairable, groups = histories.is_repairable, np.arange(histories.group_count)
    log_mean = np.log([ages.mtbf(fits[m].estimate) for m in MODELS])
    has_mean = np.isfinite(log_mean)
    is_mean_infinite = np.array([fits[model].estimate.has_infinite_moment(1) for model in MODELS])
    aicc = np.where(has_mean, [fits[model].aicc for model in MODELS], np.nan)
    below_zero = -np.expm1([-fits[model].estimate.cumulative_hazard(0.0) for model in MODELS])
    aicc[np.isnan(aicc) | (below_zero > MOST_BELOW_ZERO)] = np.inf
    aicc[_positions(is_candidate=False)] = np.inf
    is_misfit = np.array(
        [
            evidence.is_clustered
            if family.is_process
            else goodness[family.name].is_poor(options.misfit_level)
            for family in all_families()
        ]
    )

    best = SHAPED_LIVES[aicc[SHAPED_LIVES].argmin(axis=0)]
    gain = aicc[EXPONENTIAL] - aicc[best, groups]
    known_gaps = fits[Exponential.name].failures
    margin = np.where(is_repairable, CLEARLY_BETTER, NEAR_TIE)
    is_better = gain > np.maximum(margin, _LEAST_GAIN_A_FAILURE * known_gaps)
    nothing_fits = is_misfit[EXPONENTIAL] & (is_misfit | np.isinf(aicc))[SHAPED_LIVES].all(axis=0)
    are_gaps_unusable = (
        evidence.is_too_tied_to_fit
        | (layout.unassigned.sizes > 0)
        | (known_gaps < np.maximum(_FEWEST_COMPLETE * layout.failures, options.minimum_failures))
    )
    # Assets that were all new at once are renewed in step for a while, which is no clustering.
    is_in_step = is_better & (layout.windows.sum(histories.window_starts_new) > 1)
    constant = np.where(is_repairable, HPP, EXPONENTIAL)
    closest = np.where(is_better, best, constant)
    curve = np.where(evidence.prefers_power_law, POWER_LAW, LOG_LINEAR)
    has_trend = evidence.trend != 0
    steps = {
        "no_exposure": (~(layout.exposure > 0), NO_MODEL),
        "no_failures": (layout.failures == 0, constant),
        "too_few_failures": (layout.failures < options.minimum_failures, constant),
        "trend": (has_trend & evidence.has_curve, curve),
        "trend_without_curve": (has_trend, HPP),
        "unequal_assets": (is_repairable & evidence.is_unequal, HPP),
        "correlated_gaps": (is_repairable & evidence.is_correlated, HPP),
        "clustered": (is_repairable & evidence.is_clustered & ~is_in_step, HPP),
        "gaps_unusable": (is_repairable & are_gaps_unusable, HPP),
        "nothing_fits": (nothing_fits, np.where(is_repairable, HPP, closest)),
        "distribution": (is_better, best),
        "constant_rate": (np.ones(len(groups), dtype=bool), constant),
    }
    applies, models = zip(*steps.values(), strict=True)
    unforced = np.select(applies, models)
    unforced_decision = np.array(list(steps), dtype=object)[np.argmax(applies, axis=0)]

    is_forced = (forced != NO_MODEL) & has_mean[forced, groups] & (unforced != NO_MODEL)
    model = np.where(is_forced, forced, unforced)
    decision = np.where(is_forced, "forced", unforced_decision)
    is_overruled = is_forced & (
        (has_trend & ~np.isin(model, TRENDS))
        | (np.isin(model, SHAPED_LIVES) & np.isin(unforced_decision, _NO_RENEWAL))
    )

    is_trend = decision == "trend"
    compares_distributions = np.isin(decision, ("distribution", "constant_rate")) | (
        (decision == "nothing_fits") & ~is_repairable
    )
    # On gaps, the exponential stands for the HPP.
    compared = np.where(compares_distributions & (model == HPP), EXPONENTIAL, model)
    positions = np.arange(len(MODELS))[:, None]
    is_candidate = np.where(np.isin(positions, PROCESSES), is_trend, compares_distributions)
    excess = np.where(is_candidate & (positions != compared), aicc - aicc[compared, groups], np.inf)
    excess /= np.where(is_trend, evidence.dispersion.ratio, 1.0)
    # A constant rate keeps its exact bounds. But a life table's mean is often far beyond its
    # data and rests on the model, so there they cover a rival that leads or differs widely.
    disagrees = np.abs(log_mean - log_mean[EXPONENTIAL]) > 2 / np.sqrt(known_gaps)
    reach = np.select(
        [model == HPP, model == EXPONENTIAL], [-np.inf, NEAR_TIE * disagrees], CLEARLY_BETTER
    )
    is_near_tie = excess < NEAR_TIE
    conflicts = is_near_tie & (
        np.abs(log_mean - log_mean[model, groups]) > np.log(_CONFLICTING_FACTOR)
    )
    conflicting_model = np.where(conflicts, excess, np.inf).argmin(axis=0)
    are_times_equal = ~np.any([fits[MODELS[each]].is_fitted for each in _CANDIDATE_LIVES], axis=0)
    is_process = np.isin(model, PROCESSES)
    return Choice(
        model=model,
        decision=decision,
        unforced_model=unforced,
        unforced_decision=unforced_decision,
        curve=np.where(evidence.has_curve, curve, NO_MODEL),
        best_distribution=np.where(np.isfinite(gain), best, NO_MODEL),
        gain=gain,
        is_near_tie=is_near_tie,
        is_rival=excess < reach,
        conflicting_model=np.where(conflicts.any(axis=0), conflicting_model, NO_MODEL),
        has_infinite_mean=(forced != NO_MODEL) & is_mean_infinite[forced, groups],
        share_below_zero=below_zero[model, groups],
        is_poor_fit=np.isin(decision, ("nothing_fits", "trend_without_curve"))
        | is_overruled
        | ((decision == "constant_rate") & are_times_equal)
        | (np.isin(decision, ("trend", "distribution", "forced")) & is_misfit[model, groups]),
        is_out_of_date=histories.is_calendar_clock
        & is_process
        & evidence.recent_failures.departs[model * is_process, groups],
    )
