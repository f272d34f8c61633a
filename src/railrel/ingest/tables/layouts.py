"""The layout of a table of failures, from the names and the first values of its columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from railrel.errors import InputError, valid_choices
from railrel.ingest.dates import clock_with_colons, moment_with_colons, read_date
from railrel.ingest.labels import clean_label, label_key
from railrel.ingest.roles import LAYOUTS, ROLES, UNIT_NAMES
from railrel.ingest.tables.column_names import name_rank, read_name
from railrel.ingest.tables.headers import Header, Wanted
from railrel.ingest.values.numbers import read_flag
from railrel.project.sources import Source

_TIME = re.compile(r"[ T,_@-]*\b\d{1,2}:\d\d.*|T\d\d:.*")
_VALUES_TESTED = 40
_QUANTITIES = ("downtime", "delay_minutes", "meter", "age", "lifetime", "entry_age")


def is_date(text: str) -> bool:
    text = moment_with_colons(clean_label(text))
    without_time = _TIME.sub("", text) or text.rpartition(" ")[2]
    return not text.startswith("1899") and read_date(without_time) is not None


def is_written_date(text: str) -> bool:
    """A date that could not be taken for a number."""
    return is_date(text) and not re.fullmatch(r"[\d.,]{1,7}|\d+([.,]\d*)?", clean_label(text))


def _is_clock(text: str) -> bool:
    return ":" in clock_with_colons(clean_label(text))


def _is_quantity(text: str) -> bool:
    return re.match(r"[-+.,]?\d", clean_label(text)) is not None and not is_written_date(text)


def is_flag(text: str) -> bool:
    return read_flag(text, is_censoring=False) is not None


def mostly(test: Callable[[str], bool], samples: Sequence[str]) -> bool:
    tested = samples[:: 1 + len(samples) // _VALUES_TESTED]
    return 2 * sum(map(test, tested)) >= len(tested)


def _holds_dates(name: str, samples: Sequence[str]) -> bool:
    may_be_age = name_rank(name, ROLES["age"], may_have_unit=True) is not None
    return mostly(is_written_date if may_be_age else is_date, samples)


_FITS: dict[str, Callable[[str, Sequence[str]], bool]] = {
    "failed_at": _holds_dates,
    "restored_at": lambda _, values: mostly(lambda v: is_date(v) or _is_clock(v), values),
    "time_of_day": lambda _, values: mostly(_is_clock, values),
    "restored_time_of_day": lambda _, values: mostly(_is_clock, values),
    "event": lambda _, values: bool(values) and mostly(is_flag, values),
    "censored": lambda _, values: bool(values) and mostly(is_flag, values),
    "asset": lambda _, values: (
        not values or not mostly(lambda v: label_key(v) in UNIT_NAMES, values)
    ),
    # A key that repeats would make distinct failures count as one.
    # `_id` is the row number that open-data portals add.
    "record_id": lambda name, values: name != "_id" and len(set(values)) >= 0.9 * len(values),
    **dict.fromkeys((*_QUANTITIES, "count"), lambda _, values: mostly(_is_quantity, values)),
}
LOG_ROLES = {
    role: Wanted(names, role in _QUANTITIES, _FITS.get(role, lambda name, values: True))
    for role, names in ROLES.items()
}


_COUNTS = Wanted(("count", "failures", "number of failures", "تعداد", "تعداد خرابی"))


@dataclass(frozen=True)
class LogColumns:
    layout: str
    names: tuple[str, ...]
    roles: dict[str, int]
    units: dict[str, str | None]
    remarks: tuple[str, ...]
    """Choices between columns or layouts that the user should confirm."""

    @property
    def anchor(self) -> str:
        """The role that says when a row's failure happened."""
        return LAYOUTS[self.layout].required[0]

    def name_of(self, role: str) -> str:
        return self.names[self.roles[role]]

    def unit_of(self, role: str) -> str | None:
        return self.units.get(role)


