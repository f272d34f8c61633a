"""The failures and observation windows of a common cause group's members."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import polars as pl

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.notation.labels import find_label
from railrel.project.common_cause import Member
from railrel.steps.stage import Run
from railrel.systems.beta.coincidences import GroupLog

MOST_WINDOWS = 1_000_000

_FAILURES = """
    select asset, epoch(failed_at) / 3600 as hour, has_time_of_day
    from failures
    where subsystem = $subsystem
        and ($component is null or component = $component)
        and ($asset is null or asset = $asset)
"""
_WINDOWS = """
    select asset, asset_id, unit_count::bigint as unit_count,
        epoch(observed_from) / 3600 as first_hour, epoch(observed_to) / 3600 as last_hour
    from exposure
    where subsystem = $subsystem
        and component is not distinct from $component
        and ($asset is null or asset = $asset)
"""


@dataclass(frozen=True)
class Members:
    description: str
    count: int
    log: GroupLog
    unassigned_failures: int = 0
    """Left out, because their asset is not known."""


def load_members(run: Run, name: str) -> Members:
    group = run.project.settings.common_cause[name]
    if group.assets_of:
        place = run.project.place("common_cause", name, "assets_of")
        return _assets_of(run, _as_logged(run, group.assets_of, place), place)
    places = [
        run.project.place("common_cause", name, "members", index)
        for index in range(len(group.members))
    ]
    members = [_as_logged(run, *pair) for pair in zip(group.members, places, strict=True)]
    for (_, first), (index, second) in combinations(enumerate(members), 2):
        if _overlap(first, second):
            raise InputError(
                places[index],
                f"'{first}' and '{second}' can share failures, which would coincide with "
                "themselves",
                "List members that have no part in common.",
            )
    failures, windows = (
        pl.concat(
            run.warehouse.query(sql, **member.model_dump()).with_columns(member=pl.lit(number))
            for number, member in enumerate(members)
        )
        for sql in (_FAILURES, _WINDOWS)
    )
    return Members(", ".join(map(str, members)), len(members), _group_log(failures, windows))


def _assets_of(run: Run, group: Member, place: str) -> Members:
    failures = run.warehouse.query(_FAILURES, **group.model_dump())
    stretches = run.warehouse.query(_WINDOWS, **group.model_dump())
    if stretches["unit_count"].sum() > MOST_WINDOWS:
        cause = f"'{group}' has more than {MOST_WINDOWS:,} assets or stretches of observation"
        raise InputError(place, cause, "List the assets that back each other up as `members`.")
    # A row without a name stands for all the assets that never failed: each is a member.
    windows = (
        stretches.with_columns(unit=pl.int_ranges("unit_count"))
        .explode("unit")
        .with_columns(member=pl.struct("asset_id", "unit").rank("dense") - 1)
    )
    named = windows.select("asset", "member").drop_nulls().unique()
    count = windows["member"].n_unique()
    if count < 2 or named.is_empty():
        raise NotInLogError(
            place,
            f"the log does not tell two or more assets of '{group}' apart",
            "Give the log an asset column, or list `members`.",
        )
    assigned = failures.join(named, on="asset")
    log = _group_log(assigned, windows)
    return Members(f"the assets of {group}", count, log, failures.height - assigned.height)


def _group_log(failures: pl.DataFrame, windows: pl.DataFrame) -> GroupLog:
    return GroupLog(
        failures["member"].to_numpy().astype(np.int64),
        failures["hour"].to_numpy(),
        failures["has_time_of_day"].to_numpy(),
        windows["member"].to_numpy().astype(np.int64),
        windows["first_hour"].to_numpy(),
        windows["last_hour"].to_numpy(),
    )


def _overlap(first: Member, second: Member) -> bool:
    pairs = ((first.component, second.component), (first.asset, second.asset))
    return first.subsystem == second.subsystem and all(
        one == other or None in (one, other) for one, other in pairs
    )


def _as_logged(run: Run, member: Member, place: str) -> Member:
    """The member with its names spelled as the results spell them."""
    groups = run.warehouse.query("select subsystem, component, layout from groups order by all")
    subsystem = _find(member.subsystem, groups["subsystem"], "a subsystem of the log", place)
    groups = groups.filter(pl.col("subsystem") == subsystem)
    if (groups["layout"] != "dated_log").any():
        raise InputError(
            place,
            f"the records of '{subsystem}' have no dates, so nothing shows which coincide",
            "Use a dated log, or take beta from a checklist.",
        )
    component = member.component and _find(
        member.component, groups["component"], f"a component of '{subsystem}'", place
    )
    whole = Member(subsystem=subsystem, component=component or None, asset=None)
    if not member.asset:
        return whole
    assets = run.warehouse.query(_WINDOWS, **whole.model_dump())["asset"].sort()
    asset = _find(member.asset, assets, f"an asset of '{whole}'", place)
    return whole.model_copy(update={"asset": asset})


def _find(given: str, column: pl.Series, what: str, place: str) -> str:
    labels = column.drop_nulls().unique(maintain_order=True).to_list()
    found = given if given in labels else find_label(given, labels)
    if found is None:
        raise NotInLogError(place, f"'{given}' is not {what}", valid_choices(given, labels))
    return found
