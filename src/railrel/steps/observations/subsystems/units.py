"""Which unit of time or use each subsystem's numbers are in."""

from collections.abc import Iterable

from railrel.errors import InputError
from railrel.ingest.tables.column_names import read_name
from railrel.notation.roles import UNIT_NAMES
from railrel.project.records import RecordSettings, usual_unit_name
from railrel.steps.stage import Run
from railrel.steps.time_units import CALENDAR_HOURS
from railrel.warehouse.database import read_sql

_UNITS_OF_USE = {
    "hours": "operating_hours",
    "km": "kilometres",
    "miles": "miles",
    "cycles": "cycles",
}


def shared_unit_of_use(settings: RecordSettings) -> str | None:
    """The unit of a column that serves all subsystems, such as the log's meter, if one is clear."""
    observations = (settings.observation, *settings.subsystems.values())
    units = {each.time_unit for each in observations} - {None, *CALENDAR_HOURS}
    if settings.observation.time_unit in units:
        return settings.observation.time_unit
    return units.pop() if len(units) == 1 else None


def refuse_other_units(place: str, headings: Iterable[str], unit: str) -> None:
    """Usage is never converted, so a column that names another unit than `unit` is a mistake."""
    for heading in sorted(headings):
        named = {UNIT_NAMES.get(word, "") for word in read_name(heading).words}
        stated = {_UNITS_OF_USE[name] for name in named if name in _UNITS_OF_USE}
        if stated and unit not in stated:
            raise InputError(
                place,
                f"the column '{heading}' is in {min(stated)}, and `time_unit` is {unit}",
                "Change `time_unit`, or name the right column under `columns`.",
            )


def logged_units(run: Run) -> dict[str, str]:
    """The unit that the name of the age column gives, for each subsystem that has one."""
    if not run.warehouse.value("select count(age_unit) from source_files"):
        return {}
    first: dict[str, tuple[str, str]] = {}
    for subsystem, unit, file in run.warehouse.query(read_sql("age_units")).iter_rows():
        first_unit, first_file = first.setdefault(subsystem, (unit, file))
        if unit != first_unit:
            raise InputError(
                file,
                f"gives the ages of '{subsystem}' in {unit}, and {first_file} in {first_unit}",
                "Convert one of them, or give each source its own `subsystem`.",
            )
    return {subsystem: usual_unit_name(unit) for subsystem, (unit, _) in first.items()}


def choose_time_unit(
    run: Run, key: str, own: str | None, logged: str | None, inherited: str | None
) -> str:
    """The age column's own name says more than a default for the whole project."""
    if logged == "hours" and (own or inherited) == "operating_hours":
        return "operating_hours"
    if own and logged and own != logged:
        raise InputError(
            run.project.place("subsystems", key, "time_unit"),
            f"the age column of '{key}' is in {logged}, and ages are not converted to {own}",
            "Remove `time_unit`, or rename the column.",
        )
    return own or logged or inherited or "hours"
