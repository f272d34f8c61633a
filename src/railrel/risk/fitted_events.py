"""Fitted groups as triangular fuzzy numbers: lower bound, estimate and upper bound."""

from dataclasses import replace

import numpy as np

from railrel.risk.fuzzy import Floats
from railrel.risk.solving import FittedTriangles
from railrel.systems.binding import Fitted
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.fleet_ages import fleet_of, fleet_states, laws_by_age
from railrel.systems.laws import hazard_of, in_series, states_from
from railrel.systems.model import Distribution, Law, Rate, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.results.solver import unquantified_names
from railrel.systems.structure import Unit, build_structure, units_of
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
        fit = fitted[event.fitted.key]
        rates = fit.failure_rate, fit.failure_rate_lower, fit.failure_rate_upper
        source = f"{fit.model} fit to"
        if event.fitted.is_current and fit.current:
            rates = fit.current.rate, fit.current.lower, fit.current.upper
            source = "current rate of"
        basis = f"{confidence:.0%} bounds of the {source} {group_name(*event.fitted.key)}"
        if not rates[0] or None in rates:
            unbounded.append(name)
            continue
        factors = np.array(rates[1:]) / rates[0]
        units = units_of(event)
        # The copies of a redundant block need triangles of their own only if their ages differ.
        apart = {unit.name: unit for unit in units if fleet_of(event.law)}
        for key, unit in {**apart, name: units[0]._replace(position=None)}.items():
            if isinstance(event.law, Rate):
                laws = [replace(event.law, rate=event.law.rate * factor) for factor in factors]
                ends = np.array([_failed(law, unit, times).item() for law in laws])
            else:
                ends = np.quantile(_failed(drawn[name].law, unit, times), tails)
            probabilities[key] = _triangle(_failed(event.law, unit, times).item(), ends, basis)
        count = quantifier.expected_failures(name, time)
        if count and isinstance(event.law, Distribution) and event.law.model.is_process:
            # Over a mission the doubt about the trend adds to that about the present rate.
            drawn_counts = hazard_of(drawn[name].law, times).cumulative
            factors = np.quantile(drawn_counts, tails) / hazard_of(event.law, times).cumulative
        counts[name] = _triangle(count, count * factors, basis)
    return FittedTriangles(probabilities, counts, tuple(unbounded))


def _failed(law: Law | None, unit: Unit, times: Floats) -> Floats:
    """Of one copy: the probability that, taken for each, gives the unit's."""
    if not (isinstance(law, Distribution) and law.fleet):
        return states_from(hazard_of(law, times), law, times).failed
    hazards = ((hazard_of(aged, times), share) for aged, share in laws_by_age(law, unit))
    states = fleet_states(hazards, law.fleet.is_whole, law, times, unit.copies)
    return in_series(states, 1 / unit.copies).failed


def _triangle(mode: float, ends: Floats, basis: str) -> FuzzyNumber:
    return FuzzyNumber(min(float(ends[0]), mode), mode, max(float(ends[1]), mode), basis)
