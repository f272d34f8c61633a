"""Bounds on each candidate's figures, and on those of the selected model."""

from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from scipy import special

from railrel.families import MODELS
from railrel.families.base import (
    Family,
)
from railrel.families.constant_rate import Exponential, HomogeneousPoisson
from railrel.stats.batches import blanked, pick, put
from railrel.stats.diagnosis.dispersion import Dispersion
from railrel.stats.estimation.fit import Bounded, Figure, Fit
from railrel.stats.estimation.likelihood_ratio import extremes, region_edges
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.histories import Flags, Floats, Indices
from railrel.stats.layout import Layout
from railrel.stats.model_choice.choice import CONSTANT_RATES, NO_MODEL, Choice, Texts
from railrel.stats.options import LIKELIHOOD_RATIO_UP_TO
from railrel.stats.service_ages import ServiceAges

Figures = dict[str, Bounded]
"""By name: a model's parameters, `mtbf` and perhaps `b10`."""

_REGION_ROWS = 8_000
"""So many rows, times the rays of their regions, stay in the processor's cache."""


@dataclass(frozen=True)
class Priors:
    """A gamma distribution of the rate: so many failures in so much time. 0 for none."""

    failures: Floats
    exposure: Floats


@dataclass(frozen=True)
class Estimates:
    mtbf: Bounded
    unwidened_mtbf: Bounded
    """Before the bounds were made to cover rival models."""
    b10: Bounded
    method: Texts
    dispersion: Dispersion
    rate_shape: Floats
    rate_exposure: Floats
    """A constant rate is known as Gamma(rate_shape, 1 / rate_exposure)."""
    uses_prior: Flags


def own_bounds(fit: Fit, layout: Layout, ages: ServiceAges, confidence: float) -> Figures:
    """Taking the model as true: chi-square for a constant rate, else Wald."""
    if fit.family.has_constant_rate:
        rate = _poisson_rate(*_count_and_time(fit, layout), layout, (1 - confidence) / 2)
        return {"rate": rate, "mtbf": reciprocal(rate)}
    score = special.ndtri((1 + confidence) / 2)
    figures = _figures(fit.family, ages)
    del figures["b10"]
    return {name: _wald(fit, name, figure, score) for name, figure in figures.items()}


