"""The share of missions that really were free of failure, from the times in the log.

A mission may start at any tick of the clock, and takes that tick and the `length` - 1 after it.
Whether a block is observed throughout, and whether it fails, changes only at a few such starts.
So the share is a sum over the stretches between them, and exact. Only in a very long log is it
taken over evenly spread starts instead, with an error of about 0.001.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railrel.systems.model import Array, Event, House, Probability, SystemModel
from railrel.systems.results.solver import Solver

Ticks = NDArray[np.int64]

_LINE = 2**32
"""More ticks than a year has. Assets are laid this far apart on one axis, and never meet."""
_MOST_VALUES_AT_ONCE = 2_000_000
_MOST_STARTS = 100_000
_ABOUT = 0.1
"""A fleet is about a size while it differs from that by no more than this share."""


class Observed(NamedTuple):
    share: float
    basis: str
    """When, and on what terms: the end of a sentence."""


class BlockLog(NamedTuple):
    """The failures and observation of a block's assets, in ticks from 0. Ends are exclusive."""

    failure_asset: Ticks
    failure_tick: Ticks
    window_asset: Ticks
    window_start: Ticks
    window_end: Ticks
    window_count: Ticks
    """Above 1 where one window stands for several assets that never failed."""
    copies: int = 1
    """1: any one of the assets. More: all of them, of which `spare` may fail."""
    spare: int = 0

    def as_one_asset(self) -> "BlockLog":
        """Observed while any of the assets is, and failing whenever any does."""
        start, end = _union(self.window_start, self.window_end)
        one = np.zeros_like(start)
        return BlockLog(
            np.zeros_like(self.failure_tick), self.failure_tick, one, start, end, one + 1
        )

    def while_about_its_size(self) -> "BlockLog":
        """Observed only while about `copies` assets are, since fewer fail less often."""
        fleet = _Cover(self.window_start, self.window_end, self.window_count)
        edges = np.unique(fleet.ticks)
        is_kept = np.abs(fleet.at(edges[:-1]) - self.copies) <= _ABOUT * self.copies
        start, end = edges[:-1][is_kept], edges[1:][is_kept]
        one = np.zeros_like(start)
        return self._replace(
            window_asset=one, window_start=start, window_end=end, window_count=one + 1
        )

    def asset_by_asset(self) -> "BlockLog":
        """One asset after the other, so that blocks with the same numbering meet on each."""
        offset = self.window_asset * _LINE
        return self._replace(
            failure_tick=self.failure_tick + self.failure_asset * _LINE,
            window_start=self.window_start + offset,
            window_end=self.window_end + offset,
        )


class _Cover:
    """How many of some stretches hold a tick."""

    def __init__(self, start: Ticks, end: Ticks, count: Ticks) -> None:
        ticks = np.concatenate([start, end])
        order = ticks.argsort()
        self.ticks = ticks[order]
        self._counts = np.append(0, np.concatenate([count, -count])[order].cumsum())
        self.most = int(np.max(self.at(self.ticks), initial=1))

    def at(self, ticks: Ticks) -> Ticks:
        return self._counts[np.searchsorted(self.ticks, ticks, "right")]


def replayed_share(
    model: SystemModel, top: str, logs: Mapping[str, BlockLog], length: int, node_limit: int
) -> tuple[float, int] | None:
    """Over every start, and every choice of an asset for each block that is one asset.

    With the share comes the earliest start that counts.
    Nothing is repaired within a mission. None if the starts span less than one mission.
    """
    events = {
        name: event if isinstance(event.law, House) else Event(name, Probability(0.0))
        for name, event in model.events.items()
    }
    solver = Solver(replace(model, events=events, dependences=()), [top], node_limit)
    covers = {name: _covers(log, length) for name, log in logs.items()}
    edges = np.unique(np.concatenate([cover.ticks for pair in covers.values() for cover in pair]))
    free = missions = span = 0.0
    earliest = _LINE
    step = max(_MOST_VALUES_AT_ONCE // len(logs), 1)
    all_starts, all_widths = _starts(edges)
    for first in range(0, len(all_starts), step):
        starts, widths = all_starts[first : first + step], all_widths[first : first + step]
        states = {name: _states(logs[name], *pair, starts) for name, pair in covers.items()}
        choices = np.array([choices for choices, _ in states.values()])
        failed = np.array([states[name][1] for name in solver.variables]).reshape(-1, len(starts))
        working = solver.diagram.probabilities(failed, 1 - failed, [solver.roots[top]])[1][0]
        # As shares of each fleet, since the product of many fleets' sizes would overflow.
        weights = widths * choices.prod(axis=0)
        free, missions = free + weights @ working, missions + weights.sum()
        span += widths @ (weights > 0)
        earliest = int(np.min(starts[weights > 0] % _LINE, initial=earliest))
    return (min(float(free / missions), 1.0), earliest) if span >= length else None


def _starts(edges: Ticks) -> tuple[Ticks, Array]:
    """The starts to try, and for how many ticks each stands."""
    widths = np.diff(edges).astype(float)
    if len(widths) <= _MOST_STARTS:
        return edges[:-1], widths
    reach = np.where(widths < _LINE / 2, widths, 0).cumsum()
    step = reach[-1] / _MOST_STARTS
    # At random within each step, as a fixed place could keep time with the timetable.
    places = np.arange(_MOST_STARTS) + np.random.default_rng(0).random(_MOST_STARTS)
    return edges[np.searchsorted(reach, step * places)], np.full(_MOST_STARTS, step)


def _states(log: BlockLog, observed: _Cover, hit: _Cover, starts: Ticks) -> tuple[Array, Array]:
    """The share of the choices of assets that can start a mission, and the share that fail."""
    assets, failing = observed.at(starts), hit.at(starts)
    if log.copies == 1:
        return assets / observed.most, failing / np.maximum(assets, 1)
    return (assets == log.copies).astype(float), (failing > log.spare).astype(float)


def _covers(log: BlockLog, length: int) -> tuple[_Cover, _Cover]:
    """By start: the assets observed throughout the mission, and those of them that fail."""
    order = np.lexsort((log.window_start, log.window_asset))
    offset = log.window_asset[order] * _LINE
    start, end = log.window_start[order], log.window_end[order]
    last = np.maximum(end - length + 1, start)
    window = np.searchsorted(start + offset, log.failure_tick + log.failure_asset * _LINE, "right")
    is_own = window > 0
    is_own[is_own] = offset[window[is_own] - 1] == log.failure_asset[is_own] * _LINE
    tick, window = log.failure_tick[is_own], window[is_own] - 1
    since, until = np.maximum(tick - length + 1, start[window]), np.minimum(tick + 1, last[window])
    is_met, shift = since < until, offset[window]
    since, until = (since + shift)[is_met], (until + shift)[is_met]
    since, until = _union(since, until)
    shift = offset[np.searchsorted(start + offset, since, "right") - 1]
    hit = _Cover(since - shift, until - shift, np.ones_like(since))
    return _Cover(start, last, log.window_count[order]), hit


def _union(start: Ticks, end: Ticks) -> tuple[Ticks, Ticks]:
    order = start.argsort()
    start, reach = start[order], np.maximum.accumulate(end[order])
    is_first = np.ones(len(start), dtype=bool)
    is_first[1:] = start[1:] > reach[:-1]
    return start[is_first], reach[np.roll(is_first, -1)]
