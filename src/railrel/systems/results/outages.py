"""Random histories of failure and repair for each variable of a structure."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railrel.systems.laws import hazard_of, is_renewed
from railrel.systems.model import Array, Distribution, Law, PeriodicTest, Rate, SystemModel
from railrel.systems.quantification import Evaluation, Quantifier
from railrel.systems.structure import Structure

_GRID_POINTS = 2000


class NotSimulatedError(Exception):
    """The model, or its size, rules a simulation out. The text says why."""


class Outages(NamedTuple):
    run: NDArray[np.intp]
    start: Array
    end: Array
    """Infinite where nothing is repaired."""


@dataclass(frozen=True)
class FailureProcess:
    """`copies` like items. Times of failure are read off cumulative hazards on `grid`."""

    grid: Array
    hazard: Array
    copies: int = 1
    repair: Law | None = None
    renewed_hazard: Array | None = None
    """Since the last repair, if that makes the item as good as new."""

    def expected_outages(self) -> float:
        """A rough count for one run, to size the work."""
        first = -np.expm1(-self.hazard[-1])
        if self.repair is None:
            return self.copies * first
        if self.renewed_hazard is not None:
            median = np.interp(np.log(2), self.renewed_hazard, self.grid, right=np.inf)
            failures = first + self.grid[-1] / median
        else:
            failures = self.hazard[-1]
        cycle = getattr(self.repair, "interval", 0) + getattr(self.repair, "mttr", 0)
        return self.copies * min(failures, 1 + self.grid[-1] / cycle)

    def draw(self, runs: int, random: np.random.Generator) -> Outages:
        return self.draw_items(np.repeat(np.arange(runs), self.copies), random)

    def draw_items(self, run: NDArray[np.intp], random: np.random.Generator) -> Outages:
        """`run` has each item's run."""
        start = self._time_of(random.exponential(size=len(run)), self.hazard)
        found = []
        while True:
            is_within = np.isfinite(start)
            run, start = run[is_within], start[is_within]
            end = self._repaired_at(start, random)
            found.append((run, start, end))
            is_within = end < self.grid[-1]
            if not is_within.any():
                return Outages(*map(np.concatenate, zip(*found, strict=True)))
            run, start = run[is_within], self._next_failure(end[is_within], random)

    def _time_of(self, level: Array, hazard: Array) -> Array:
        return np.interp(level, hazard, self.grid, left=0, right=np.inf)

    def _repaired_at(self, start: Array, random: np.random.Generator) -> Array:
        law = self.repair
        if law is None:
            return np.full_like(start, np.inf)
        if isinstance(law, PeriodicTest):
            periods = np.maximum(np.ceil((start - law.first_test) / law.interval), 0)
            start = law.first_test + periods * law.interval
        return start + random.exponential(getattr(law, "mttr", 0), len(start))

    def _next_failure(self, since: Array, random: np.random.Generator) -> Array:
        level = random.exponential(size=len(since))
        if self.renewed_hazard is None:
            return self._time_of(np.interp(since, self.grid, self.hazard) + level, self.hazard)
        failure = since + self._time_of(level, self.renewed_hazard)
        return np.where(failure <= self.grid[-1], failure, np.inf)


@dataclass(frozen=True)
class FleetProcess:
    """`copies` assets of differing ages: all of a fleet, or each taken from it at random."""

    by_age: list[FailureProcess]
    shares: Array
    copies: int
    is_whole: bool

    def expected_outages(self) -> float:
        return self.copies * float(self.shares @ [one.expected_outages() for one in self.by_age])

    def draw(self, runs: int, random: np.random.Generator) -> Outages:
        places = random.random((runs, 1 if self.is_whole else self.copies))
        if self.is_whole:
            places = (places + np.arange(self.copies)) / self.copies
        ages = np.searchsorted(self.shares.cumsum()[:-1], places)
        found = (
            process.draw_items(np.nonzero(ages == age)[0], random)
            for age, process in enumerate(self.by_age)
        )
        return Outages(*map(np.concatenate, zip(*found, strict=True)))


Process = FailureProcess | FleetProcess


def processes_of(
    model: SystemModel, structure: Structure, variables: list[str], horizon: float
) -> dict[str, Process]:
    early = np.geomspace(horizon * 1e-12, horizon, _GRID_POINTS)
    grid = np.unique(np.concatenate([early, np.linspace(0, horizon, _GRID_POINTS)]))
    own = Evaluation(Quantifier(model, structure), grid)
    steady = Evaluation(Quantifier(_without_renewals(model), structure), grid)
    return {name: _process(name, own, steady) for name in variables}


def _without_renewals(model: SystemModel) -> SystemModel:
    """The model with renewed lives at their long-run rates, as a common cause needs a rate."""
    events = dict(model.events)
    for name, event in model.events.items():
        if is_renewed(event.law):
            rate = hazard_of(event.law, np.ones(1)).running.item()
            events[name] = replace(event, law=Rate(rate, getattr(event.law, "mttr", None)))
    return replace(model, events=events)


def _process(name: str, own: Evaluation, steady: Evaluation) -> Process:
    variable, grid = own.structure.variables[name], own.times
    if not own.quantifier.has_hazard(variable):
        failed = own.quantifier.states([name], grid[::100]).failed[0]
        if np.ptp(failed) > 0:
            raise NotSimulatedError(f"'{name}' has a probability over time, but no time of failure")
        with np.errstate(divide="ignore"):
            return FailureProcess(grid[[0, -1]], np.full(2, min(-np.log1p(-failed[0]), 1e3)))
    repair = own.quantifier.repair_of(variable.units)
    is_plain = variable.role == "unit" and not own.quantifier.coupled_shares.get(variable.owner)
    source = own if is_plain or repair is None else steady
    # An even share of the ages is no whole number of assets, so it is drawn at their mean hazard.
    if (fleet := source.fleet(variable)) and not fleet.is_even:
        hazards, shares = zip(*source.causes_by_age(variable), strict=True)
        by_age = [
            FailureProcess(grid, np.maximum.accumulate(one.cumulative), 1, repair)
            for one in hazards
        ]
        return FleetProcess(by_age, np.array(shares), variable.units[0].copies, fleet.is_whole)
    hazard, copies = source.cause(variable)
    renewed = None
    if is_plain and isinstance(repair, Distribution) and is_renewed(repair):
        renewed = hazard_of(replace(repair, age=0.0, is_in_service=False), grid).cumulative
    return FailureProcess(grid, np.maximum.accumulate(hazard.cumulative), copies, repair, renewed)