def find_layout(header: Header, source: Source) -> LogColumns | None:
    complete = {
        layout: roles
        for layout in _allowed_layouts(source)
        if set(LAYOUTS[layout].required) <= set(roles := _assign(header, source, layout))
    }
    if not complete:
        return None
    layout = max(complete, key=lambda each: _merit(each, complete[each], header))
    roles = complete[layout]
    if layout != "dated_log" and _is_dated_after_all(header, source, layout, roles):
        return None
    remarks = [*_layout_remarks(layout, complete, header), *_rivals(header, source, roles)]
    units = {role: header.unit(index) for role, index in roles.items() if role in _QUANTITIES}
    return LogColumns(layout, header.names, roles, units, tuple(remarks))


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
    # Beside a service day, a full timestamp says more: 00:30 belongs to the next date.
    for day, time in (("failed_at", "time_of_day"), ("restored_at", "restored_time_of_day")):
        if {day, time} <= set(roles) and time not in source.columns:
            days, times = header.samples(roles[day]), header.samples(roles[time])
            if any(":" in text and not text.endswith("00:00:00") for text in days):
                del roles[time]
            elif (
                day not in source.columns
                and len({_TIME.sub("", text) for text in times if is_written_date(text)}) > 1
            ):
                roles[day] = roles.pop(time)
    if layout == "age_log" and "asset" not in roles and "asset" not in source.columns:
        for index in header.candidates(Wanted(("id", "unit id"))):
            if len(set(values := header.samples(index))) < len(values):
                return {**{r: i for r, i in roles.items() if i != index}, "asset": index}
    return roles


def _is_exact(role: str, roles: dict[str, int], header: Header) -> bool:
    return name_rank(header.names[roles[role]], (role,), may_have_unit=True) is not None


def _merit(layout: str, roles: dict[str, int], header: Header) -> tuple[bool, ...]:
    """Dates win, unless an age or lifetime comes with event flags and no `failed_at`."""
    anchor = LAYOUTS[layout].required[0]
    is_exact, has_flags = _is_exact(anchor, roles, header), bool({"event", "censored"} & set(roles))
    if layout == "dated_log":
        return is_exact, True, True
    is_plain_life = name_rank(header.names[roles[anchor]], ROLES["age"], True) is None
    is_likelier = is_plain_life or "count" in roles if layout == "life_table" else False
    is_meant = has_flags and (is_exact or read_name(header.names[roles[anchor]]).whole == "time")
    return is_meant, is_meant, False, is_likelier, layout == "age_log"


def _is_dated_after_all(header: Header, source: Source, layout: str, roles: dict[str, int]) -> bool:
    """Durations beside dates under a name that is not known are no lifetimes."""
    anchor = LAYOUTS[layout].required[0]
    is_meant = source.layout or anchor in source.columns or _is_exact(anchor, roles, header)
    return not is_meant and "event" not in roles and bool(date_columns(header))


def date_columns(header: Header) -> list[str]:
    samples = {name: header.samples(index) for index, name in enumerate(header.names)}
    return [name for name, values in samples.items() if values and mostly(is_written_date, values)]


def _layout_remarks(layout: str, complete: dict[str, dict[str, int]], header: Header) -> list[str]:
    remarks = [
        f"it is read as {layout}, though it would also fit `layout: {other}`"
        for other in complete
        if "dated_log" in (layout, other)
        and other != layout
        and (other == "dated_log" or _is_exact(LAYOUTS[other].required[0], complete[other], header))
    ]
    roles = complete[layout]
    if "count" not in roles:
        remarks += [
            f"each row counts once, whatever '{header.names[index]}' says"
            for index in header.candidates(_COUNTS)
            if index not in roles.values() and set(header.samples(index)) - {"1"}
        ]
    if not {"event", "censored"} & set(roles):
        unused = [index for index in range(len(header.names)) if index not in roles.values()]
        if layout == "dated_log":
            unused = [index for index in unused if read_name(header.names[index]).whole == "event"]
        remedy = "`exclude` such rows" if layout == "dated_log" else "map `event` or `censored`"
        remarks += [
            f"every row counts as a failure; if '{header.names[index]}' says otherwise, {remedy}"
            for index in unused
            if 1 < len(set(header.samples(index))) <= 2
        ]
    return remarks


def _rivals(header: Header, source: Source, roles: dict[str, int]) -> list[str]:
    remarks = []
    for role, index in roles.items():
        name = header.names[index]
        rivals = [
            f"'{header.names[other]}'"
            for other in header.candidates(LOG_ROLES[role])
            if other not in roles.values()
            and header.samples(other) not in ([], header.samples(index))
            and (name != role or header.names[other].startswith(f"{role} ("))
        ]
        if rivals and role not in source.columns:
            remarks.append(f"{role} is taken from '{name}', not from {' or '.join(rivals)}")
    return remarks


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
    for index in header.candidates(Wanted(ROLES["failed_at"])) if role == "failed_at" else ():
        cause += f"; '{header.names[index]}' holds values such as '{header.samples(index)[0][:40]}'"
    example = f"'{role}={dates[0]}'" if dates and role == "failed_at" else f"{role}=NAME"
    remedy = f"Name it with --column {example}, or under `columns` in project.yaml."
    return InputError(place, cause, f"{remedy} {valid_choices(role, header.names)}")


def _layouts_in_words() -> str:
    return "; ".join(f"{name} ({', '.join(each.roles)})" for name, each in LAYOUTS.items()) + "."
