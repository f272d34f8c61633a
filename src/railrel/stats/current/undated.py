"""Age logs, on which the age can stand in for the calendar."""

from dataclasses import replace

import numpy as np

from railrel.stats.fleet.arrays import is_last, ratio
from railrel.stats.fleet.forecast import Log
from railrel.stats.fleet.periods import Calendar
from railrel.stats.fleet.subsets import age_span, group_sum

_LATE_ENOUGH = 0.85
"""As a share of the ages that the log spans."""
_MOST_ENDING_EARLY = 0.2
"""As a share of the assets: a few may have been scrapped."""


def on_one_clock(log: Log) -> Log:
    """With a calendar of length 1 for each age log whose assets mostly end at about one age.

    Where they do not, nothing says which failures are recent.
    """
    histories, calendar = log.histories, log.calendar
    group, (youngest, oldest) = histories.window_group, age_span(histories)

    def place(age: np.ndarray, of: np.ndarray) -> np.ndarray:
        return ratio(age - youngest[of], (oldest - youngest)[of])

    opens, closes = place(histories.window_start, group), place(histories.window_end, group)
    is_end = is_last(histories.window_asset)
    ending_early = group_sum(histories, is_end & (closes < _LATE_ENOUGH))
    is_aged = np.isnan(calendar.length) & histories.is_repairable & (oldest > youngest)
    is_aged &= ending_early <= _MOST_ENDING_EARLY * group_sum(histories, is_end)
    if not is_aged.any():
        return log
    other = histories.unassigned_group
    calendar = Calendar(
        np.where(is_aged, 1.0, calendar.length),
        np.where(is_aged[group], opens, calendar.window_from),
        np.where(is_aged[group], closes, calendar.window_to),
        np.where(is_aged[other], place(histories.unassigned_age, other), calendar.unassigned_at),
        calendar.courses,
    )
    # The failure that closed the observation was sure to come, so it says nothing of the rate.
    closes_at_failure = is_aged[group] & histories.window_ends_at_failure
    kept = ~(closes_at_failure[histories.failure_window] & is_last(histories.failure_window))
    histories = replace(
        histories,
        failure_window=histories.failure_window[kept],
        failure_age=histories.failure_age[kept],
    )
    return replace(log, histories=histories, calendar=calendar)
