"""A seeded simulation of the repairable system. It uses the gates, not the decision diagram."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from railrel.systems.model import Array, SystemModel
from railrel.systems.results.outages import NotSimulatedError, Outages, Process, processes_of
from railrel.systems.structure import Flags, Structure, build_structure

DEFAULT_RUNS = 10_000

_FEWEST_RUNS = 200
# Work is counted in outages. Drawing an item's first failure, and passing one outage through one
# gate, each cost about this share of sorting an outage into place.
_ITEM_WORK, _GATE_WORK = 0.1, 0.02
_WORK_AT_ONCE = 300_000


class Simulated(NamedTuple):
    """Shares and means over the runs, at each time."""

    runs: int
    availability: Array
    reliability: Array
    """No failure of the system so far, though its blocks may have failed and been repaired."""
    failures: Array

    def figures(self, level: float) -> dict[str, Array]:
        figures = {}
        shares = {"availability": self.availability, "reliability_with_repair": self.reliability}
        for name, share in shares.items():
            lower, upper = _share_bounds(share, self.runs, level)
            figures.update({name: share, f"{name}_lower": lower, f"{name}_upper": upper})
        return {**figures, "failures": self.failures}


def simulate(
    model: SystemModel, top: str, times: Array, seed: int, runs: int | None = None
) -> Simulated:
    """Simulate the system. Every item has its own crew, and keeps running while the system is down.

    Without `runs`, a system with very many outages gets fewer runs than the default.
    """
    structure = build_structure(model)
    nodes = structure.below([top])
    variables = [name for name in nodes if name in structure.variables]
    processes = processes_of(model, structure, variables, float(times.max()) or 1.0)
    outages = sum(process.expected_outages() for process in processes.values())
    items = sum(process.copies for process in processes.values())
    work = (1 + outages) * (1 + _GATE_WORK * len(nodes)) + _ITEM_WORK * items
    batch = int(_WORK_AT_ONCE / work)
    if batch < (_FEWEST_RUNS if runs is None else 1):
        raise NotSimulatedError(
            f"one run of it holds {items:,} items and some {outages:,.0f} outages"
        )
    runs = runs or min(DEFAULT_RUNS, batch)
    random = np.random.default_rng(seed)
    totals = np.zeros((3, len(times)))
    for done in range(0, runs, batch):
        down = _system_outages(structure, nodes, processes, min(batch, runs - done), random)
        totals += _count(down, times)
    return Simulated(runs, 1 - totals[0] / runs, 1 - totals[1] / runs, totals[2] / runs)


def _share_bounds(share: Array, runs: int, level: float) -> tuple[Array, Array]:
    """Wilson's interval, which stays honest when no run, or every run, has failed."""
    weight = NormalDist().inv_cdf((1 + level) / 2) ** 2 / runs
    centre = (share + weight / 2) / (1 + weight)
    reach = np.sqrt(weight * share * (1 - share) + weight**2 / 4) / (1 + weight)
    return np.clip(centre - reach, 0, share), np.clip(centre + reach, share, 1)


def _system_outages(
    structure: Structure,
    nodes: list[str],
    processes: Mapping[str, Process],
    runs: int,
    random: np.random.Generator,
) -> Outages:
    """When the system is down. All runs are laid end to end, so each gate is evaluated once.

    Each run opens with a mark at time 0 and closes at infinity, where all its outages end.
    """
    drawn = [process.draw(runs, random) for process in processes.values()]
    marks = Outages(np.arange(runs), np.zeros(runs), np.full(runs, np.inf))
    parts = [*drawn, marks]
    run = np.concatenate([np.tile(part.run, 2) for part in parts])
    time = np.concatenate([times for part in parts for times in (part.start, part.end)])
    step = np.concatenate([np.repeat([1, -1], len(part.run)) for part in parts]).astype(np.int32)
    owner = np.repeat(np.arange(len(parts)), [2 * len(part.run) for part in parts])
    order = np.lexsort((time, run))
    run, time, step, owner = run[order], time[order], step[order], owner[order]
    is_settled = np.append((time[1:] != time[:-1]) | (run[1:] != run[:-1]), True)
    owners = {name: index for index, name in enumerate(processes)}

    def is_failed(name: str) -> Flags:
        return (np.cumsum(step * (owner == owners[name]), dtype=np.int32) > 0)[is_settled]

    run, time = run[is_settled], time[is_settled]
    is_down = structure.evaluate(nodes, is_failed)[nodes[-1]] & np.isfinite(time)
    change = np.diff(is_down.astype(np.int8), prepend=0)
    return Outages(run[change > 0], time[change > 0], time[change < 0])


def _count(down: Outages, times: Array) -> Array:
    """By time: the runs that are down, those that have ever been, and the failures so far."""
    started = np.searchsorted(np.sort(down.start), times, side="right")
    # A repair at a test counts just after it, as in the exact result.
    ended = np.searchsorted(np.sort(down.end), times * (1 - 1e-12), side="left")
    firsts = np.sort(down.start[np.diff(down.run, prepend=-1) != 0])
    return np.array([started - ended, np.searchsorted(firsts, times, side="right"), started])
