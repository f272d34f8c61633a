"""Fitted groups as triangular fuzzy numbers: lower bound, estimate and upper bound."""

from dataclasses import replace

import numpy as np

from railrel.errors import InputError
from railrel.risk.fuzzy import Floats
from railrel.risk.solving import FittedTriangles
from railrel.risk.variables import unbounded_events
from railrel.systems.binding import Fitted
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.fleet_ages import fleet_of, fleet_states, laws_by_age
from railrel.systems.laws import hazard_of, in_series, states_from
from railrel.systems.model import Distribution, Law, Rate, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.references import dependents, event_tree_references
from railrel.systems.results.solver import unquantified_names
from railrel.systems.structure import Unit, build_structure, units_of
from railrel.systems.uncertainty import drawn_model, with_drawn_fits
from railrel.wording import group_name

DRAWS = 4000
_AT_ONCE = 250


def fitted_triangles(
    model: SystemModel, fitted: Fitted, time: float, confidence: float, seed: int
) -> FittedTriangles:
    """The fuzzy numbers of a bound model's fitted events that have `fuzzy: true`."""
    names = [name for name, event in model.events.items() if event.fitted and event.fitted.is_fuzzy]
    return _triangles(model, names, fitted, time, confidence, seed)


def tree_triangles(
    model: SystemModel, fitted: Fitted, time: float, confidence: float, seed: int
) -> FittedTriangles:
    """Those of all else that the event trees take from the log, unless it has `fuzzy: false`."""
    roots = [name for name, _ in event_tree_references(model)]
    if not (roots and model.from_log()):
        return FittedTriangles()
    used = set(model.below(roots))
    while more := {
        name
        for group in model.dependences
        if used.intersection(group.affected())
        for name in model.below(group.names())
        if name not in used
    }:
        used |= more
    groups = {name: e.fitted for name, e in model.events.items() if e.fitted and name in used}
    unstated = [name for name, group in groups.items() if group.is_fuzzy is None]
    # The triangle of a probability cannot hold a shared hazard, or the doubt about an MTTR.
    tied = {name for name, _ in unbounded_events(model)}
    drawn = {name for name in unstated if name in tied or groups[name].mttr == "log"}
    plain = _triangles(
        model, [n for n in unstated if n not in drawn], fitted, time, confidence, seed
    )
    counted = [tree.frequency for tree in model.risk.event_trees]
    names = [name for name in unstated if name in drawn and name in counted]
    counts = _triangles(model, names, fitted, time, confidence, seed).counts
    uncertain = _with_only(model, drawn, {n for n, g in groups.items() if g.is_fuzzy is False})
    ranges, unbounded = _variable_triangles(model, uncertain, roots, fitted, time, confidence, seed)
    return plain.joined(FittedTriangles({}, counts, unbounded, ranges))


def _with_only(model: SystemModel, drawn: set[str], crisp: set[str]) -> SystemModel:
    """The model with nothing left to draw but these events, and the betas of none in `crisp`."""
    events = {n: e if n in drawn else replace(e, fitted=None) for n, e in model.events.items()}
    groups = tuple(
        group.with_betas(lambda beta: replace(beta, bounds=None))
        if crisp.intersection(group.names())
        else group
        for group in model.dependences
    )
    return replace(model, events=events, dependences=groups)


def _variable_triangles(
    model: SystemModel,
    uncertain: SystemModel,
    roots: list[str],
    fitted: Fitted,
    time: float,
    confidence: float,
    seed: int,
) -> tuple[dict[str, FuzzyNumber], tuple[str, ...]]:
    """The quantiles of each variable over the draws, and the owners of those that have none."""
    if not uncertain.from_log():
        return {}, ()
    structure, moved = build_structure(model), dependents(model, uncertain.from_log())
    drawn = Quantifier(drawn_model(uncertain, fitted, DRAWS, seed, confidence), structure)
    by_owner: dict[str, list[str]] = {}
    owners = moved | {g.name for g in model.dependences if moved.intersection(g.affected())}
    # An order of failures would have to be integrated anew for every draw.
    ordered = dependents(model, (g.name for g in model.gates.values() if g.kind == "priority_and"))
    owners -= ordered.intersection(model.gates)
    owners -= {g.name for g in model.dependences if ordered.intersection(g.members)}
    for name in structure.below(roots):
        variable = structure.variables.get(name)
        if variable and variable.owner in owners:
            by_owner.setdefault(variable.owner, []).append(name)
    times, tails = np.array([float(time)]), [(1 - confidence) / 2, (1 + confidence) / 2]
    central, triangles, unbounded = Quantifier(model, structure), {}, []
    for owner, names in by_owner.items():
        ends = _quantiles(drawn, names, times, tails)
        if np.isnan(ends).any():
            unbounded.append(owner)
            continue
        for name, mode, own in zip(names, central.states(names, times).failed, ends, strict=True):
            triangles[name] = _triangle(mode.item(), own, "")
    return triangles, tuple(unbounded)


def _quantiles(drawn: Quantifier, names: list[str], times: Floats, tails: list[float]) -> Floats:
    """A row for each variable, or NaN where some draws of exclusive events add up to over 1."""
    batches = (names[at : at + _AT_ONCE] for at in range(0, len(names), _AT_ONCE))
    failed = (drawn.states(some, times).failed.reshape(len(some), -1) for some in batches)
    try:
        return np.concatenate([np.quantile(part, tails, axis=1).T for part in failed])
    except InputError:
        return np.array(np.nan)


def _triangles(
    model: SystemModel, names: list[str], fitted: Fitted, time: float, confidence: float, seed: int
) -> FittedTriangles:
    unknown = unquantified_names(model)
    events = {name: model.events[name] for name in names if name not in unknown}
    if not events:
        return FittedTriangles()
    varying = {name: event for name, event in events.items() if not isinstance(event.law, Rate)}
    drawn = with_drawn_fits(replace(model, events=varying), fitted, DRAWS, seed).events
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
        if np.isnan([*ends, *factors]).any():
            unbounded.append(name)
    return FittedTriangles(probabilities, counts, tuple(unbounded))


def _failed(law: Law | None, unit: Unit, times: Floats) -> Floats:
    """Of one copy: the probability that, taken for each, gives the unit's."""
    if not (isinstance(law, Distribution) and law.fleet):
        return states_from(hazard_of(law, times), law, times).failed
    hazards = ((hazard_of(aged, times), share) for aged, share in laws_by_age(law, unit))
    states = fleet_states(hazards, law.fleet, law, times, unit.copies)
    return in_series(states, 1 / unit.copies).failed


def _triangle(mode: float, ends: Floats, basis: str) -> FuzzyNumber:
    return FuzzyNumber(float(np.fmin(ends[0], mode)), mode, float(np.fmax(ends[1], mode)), basis)
