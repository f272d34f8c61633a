"""A bound model with draws of all that it takes from the log, as arrays of shape (draws, 1)."""

import zlib
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from railrel.fitted import FittedModel
from railrel.systems.binding import Fitted, fitted_law
from railrel.systems.laws import hazard_of
from railrel.systems.model import Array, Beta, Dependence, Distribution, Event, Rate, SystemModel
from railrel.systems.parameter_draws import with_stated_bounds
from railrel.systems.structure import units_of


def drawn_model(
    model: SystemModel,
    fitted: Fitted,
    count: int,
    seed: int,
    confidence: float,
    correlations: Array | None = None,
) -> SystemModel:
    """With draws of the fits, MTTRs and betas, whose stated bounds are at `confidence`."""
    fitted = {key: with_stated_bounds(fitted[key], confidence) for key in model.fitted_groups()}
    model = with_drawn_fits(model, fitted, count, seed, correlations)
    reach = partial(_reach, count, seed, confidence)
    events = dict(model.events)
    for name, event in model.events.items():
        if event.fitted and event.fitted.mttr == "log":
            key = event.fitted.key
            events[name] = _with_drawn_mttr(event, fitted[key], reach(("mttr", key)), confidence)

    model = replace(model, events=events)

    def drawn_beta(beta: Beta, imbalance: Array | float) -> Beta:
        """Its square root is near normal, as that of a count is, and may start from 0."""
        if beta.value is None or beta.bounds is None:
            return beta
        draws = reach(("beta", beta.estimate))
        values = _split_normal(beta.value**0.5, np.sqrt(beta.bounds), draws).clip(0) ** 2
        return replace(beta, value=np.minimum(values * np.where(draws > 0, imbalance, 1), 1))

    groups = tuple(
        group.with_betas(partial(drawn_beta, imbalance=_imbalance(model, group)))
        for group in model.dependences
    )
    return replace(model, dependences=groups)


def _imbalance(drawn: SystemModel, group: Dependence) -> Array | float:
    """The members' mean hazard over the least, by which the high draws of beta are raised.

    The log's beta is a share of the mean, but the model applies it to the least. Even like members
    differ in each draw, so common causes would come out rarer than the log allows.
    """
    members = [drawn.events[name] for name in group.members]
    if len(members) < 2 or not all(member.fitted and member.law for member in members):
        return 1.0
    time = np.array(drawn.mission_times[:1])
    hazards = np.array([hazard_of(m.law, time).cumulative * units_of(m)[0].copies for m in members])
    mean, least = hazards.mean(axis=0), hazards.min(axis=0)
    return np.divide(mean, least, out=np.ones_like(mean), where=least > 0)


def with_drawn_fits(
    model: SystemModel, fitted: Fitted, count: int, seed: int, correlations: Array | None = None
) -> SystemModel:
    """Blocks of one group share their draws: not knowing its rate is one doubt, not several.

    `correlations` are those of the errors of `model.fitted_groups()`. They change only the order
    of each group's draws, as a Gaussian copula does. An event without a law gains one if its fit
    here has a model.
    """
    keys = model.fitted_groups()
    draws = {key: fitted[key].draw(count, _random(seed, key)) for key in keys}
    rates = [fitted[k].mean_rate(draws[k]) if fitted[k].model else np.zeros(count) for k in keys]
    by_rate = np.reshape(rates, (-1, count)).argsort(axis=1, kind="stable")
    ranks = by_rate.argsort(axis=1)
    if correlations is not None:
        variances, axes = np.linalg.eigh(correlations)
        root = axes * np.sqrt(variances.clip(0)) @ axes.T
        ranks = (root @ special.ndtri((ranks + 0.5) / count)).argsort(axis=1).argsort(axis=1)
    rows = {key: row for row, key in enumerate(keys)}
    events = dict(model.events)
    for name, event in model.events.items():
        if event.fitted and (fit := fitted[event.fitted.key]).model:
            row = rows[event.fitted.key]
            order = by_rate[row, ranks[row], None]
            columns = {part: values[order] for part, values in draws[event.fitted.key].items()}
            current = fit.current and fit.current.quantile((ranks[row] + 0.5) / count)[:, None]
            law = fitted_law(event, fit, columns, current, model.time_unit)
            events[name] = replace(event, law=law)
    return replace(model, events=events)


def _random(seed: int, subject: object) -> np.random.Generator:
    """A stream for each subject, so that adding a block does not move the draws of another."""
    return np.random.default_rng([seed, zlib.crc32(repr(subject).encode())])


def _reach(count: int, seed: int, confidence: float, subject: object) -> Array:
    """Evenly spread normal draws in a random order, with the bounds at -1 and 1."""
    shares = (_random(seed, subject).permutation(count)[:, None] + 0.5) / count
    return special.ndtri(shares) / special.ndtri((1 + confidence) / 2)


def _split_normal(centre: float, bounds: Array, reach: Array) -> Array:
    lower, upper = bounds
    return centre + reach * np.where(reach < 0, centre - lower, upper - centre)


def _with_drawn_mttr(event: Event, fit: FittedModel, reach: Array, confidence: float) -> Event:
    """Through its bounds. Too few repairs for bounds are taken as exponential."""
    if not (isinstance(event.law, Rate | Distribution) and event.law.mttr and fit.mttr_hours):
        return event
    if fit.mttr_hours_lower and fit.mttr_hours_upper:
        bounds = np.array([fit.mttr_hours_lower, fit.mttr_hours_upper]) / fit.mttr_hours
    else:
        tails = [(1 + confidence) / 2, (1 - confidence) / 2]
        bounds = fit.timed_repairs / special.gammaincinv(fit.timed_repairs, tails)
    factors: Any = np.exp(_split_normal(0, np.log(bounds), reach))
    return replace(event, law=replace(event.law, mttr=event.law.mttr * factors))
