"""Stretches without a record that are too long for chance: often a missing export."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
import polars as pl
from numpy.typing import NDArray

from railrel.stages.records.plans import Plan
from railrel.stages.records.wording import some_of
from railrel.stages.stage import Run

_FALSE_ALARM_RATE = 0.001
# A long weekend without records is no sign of anything.
_SHORTEST_DAYS = 5
_NEIGHBOURS = 30
_FEWEST_NEIGHBOURS = 8


@dataclass(frozen=True, order=True)
class Silence:
    first_day: date
    last_day: date

    def __str__(self) -> str:
        days = (self.last_day - self.first_day).days + 1
        return f"{self.first_day} through {self.last_day} ({days:,} days)"

    def is_mostly_within(self, other: "Silence") -> bool:
        shared = min(self.last_day, other.last_day) - max(self.first_day, other.first_day)
        return 2 * shared >= self.last_day - self.first_day


def find_silences(
    observed_days: NDArray[np.datetime64], is_active: NDArray[np.bool_]
) -> list[Silence]:
    """The runs of inactive days that the active days around them make too unlikely.

    Days are counted and not records, so that bursts do not matter. The quieter side sets the
    pace, so that a trend does not either. After k waits that total s idle days, a run of n idle
    days has a chance of about ((s + k) / (s + k + n))^k if the pace holds.
    """
    edges = np.concatenate([[-1], np.flatnonzero(is_active), [len(is_active)]])
    runs = np.diff(edges) - 1
    totals = np.concatenate([[0], np.cumsum(runs + 1)])
    index = np.arange(len(runs))
    log_chance = np.full(len(runs), np.nan)
    for low, high in ((index - _NEIGHBOURS, index), (index + 1, index + 1 + _NEIGHBOURS)):
        # The first and last run are cut by the window, and set no pace.
        low, high = (np.clip(bound, 1, max(len(runs) - 1, 1)) for bound in (low, high))
        waits, days = high - low, np.maximum(totals[high] - totals[low], 1)
        side = np.where(waits >= _FEWEST_NEIGHBOURS, -waits * np.log1p(runs / days), np.nan)
        log_chance = np.fmax(log_chance, side)
    is_silent = (runs >= _SHORTEST_DAYS) & (log_chance < np.log(_FALSE_ALARM_RATE / len(runs)))
    return [
        Silence(observed_days[edges[run] + 1].item(), observed_days[edges[run + 1] - 1].item())
        for run in np.flatnonzero(is_silent)
    ]


def note_silences(run: Run, plans: list[Plan]) -> None:
    days = run.warehouse.query(
        "select distinct source_index, day, "
        "coalesce(named_subsystem, getvariable('fallback_subsystem')) as subsystem "
        "from log_days where layout = 'dated_log' and day is not null"
    )
    concerned: dict[Silence, list[str]] = defaultdict(list)
    for plan in plans:
        if plan.is_dated:
            for silence in _silences_of(plan, days):
                concerned[silence].append(plan.subsystem)
    if concerned:
        stretches = (
            f"{silence}{'' if len(names) == len(plans) else f' for {some_of(names)}'}"
            for silence, names in sorted(concerned.items())
        )
        run.note(
            "warning",
            "silent_stretch",
            "There is no record for much longer than the days around would suggest: "
            f"{some_of(stretches, '; ')}. If an export is missing, a date is wrong or nothing ran, "
            "the MTBF is too high: add the export, or set `gaps`, `from` or `through` under "
            "`observation`.",
        )


def _silences_of(plan: Plan, days: pl.DataFrame) -> list[Silence]:
    """Those of the whole log, and those of this subsystem alone."""
    observed = np.unique(np.concatenate([_days_of(*period) for period in plan.periods]))
    of_log, of_own = (
        find_silences(observed, np.isin(observed, active["day"].to_numpy()))
        for active in (
            days.filter(pl.col("source_index").is_in(plan.log.source_indices)),
            days.filter(subsystem=plan.subsystem),
        )
    )
    return of_log + [own for own in of_own if not any(map(own.is_mostly_within, of_log))]


def _days_of(start: datetime, end: datetime) -> NDArray[np.datetime64]:
    last = end - timedelta(microseconds=1)
    return np.arange(np.datetime64(start.date()), np.datetime64(last.date()) + 1)
