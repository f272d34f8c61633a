"""The whole procedure, from histories to a model and its figures for every group."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from railrel.families import MODELS, family_named
from railrel.families.constant_rate import Exponential
from railrel.families.weibull import Weibull
from railrel.stats.batches import batches_of, blanked, concatenate, take_groups
from railrel.stats.diagnosis.dispersion import Dispersion
from railrel.stats.diagnosis.evidence import Evidence, weigh_evidence
from railrel.stats.diagnosis.trend_tests import Outcome
from railrel.stats.estimation.distributions import fit_distributions, lifetime_sample
from railrel.stats.estimation.draws import Uncertainty
from railrel.stats.estimation.fit import Bounded, Fit, nan_marks_missing
from railrel.stats.estimation.goodness_of_fit import goodness_of_distributions
from railrel.stats.estimation.processes import fit_processes
from railrel.stats.gaps import gaps_of
from railrel.stats.histories import AnyHistories, Flags, Floats, Histories, Indices
from railrel.stats.layout import Layout, layout_of
from railrel.stats.model_choice import bounds
from railrel.stats.model_choice.bounds import Figures, Priors
from railrel.stats.model_choice.choice import (
    EXPONENTIAL,
    HPP,
    NO_MODEL,
    SHAPED_LIVES,
    TRENDS,
    Choice,
    Texts,
    choose,
)
from railrel.stats.model_choice.extrapolation import Extrapolation, extrapolation
from railrel.stats.model_choice.reasons import ReasonWriter
from railrel.stats.options import Options, Override
from railrel.stats.service_ages import ServiceAges, service_ages

__all__ = ["Analysis", "Options", "Override", "analyse"]

BATCH_ROWS = 500_000


@dataclass(frozen=True)
class Analysis:
    """Arrays run over the groups. NaN is a figure that the data do not give."""

    model: Texts
    """Empty where there is neither exposure nor a prior."""
    reason: Texts
    decision: Texts
    trend: Indices
    """1 for worsening, -1 for improving, else 0."""
    is_repairable: Flags
    failures: Floats
    exposure: Floats
    end_age: Floats
    service_ages: NDArray[np.object_]
    """Under a trend, a dictionary of the assets in service by age. Else None."""

    mtbf: Bounded
    failure_rate: Bounded
    b10: Bounded
    extrapolation: Extrapolation
    bounds_method: Texts
    dispersion: Floats
    """The factor, 1 or more, by which the selected model's variances are raised."""
    dispersion_df: Floats
    rate_shape: Floats
    rate_exposure: Floats
    """A selected constant rate is Gamma(rate_shape, 1 / rate_exposure), with any prior."""
    uses_prior: Flags
    contradicts_prior: Flags
    has_infinite_mean: Flags
    """The forced model has, so it gives no MTBF and the tests chose instead."""
    is_poor_fit: Flags
    rests_on_choice: Flags
    """A model that fits about as well gives a very different MTBF."""
    is_out_of_date: Flags
    """The end of a log on a calendar departs from the selected model."""
    may_hide_trend: Flags
    """The trend tests agree, yet the mean rate is given as spells could account for them."""

    tests: dict[str, Outcome]
    is_coarse: Flags
    """Too many failures are tied for tests on the gaps."""
    fits: dict[str, Fit]
    """By model, like the rest."""
    own_bounds: dict[str, Figures]
    likelihood_ratio_bounds: dict[str, Figures]
    goodness_of_fit: dict[str, Floats]
    is_near_tie: dict[str, Flags]

    def parameters(self, group: int) -> dict[str, float]:
        """The selected model's; none where there is no estimate."""
        model = self.model[group]
        if np.isnan(self.mtbf.estimate[group]):
            return {}
        if family_named(model).has_constant_rate:
            return {"rate": float(self.failure_rate.estimate[group])}
        return {name: float(values[group]) for name, values in self.fits[model].parameters.items()}

    def uncertainty(self, group: int) -> Uncertainty:
        """Of the selected model, for a group that has `parameters`."""
        fit = self.fits[self.model[group]]
        return Uncertainty(
            self.model[group],
            fit.theta[:, group].tolist(),
            fit.root_covariance[:, group].tolist(),
            *(float(values[group]) for values in (fit.centre, fit.spread, self.dispersion)),
            *(float(values[group]) for values in (self.rate_shape, self.rate_exposure)),
        )


@dataclass(frozen=True)
class _Batch:
    histories: Histories
    options: Options
    forced: Indices
    priors: Priors
    with_likelihood_ratio: bool


def analyse(
    histories: AnyHistories,
    options: Options | None = None,
    overrides: Mapping[int, Override] | None = None,
    map: Callable[[Any, Iterable[Any]], Iterator[Any]] = map,
    *,
    with_likelihood_ratio: bool = True,
    batch_rows: int = BATCH_ROWS,
) -> Analysis:
    """Test, fit and choose. The result depends neither on `map` nor on `batch_rows`.

    Without likelihood-ratio bounds, the models and estimates are the same and come sooner.
    """
    forced = np.full(histories.group_count, NO_MODEL)
    weight, time = np.zeros((2, histories.group_count))
    for group, override in (overrides or {}).items():
        if override.model:
            forced[group] = MODELS.index(family_named(override.model).name)
        if override.prior_mtbf:
            weight[group] = override.prior_weight
            time[group] = override.prior_weight * override.prior_mtbf
    batches = (
        _Batch(
            take_groups(histories, groups),
            options or Options(),
            forced[groups],
            Priors(weight[groups], time[groups]),
            with_likelihood_ratio,
        )
        for groups in batches_of(histories, batch_rows)
    )
    return concatenate(list(map(_analyse_batch, batches)))