def likelihood_ratio_bounds(
    likelihood: Likelihood, fit: Fit, wanted: Flags, ages: ServiceAges, confidence: float
) -> Figures:
    """For the small samples among the `wanted` groups; NaN for the rest."""
    score, blank = special.ndtri((1 + confidence) / 2), np.full(len(wanted), np.nan)
    found = {name: [blank.copy() for _ in range(3)] for name in _figures(fit.family, ages)}
    groups = np.flatnonzero(wanted & fit.is_fitted & (fit.failures <= LIKELIHOOD_RATIO_UP_TO))
    rows = likelihood.sample.failed.by_group.sizes + likelihood.sample.survived.by_group.sizes
    cuts = np.flatnonzero(np.diff(np.cumsum(rows[groups]) // _REGION_ROWS)) + 1
    for part in np.split(groups, cuts) if len(groups) else ():
        for done, edge in region_edges(likelihood.take(part), fit.take(part), score):
            closed = part[done]
            model = fit.estimate.take(closed)
            for name, figure in _figures(fit.family, ages.take(closed)).items():
                estimate, lower, upper = found[name]
                estimate[closed] = figure(model)
                lower[closed], upper[closed] = extremes(
                    figure(edge), name in fit.family.signed_parameters
                )
    return {name: Bounded(*values) for name, values in found.items()}


def selected_estimates(
    layout: Layout,
    ages: ServiceAges,
    fits: dict[str, Fit],
    ratio_bounds: dict[str, Figures],
    choice: Choice,
    dispersion: Dispersion,
    priors: Priors,
    confidence: float,
) -> Estimates:
    score = -special.stdtrit(dispersion.degrees_of_freedom, (1 - confidence) / 2)
    is_constant = np.isin(choice.model, CONSTANT_RATES)
    uses_prior = (priors.failures > 0) & (is_constant | (choice.model == NO_MODEL))
    # For repairable assets a constant rate rests on all failures, not only those that end a gap.
    count, time = np.where(
        ~fits[HomogeneousPoisson.name].is_fitted & fits[Exponential.name].is_fitted,
        _count_and_time(fits[Exponential.name], layout),
        (layout.failures, layout.exposure),
    )
    count = np.where(time > 0, count, 0) / dispersion.ratio + priors.failures * uses_prior
    time = time / dispersion.ratio + priors.exposure * uses_prior
    constant = reciprocal(_poisson_rate(count, time, layout, special.ndtr(-score), uses_prior))
    tenth = -np.log(0.9)
    constant_figures = {
        "mtbf": constant,
        "b10": Bounded(tenth * constant.estimate, tenth * constant.lower, tenth * constant.upper),
    }
    method = np.select(
        [uses_prior, choice.model == NO_MODEL, dispersion.ratio > 1],
        ["gamma_posterior", "", "quasi_poisson"],
        "chi_square",
    ).astype(object)

    selected, rivals = constant_figures, []
    for position, model in enumerate(MODELS):
        is_selected = choice.model == position
        groups = np.flatnonzero(is_selected | choice.is_rival[position])
        if position in CONSTANT_RATES:
            rivals.append((groups, pick(constant_figures, groups)))
        elif len(groups):
            figures, is_ratio = _two_parameter_figures(
                fits[model], ratio_bounds[model], groups, ages, dispersion, score
            )
            rivals.append((groups, figures))
            own = np.flatnonzero(is_selected[groups])
            selected = put(selected, groups[own], pick(figures, own))
            method[groups[own]] = np.where(is_ratio[own], "likelihood_ratio", "wald")
    unwidened = selected["mtbf"]
    for groups, figures in rivals:
        kept = np.flatnonzero(~uses_prior[groups])
        covering = _covering(pick(selected, groups[kept]), pick(figures, kept))
        selected = put(selected, groups[kept], covering)
    b10 = blanked(selected["b10"], ~(selected["b10"].estimate > 0) & ~is_constant)
    return Estimates(selected["mtbf"], unwidened, b10, method, dispersion, count, time, uses_prior)


def reciprocal(figure: Bounded) -> Bounded:
    return Bounded(1 / figure.estimate, 1 / figure.upper, 1 / figure.lower)


def _figures(family: type[Family], ages: ServiceAges) -> dict[str, Figure]:
    return {
        **{name: attrgetter(name) for name in family.parameter_names},
        "mtbf": ages.mtbf,
        "b10": lambda model: model.quantile(0.1),
    }


def _wald(fit: Fit, name: str, figure: Figure, score: Floats | float) -> Bounded:
    """The MTBF has no upper bound if the mean is infinite at either bound of the shape."""
    found = fit.wald(figure, score, name in fit.family.signed_parameters)
    if name != "mtbf":
        return found
    along_shape = score * fit.root_covariance[1:] / np.hypot(*fit.root_covariance[1:])
    low, high = (fit.model_at(sign * along_shape).has_infinite_moment(1) for sign in (-1, 1))
    return Bounded(found.estimate, found.lower, np.where(low | high, np.inf, found.upper))


def _count_and_time(fit: Fit, layout: Layout) -> tuple[Floats, Floats]:
    if fit.family.is_process:
        return layout.failures, layout.exposure
    time = np.where(layout.failures > 0, fit.failures / fit.parameters["rate"], layout.exposure)
    return fit.failures, time


def _poisson_rate(
    count: Floats,
    time: Floats,
    layout: Layout,
    tail: Floats | float,
    is_posterior: Flags | bool = False,
) -> Bounded:
    """Exact bounds. Unless observation stopped at a failure, the next one might have been due."""
    time = np.where(time > 0, time, np.nan)
    next_one = ~(layout.is_failure_truncated | is_posterior)
    return Bounded(
        np.where(count > 0, count, np.nan) / time,
        np.where(count > 0, special.gammaincinv(count, tail), 0.0) / time,
        np.maximum(special.gammainccinv(count + next_one, tail), count) / time,
    )


def _two_parameter_figures(
    fit: Fit,
    ratio_bounds: Figures,
    groups: Indices,
    ages: ServiceAges,
    dispersion: Dispersion,
    score: Floats,
) -> tuple[Figures, Flags]:
    """Likelihood-ratio bounds where there are any and nothing is to be allowed for, else Wald."""
    fit, ratio_bounds, ratio = (
        fit.take(groups),
        pick(ratio_bounds, groups),
        dispersion.ratio[groups],
    )
    is_ratio = (ratio == 1) & (ratio_bounds["mtbf"].lower > 0)
    rest = np.flatnonzero(~is_ratio)
    figures = _figures(fit.family, ages.take(groups[rest]))
    reach = (score[groups] * np.sqrt(ratio))[rest]
    return {
        name: put(ratio_bounds[name], rest, _wald(fit.take(rest), name, figures[name], reach))
        for name in ("mtbf", "b10")
    }, is_ratio


def _covering(own: Figures, rival: Figures) -> Figures:
    return {
        name: Bounded(
            figure.estimate,
            np.fmin(figure.lower, rival[name].lower),
            np.fmax(figure.upper, rival[name].upper),
        )
        for name, figure in own.items()
    }
