"""Fitted groups as triangular fuzzy numbers: lower bound, estimate and upper bound."""

from dataclasses import replace

import numpy as np

from railrel.risk.fuzzy import Floats
from railrel.risk.solving import FittedTriangles
from railrel.systems.binding import Fitted
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.laws import hazard_of, states_from
from railrel.systems.model import Distribution, Law, Rate, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.results.solver import unquantified_names
from railrel.systems.structure import build_structure
from railrel.systems.uncertainty import with_drawn_fits
from railrel.wording import group_name

DRAWS = 4000


def fitted_triangles(
    model: SystemModel, fitted: Fitted, time: float, confidence: float, seed: int
) -> FittedTriangles:
    """The fuzzy numbers of a bound model's fitted events that have `fuzzy: true`."""
    unknown = unquantified_names(model)
    events = {
        name: event
        for name, event in model.events.items()
        if event.fitted and event.fitted.is_fuzzy and name not in unknown
    }
    if not events:
        return FittedTriangles()
    drawn = with_drawn_fits(replace(model, events=events), fitted, DRAWS, seed).events
    quantifier = Quantifier(model, build_structure(model))
    times, tails = np.array([float(time)]), [(1 - confidence) / 2, (1 + confidence) / 2]
    probabilities, counts, unbounded = {}, {}, []
    for name, event in events.items():
        assert event.fitted
        fit = fitted[event.fitted.subsystem, event.fitted.component]
        group = group_name(fit.subsystem, fit.component)
        basis = f"{confidence:.0%} bounds of the {fit.model} fit to {group}"
        if not fit.failure_rate or fit.failure_rate_lower is None or fit.failure_rate_upper is None:
            unbounded.append(name)
            continue
        factors = np.array([fit.failure_rate_lower, fit.failure_rate_upper]) / fit.failure_rate
        if isinstance(event.law, Rate):
            rates = [replace(event.law, rate=event.law.rate * factor) for factor in factors]
            ends = np.array([_failed(law, times).item() for law in rates])
        else:
            ends = np.quantile(_failed(drawn[name].law, times), tails)
        probabilities[name] = _triangle(_failed(event.law, times).item(), ends, basis)
        count = quantifier.expected_failures(name, time)
        if count and isinstance(event.law, Distribution) and event.law.model.is_process:
            # Over a mission the doubt about the trend adds to that about the present rate.
            drawn_counts = hazard_of(drawn[name].law, times).cumulative
            factors = np.quantile(drawn_counts, tails) / hazard_of(event.law, times).cumulative
        counts[name] = _triangle(count, count * factors, basis)
    return FittedTriangles(probabilities, counts, tuple(unbounded))


def _failed(law: Law | None, times: Floats) -> Floats:
    return states_from(hazard_of(law, times), law, times).failed


def _triangle(mode: float, ends: Floats, basis: str) -> FuzzyNumber:
    return FuzzyNumber(min(float(ends[0]), mode), mode, max(float(ends[1]), mode), basis)
