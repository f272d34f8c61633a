"""The layout of a table of failures, from the names and the first values of its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from railrel.errors import InputError, valid_choices
from railrel.ingest.tables.column_names import name_rank, read_name
from railrel.ingest.tables.column_values import (
    LOG_ROLES,
    date_columns,
    is_written_date,
    without_time,
)
from railrel.ingest.tables.column_warnings import column_warnings
from railrel.ingest.tables.headers import Header, WantedRole
from railrel.notation.roles import LAYOUTS, ROLES
from railrel.project.sources import Source

_DATE_WORDS = {"date", "datetime", "timestamp", "day", "month", "year", "datum", "تاریخ"}
_MIDNIGHT = re.compile(r"(?i)(?<![\d:+-])(0?0:00(?!:(?!00))|12:00(:00)? ?a)")


@dataclass(frozen=True)
class LogColumns:
    layout: str
    names: tuple[str, ...]
    roles: dict[str, int]
    headings: dict[str, str]
    """By role: the name of its column, with any unit from the row below."""
    warnings: tuple[str, ...]
    """Choices between columns or layouts that the user should confirm."""

    @property
    def main_role(self) -> str:
        """The role that says when a row's failure happened."""
        return LAYOUTS[self.layout].required[0]

    def name_of(self, role: str) -> str:
        return self.names[self.roles[role]]

    def unit_of(self, role: str) -> str | None:
        return read_name(self.headings.get(role, "")).unit


def find_layout(header: Header, source: Source) -> LogColumns | None:
    complete = {
        layout: roles
        for layout in _allowed_layouts(source)
        if set(LAYOUTS[layout].required) <= set(roles := _assign(header, source, layout))
    }
    if not complete:
        return None
    layout = max(complete, key=lambda each: _layout_score(each, complete[each], header))
    roles = complete[layout]
    if layout != "dated_log" and _is_dated_after_all(header, source, layout, roles):
        return None
    warnings = [
        *_other_layouts(layout, complete, header),
        *column_warnings(header, source, layout, roles),
    ]
    headings = {role: header.heading(index) for role, index in roles.items()}
    return LogColumns(layout, header.names, roles, headings, tuple(warnings))


def _allowed_layouts(source: Source) -> list[str]:
    given = {role for role, names in source.columns.items() if any(names)}
    allowed = [name for name, layout in LAYOUTS.items() if given <= set(layout.roles)]
    return [source.layout] if source.layout else allowed


def _assign(header: Header, source: Source, layout: str) -> dict[str, int]:
    wanted = [role for role in LAYOUTS[layout].roles if not getattr(source, role, None)]
    roles = header.assign({role: LOG_ROLES[role] for role in wanted}, source)
    if "event" in roles and "censored" in roles:
        del roles["event" if "censored" in source.columns else "censored"]
    if "restored_at" not in roles:
        roles.pop("restored_time_of_day", None)
    # A full timestamp is preferred to the service day, as 00:30 belongs to the next date.
    for day, time in (("failed_at", "time_of_day"), ("restored_at", "restored_time_of_day")):
        if {day, time} <= set(roles) and time not in source.columns:
            days, times = header.samples(roles[day]), header.samples(roles[time])
            if _has_times(days):
                del roles[time]
            elif (
                day not in source.columns
                and len({without_time(text) for text in times if is_written_date(text)}) > 1
            ):
                roles[day] = roles.pop(time)
    if layout == "age_log" and "asset" not in roles and "asset" not in source.columns:
        for index in header.candidates(WantedRole(("id", "unit id"))):
            if len(set(values := header.samples(index))) < len(values):
                return {**{r: i for r, i in roles.items() if i != index}, "asset": index}
    return roles


def _has_times(dates: Sequence[str]) -> bool:
    """Midnight does not count, as many programs write a plain date that way."""
    return any(":" in text and not _MIDNIGHT.search(text) for text in dates)


def _is_exact(role: str, roles: dict[str, int], header: Header) -> bool:
    return name_rank(header.names[roles[role]], (role,), may_have_unit=True) is not None


def _layout_score(layout: str, roles: dict[str, int], header: Header) -> tuple[bool, ...]:
    """Dates win, unless an age or lifetime comes with event flags and no `failed_at`."""
    main_role = LAYOUTS[layout].required[0]
    is_exact, has_flags = (
        _is_exact(main_role, roles, header),
        bool({"event", "censored"} & set(roles)),
    )
    if layout == "dated_log":
        return is_exact, True, True
    is_plain_life = name_rank(header.names[roles[main_role]], ROLES["age"], True) is None
    is_likelier = is_plain_life or "count" in roles if layout == "life_table" else False
    is_meant = has_flags and (is_exact or read_name(header.names[roles[main_role]]).whole == "time")
    return is_meant, is_meant, False, is_likelier, layout == "age_log"


def _is_dated_after_all(header: Header, source: Source, layout: str, roles: dict[str, int]) -> bool:
    """True if the table has dates that were not recognised. Its numbers are then no lifetimes."""
    main_role = LAYOUTS[layout].required[0]
    is_meant = source.layout or main_role in source.columns or _is_exact(main_role, roles, header)
    if is_meant or {"event", "censored"} & set(roles):
        return False
    others = [name for index, name in enumerate(header.names) if index not in roles.values()]
    has_date_name = any(_DATE_WORDS & set(read_name(name).words) for name in others)
    is_time = read_name(header.names[roles[main_role]]).whole == "time"
    return bool(date_columns(header)) or (has_date_name and not is_time)


def _other_layouts(layout: str, complete: dict[str, dict[str, int]], header: Header) -> list[str]:
    return [
        f"it is read as {layout}, though it would also fit `layout: {other}`"
        for other in complete
        if "dated_log" in (layout, other)
        and other != layout
        and (other == "dated_log" or _is_exact(LAYOUTS[other].required[0], complete[other], header))
    ]


def missing_column(place: str, header: Header, source: Source) -> InputError:
    """Why no layout fits."""
    layouts = _allowed_layouts(source)
    if not layouts:
        cause = f"no layout has all of the roles {', '.join(source.columns)}"
        return InputError(place, cause, "Map the roles of one of: " + _layouts_in_words())
    dates = date_columns(header)
    found = {layout: _assign(header, source, layout) for layout in layouts}
    nearest = "age_log" if "age" in found.get("age_log", ()) and not dates else layouts[0]
    role = next((r for r in LAYOUTS[nearest].required if r not in found[nearest]), "failed_at")
    cause = f"no column has the role {role}"
    if len(layouts) > 1 and nearest == "dated_log":
        cause += " (nor age or lifetime)"
    named = header.candidates(WantedRole(ROLES["failed_at"])) if role == "failed_at" else ()
    for index in filter(header.samples, named):
        cause += f"; '{header.names[index]}' holds values such as '{header.samples(index)[0][:40]}'"
    example = f"'{role}={dates[0]}'" if dates and role == "failed_at" else f"{role}=NAME"
    remedy = f"Name it with --column {example}, or under `columns` in project.yaml."
    return InputError(place, cause, f"{remedy} {valid_choices(role, header.names)}")


def _layouts_in_words() -> str:
    return "; ".join(f"{name} ({', '.join(each.roles)})" for name, each in LAYOUTS.items()) + "."
