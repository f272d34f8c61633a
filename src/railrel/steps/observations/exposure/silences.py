"""Stretches without a record that are too long for chance: often a missing export."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.special import betaln

from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.stage import Run
from railrel.wording import some_of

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

    Days are counted and not records, so that bursts do not matter. A run is compared with its
    quieter side, so that a trend is not taken for a silence.
    """
    edges = np.concatenate([[-1], np.flatnonzero(is_active), [len(is_active)]])
    runs = np.diff(edges) - 1
    if runs.max() < _SHORTEST_DAYS:
        return []
    sides = [_log_probabilities(runs, reach) for reach in (-_NEIGHBOURS, _NEIGHBOURS)]
    # Near an end there is one side only, and its nearer half shows a trend better.
    is_near_end = np.isnan(sides).any(axis=0)
    sides += [
        np.where(is_near_end, _log_probabilities(runs, reach // 2), np.nan)
        for reach in (-_NEIGHBOURS, _NEIGHBOURS)
    ]
    log_probability = np.fmax.reduce(sides)
    log_probability = np.where(
        np.isnan(log_probability), _log_probabilities_in_short_log(runs), log_probability
    )
    is_silent = (runs >= _SHORTEST_DAYS) & (log_probability < np.log(_FALSE_ALARM_RATE / len(runs)))
    return [
        Silence(observed_days[edges[run] + 1].item(), observed_days[edges[run + 1] - 1].item())
        for run in np.flatnonzero(is_silent)
    ]


def _log_probabilities(runs: NDArray[np.int64], reach: int) -> NDArray[np.float64]:
    """Log probability of each idle run, given the `reach` runs after it or, if negative, before it.

    If days are active with one unknown probability, and k runs total s idle days, then n idle
    days have the chance B(s + n + 1, k + 1) / B(s + 1, k + 1). NaN where k is too small.
    """
    index = np.arange(len(runs))
    bounds = (index + reach, index) if reach < 0 else (index + 1, index + 1 + reach)
    # The first and last run are cut short by the window, so no other is compared with them.
    low, high = (np.clip(bound, 1, max(len(runs) - 1, 1)) for bound in bounds)
    totals = np.concatenate([[0], np.cumsum(runs)])
    count, idle = high - low, totals[high] - totals[low]
    log_probability = betaln(idle + runs + 1, count + 1) - betaln(idle + 1, count + 1)
    return np.where(count >= _FEWEST_NEIGHBOURS, log_probability, np.nan)


def _log_probabilities_in_short_log(runs: NDArray[np.int64]) -> NDArray[np.float64]:
    """Log probability of each run given all other inner runs, where it has too few neighbours.

    If k other spacings of a Poisson process total s days, one of n has the chance (s / (s + n))^k.
    """
    spacings, is_inner = runs + 1, np.ones(len(runs), dtype=np.bool_)
    is_inner[[0, -1]] = False
    count = is_inner.sum() - is_inner
    others = np.maximum(spacings[is_inner].sum() - spacings * is_inner, 1)
    log_probability: NDArray[np.float64] = count * np.log(others / (others + runs))
    return log_probability


def note_silences(run: Run, setups: list[SubsystemSetup]) -> None:
    days = run.warehouse.query(
        "select distinct source_index, day, "
        "coalesce(named_subsystem, getvariable('fallback_subsystem')) as subsystem "
        "from log_days where layout = 'dated_log' and day is not null"
    )
    concerned: dict[Silence, list[str]] = defaultdict(list)
    own_days = days.partition_by("subsystem", as_dict=True)
    logs = {setup.log for setup in setups}
    log_days = {log: days.filter(pl.col("source_index").is_in(log.source_indices)) for log in logs}
    active = {log: its_days["day"].unique() for log, its_days in log_days.items()}
    for setup in setups:
        if setup.is_dated:
            own = own_days.get((setup.subsystem,), days.clear())["day"]
            for silence in _silences_of(setup, active[setup.log], own):
                concerned[silence].append(setup.subsystem)
    if concerned:
        stretches = (
            f"{silence}{'' if len(names) == len(setups) else f' [{some_of(names)}]'}"
            for silence, names in sorted(concerned.items())
        )
        run.note(
            "warning",
            "silent_stretch",
            "There is no record for much longer than the days around would suggest: "
            f"{some_of(stretches)}. If an export is missing, a date is wrong or nothing ran, "
            "the MTBF is too high: add the export, or set `gaps`, `from` or `through` under "
            "`observation`.",
        )


def _silences_of(setup: SubsystemSetup, log_days: pl.Series, own_days: pl.Series) -> list[Silence]:
    """The silences of the whole log, and those of this subsystem alone."""
    observed = np.unique(np.concatenate([_days_of(*period) for period in setup.periods]))
    of_log, of_own = (
        find_silences(observed, np.isin(observed.view(np.int64), days.to_physical().to_numpy()))
        for days in (log_days, own_days)
    )
    return of_log + [own for own in of_own if not any(map(own.is_mostly_within, of_log))]


def _days_of(start: datetime, end: datetime) -> NDArray[np.datetime64]:
    last = end - timedelta(microseconds=1)
    return np.arange(np.datetime64(start.date()), np.datetime64(last.date()) + 1)
