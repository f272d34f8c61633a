"""Groups taken apart into batches, and the batches' results put together again."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from railrel.stats.histories import AnyHistories, Flags, Histories, Indices, SharedHistories
from railrel.stats.segments import Segments

_Result = TypeVar("_Result")

_ROWS_A_GROUP = 30
"""What a group costs beyond its rows."""


def take_groups(histories: AnyHistories, groups: Indices) -> Histories:
    """The given groups, in that order, numbered from 0."""
    shared = SharedHistories.of(histories)
    stored = shared.stored
    windows, by_group = stored_windows(shared, groups)
    window_ids = _window_ids(shared)
    all_failures = Segments(np.diff(_search(shared.failure_window, window_ids.edges)))
    failures = all_failures.rows_of(groups)
    shift = np.repeat(window_ids.starts[groups] - by_group.starts, all_failures.sizes[groups])
    unassigned, unassigned_by_group = _rows_of(stored.unassigned_group, groups)
    is_next_asset = np.diff(stored.window_asset[windows], prepend=-1) != 0
    is_next_asset[by_group.first_rows] = True
    return Histories(
        is_repairable=stored.is_repairable[groups],
        is_calendar_clock=stored.is_calendar_clock[groups],
        resolution=stored.resolution[groups],
        window_group=by_group.owners,
        window_asset=np.cumsum(is_next_asset) - 1,
        window_start=stored.window_start[windows],
        window_end=stored.window_end[windows],
        window_count=stored.window_count[windows],
        window_starts_new=stored.window_starts_new[windows],
        window_ends_at_failure=stored.window_ends_at_failure[windows],
        window_ends_early=stored.window_ends_early[windows],
        window_usage=stored.window_usage[windows],
        failure_window=shared.failure_window[failures] - shift,
        failure_age=shared.failure_age[failures],
        unassigned_group=unassigned_by_group.owners,
        unassigned_age=stored.unassigned_age[unassigned],
    )


def stored_windows(histories: SharedHistories, groups: Indices) -> tuple[Indices, Segments]:
    """The rows of `histories.stored` that are these groups' windows, and their runs by group."""
    return _rows_of(histories.stored.window_group, histories.window_owner[groups])


def batches_of(histories: AnyHistories, rows: int) -> list[Indices]:
    """Runs of groups with about `rows` rows each. There is always one, if only an empty one."""
    shared = SharedHistories.of(histories)
    groups = np.arange(shared.group_count)
    windows_before = _window_ids(shared).starts
    rows_before = (
        windows_before
        + _search(shared.failure_window, windows_before)
        + _search(shared.stored.unassigned_group, groups)
        + _ROWS_A_GROUP * groups
    )
    cuts = np.flatnonzero(np.diff(rows_before // rows)) + 1
    return [groups[first:stop] for first, stop in pairwise([0, *cuts, len(groups)])]


def assets_before(histories: AnyHistories, group: int) -> int:
    """The number of the group's first asset, were all windows written out."""
    shared = SharedHistories.of(histories)
    asset = shared.stored.window_asset
    windows = Segments.of(shared.stored.window_group, shared.group_count)
    owned = np.zeros(shared.group_count, dtype=np.int64)
    owned[windows.filled] = asset[windows.last_rows] - asset[windows.first_rows] + 1
    return int(owned[shared.window_owner[:group]].sum())


def concatenate(parts: Sequence[_Result]) -> _Result:
    """Results of one form, joined. Here and below, each array's last axis runs over the groups."""
    return _on_arrays(lambda *arrays: np.concatenate(arrays, axis=-1), *parts)


def pick(result: _Result, groups: Indices) -> _Result:
    return _on_arrays(lambda values: values[..., groups], result)


def put(result: _Result, groups: Indices, part: _Result) -> _Result:
    """A copy of `result` in which `groups` have the values of `part`."""

    def replaced(values: NDArray[Any], new_values: NDArray[Any]) -> NDArray[Any]:
        values = values.copy()
        values[..., groups] = new_values
        return values

    return _on_arrays(replaced, result, part)


def blanked(result: _Result, is_blank: Flags) -> _Result:
    return _on_arrays(lambda values: np.where(is_blank, np.nan, values), result)


def _on_arrays(function: Callable[..., NDArray[Any]], *results: Any) -> Any:
    """`function` of the matching arrays in nested dataclasses and dictionaries."""
    first = results[0]
    if isinstance(first, np.ndarray):
        return function(*results)
    if isinstance(first, dict):
        return {key: _on_arrays(function, *(each[key] for each in results)) for key in first}
    if is_dataclass(first) and not isinstance(first, type):
        parts = ([getattr(each, field.name) for each in results] for field in fields(first))
        return type(first)(*(_on_arrays(function, *part) for part in parts))
    return first


def _window_ids(histories: SharedHistories) -> Segments:
    """Each group's run of windows, were they all written out."""
    owned = Segments.of(histories.stored.window_group, histories.group_count)
    return Segments(owned.sizes[histories.window_owner])


def _rows_of(sorted_owners: Indices, owners: Indices) -> tuple[Indices, Segments]:
    starts = _search(sorted_owners, owners)
    taken = Segments(_search(sorted_owners, owners + 1) - starts)
    return np.arange(taken.sizes.sum()) + taken.spread(starts - taken.starts), taken


def _search(sorted_values: Indices, values: Indices) -> Indices:
    # With two types, NumPy would convert the long array on every call.
    return np.searchsorted(sorted_values, values.astype(sorted_values.dtype))