@nan_marks_missing
def _analyse_batch(batch: _Batch) -> Analysis:
    histories, options = batch.histories, batch.options
    layout, gaps = layout_of(histories), gaps_of(histories)
    ages = service_ages(histories, layout)
    processes = fit_processes(histories, layout)
    distributions = fit_distributions(lifetime_sample(histories, layout, gaps), batch.forced)
    fits = processes.fits | distributions.fits
    goodness = goodness_of_distributions(distributions)
    evidence = weigh_evidence(histories, layout, gaps, fits, options)
    choice = choose(histories, layout, ages, fits, goodness, evidence, batch.forced, options)

    ratio_bounds = {}
    for model, likelihood in (processes.likelihoods | distributions.likelihoods).items():
        position = MODELS.index(model)
        wanted = (choice.model == position) | choice.is_rival[position]
        # Engineers read the Weibull's shape as the sign of wear, whichever model is chosen.
        wanted |= likelihood.family is Weibull
        ratio_bounds[model] = bounds.likelihood_ratio_bounds(
            likelihood,
            fits[model],
            wanted & batch.with_likelihood_ratio,
            ages,
            options.confidence,
        )
    dispersion = _dispersion_to_allow_for(histories, evidence, choice)
    estimates = bounds.selected_estimates(
        layout, ages, fits, ratio_bounds, choice, dispersion, batch.priors, options.confidence
    )
    own_bounds = {m: bounds.own_bounds(fits[m], layout, ages, options.confidence) for m in MODELS}
    contradicts_prior = estimates.uses_prior & (
        _prior_p_value(layout, batch.priors) < options.significance
    )
    reason_writer = ReasonWriter(
        histories,
        layout,
        ages,
        evidence,
        choice,
        estimates,
        np.array([own_bounds[model]["mtbf"].estimate for model in MODELS]),
        fits[Exponential.name].failures,
        batch.forced,
        batch.priors,
        contradicts_prior,
        options.significance,
    )
    is_prior_alone = estimates.uses_prior & (choice.model == NO_MODEL)
    constant = np.where(histories.is_repairable, HPP, EXPONENTIAL)
    names = np.array([*MODELS, ""], dtype=object)[np.where(is_prior_alone, constant, choice.model)]
    return Analysis(
        model=names,
        reason=reason_writer.reasons(),
        decision=choice.decision,
        trend=evidence.trend,
        is_repairable=histories.is_repairable,
        failures=layout.failures,
        exposure=layout.exposure,
        end_age=layout.end_age,
        service_ages=_under_trends(ages, choice),
        mtbf=estimates.mtbf,
        failure_rate=bounds.reciprocal(estimates.mtbf),
        b10=estimates.b10,
        extrapolation=extrapolation(
            histories, layout, fits, own_bounds, choice, estimates, options.confidence
        ),
        bounds_method=estimates.method,
        dispersion=dispersion.ratio,
        dispersion_df=dispersion.degrees_of_freedom,
        rate_shape=estimates.rate_shape,
        rate_exposure=estimates.rate_exposure,
        uses_prior=estimates.uses_prior,
        contradicts_prior=contradicts_prior,
        has_infinite_mean=choice.has_infinite_mean,
        is_poor_fit=choice.is_poor_fit,
        rests_on_choice=choice.conflicting_model != NO_MODEL,
        is_out_of_date=choice.is_out_of_date,
        may_hide_trend=evidence.is_trend_explained & (choice.model == HPP),
        tests=blanked(evidence.tests, ~histories.is_repairable),
        is_coarse=evidence.is_coarse,
        fits=fits,
        own_bounds=own_bounds,
        likelihood_ratio_bounds=ratio_bounds,
        goodness_of_fit=blanked(evidence.fit_in_time, ~histories.is_repairable)
        | {model: found.p_value for model, found in goodness.items()},
        is_near_tie=dict(zip(MODELS, choice.is_near_tie, strict=True)),
    )


def _under_trends(ages: ServiceAges, choice: Choice) -> NDArray[np.object_]:
    found = np.full(len(choice.model), None)
    for group in np.flatnonzero(np.isin(choice.model, TRENDS)):
        found[group] = ages.of_group(int(group))
    return found


def _dispersion_to_allow_for(
    histories: Histories, evidence: Evidence, choice: Choice
) -> Dispersion:
    """The factor on the variance: 1 where the model's assumptions held, or were not tested."""
    is_as_modelled = np.isin(
        choice.unforced_decision,
        ("no_exposure", "no_failures", "too_few_failures", "constant_rate"),
    ) | ((choice.unforced_decision == "distribution") & np.isin(choice.model, SHAPED_LIVES))
    applies = histories.is_repairable & ~is_as_modelled
    return Dispersion(
        np.where(applies, evidence.dispersion.ratio, 1.0),
        np.where(applies, evidence.dispersion.degrees_of_freedom, np.inf),
    )


def _prior_p_value(layout: Layout, priors: Priors) -> Floats:
    """Two-sided, for the count that the prior predicts: a negative binomial."""
    share = priors.exposure / (priors.exposure + layout.exposure)
    at_most = special.betainc(priors.failures, layout.failures + 1, share)
    at_least = np.where(
        layout.failures > 0, special.betaincc(priors.failures, layout.failures, share), 1.0
    )
    return 2 * np.minimum(at_most, at_least)
