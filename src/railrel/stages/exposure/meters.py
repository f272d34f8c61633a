"""Meter readings, from a table of their own and from the log."""

import polars as pl

from railrel.errors import InputError
from railrel.ingest.roles import ROLES
from railrel.ingest.side_tables import Role, read_table
from railrel.project.sources import TableFile
from railrel.stages.records.instants import to_instants
from railrel.stages.records.plans import Plan
from railrel.stages.records.register import ASSET_ROLE
from railrel.stages.records.spellings import Spellings
from railrel.stages.records.wording import counted, some_of
from railrel.stages.stage import Run

_DATE_NAMES = ("reading date", "read on", "date", "datetime", "timestamp", "time", "تاریخ")
_METER_NAMES = ("reading", "km", "kilometres", "miles", "mileage", "operating hours", "hours")
_ROLES = {
    "asset": Role("label", ASSET_ROLE.synonyms),
    "read_at": Role("date", _DATE_NAMES, is_required=True),
    "meter": Role("number", (*ROLES["meter"], *_METER_NAMES, "cycles", "کارکرد"), is_required=True),
}
_COLUMNS = {
    **dict.fromkeys(("subsystem", "asset", "source_file"), pl.String),
    **dict.fromkeys(("instant", "meter"), pl.Float64),
    "source_row": pl.Int64,
}
_MOST_ESTIMATED_SHARE = 0.25


def read_meters(run: Run, plans: list[Plan]) -> None:
    """Write `meter_series` and `meter_spans`, which are empty where no clock is a meter."""
    metered = [plan for plan in plans if plan.clock == "meter"]
    run.warehouse.write_temporary("listed_readings", _listed_readings(run, metered))
    run.warehouse.build_temporary("meter_series", is_needed=bool(metered))
    run.warehouse.build_temporary("meter_spans")
    if metered:
        _refuse_shared_meters(run)
        _refuse_falling_meters(run)
        _refuse_unknown_usage(run, metered)
        _note_doubtful_readings(run)
        _note_estimated_usage(run)


def _listed_readings(run: Run, plans: list[Plan]) -> pl.DataFrame:
    parts = [pl.DataFrame(schema=_COLUMNS)]
    tables: dict[str, pl.DataFrame] = {}
    for plan in plans:
        if file := plan.observation.meter_readings:
            reading = file.model_dump_json()
            if reading not in tables:
                tables[reading] = _read(run, file)
            parts.append(tables[reading].with_columns(subsystem=pl.lit(plan.subsystem)))
    return pl.concat(part.select(*_COLUMNS) for part in parts)


def _read(run: Run, file: TableFile) -> pl.DataFrame:
    rows = read_table(run.project.folder / file.path, _ROLES, file)
    for row in rows.filter(pl.col("meter") < 0)["source_row"].head(1):
        raise InputError(f"{file.path}, row {row}", "the reading is negative", "Correct the row.")
    known = run.warehouse.query("select distinct unit from service_windows")["unit"]
    return rows.with_columns(
        Spellings(known).of_column(rows["asset"]),
        instant=to_instants(rows["read_at"], run.project.settings.time_zone),
        source_file=pl.lit(file.path),
    )


def _refuse_shared_meters(run: Run) -> None:
    shared = run.warehouse.query(
        "select subsystem from (select subsystem, asset from listed_readings union "
        "select subsystem, asset from logged_assets "
        "semi join (from fleets where uses_logged_meter) using (subsystem) "
        "semi join (select asset from records where meter is not null) using (asset)) "
        "semi join (from fleets where as_one_system) using (subsystem) "
        "group by subsystem having count(asset) > 1 order by subsystem"
    )
    for subsystem in shared["subsystem"].head(1):
        raise InputError(
            run.project.place("subsystems"),
            f"'{subsystem}' is taken as one system, and its meter readings are of several assets",
            "Remove `as_one_system`, or give the whole fleet's `usage_per_day`.",
        )


def _refuse_falling_meters(run: Run) -> None:
    falls = run.warehouse.query(
        "select place, unit, meter, lag(meter) over in_time as before, "
        "lag(place) over in_time as earlier_place from meter_series where not is_stray "
        "window in_time as (partition by subsystem, unit order by instant) "
        "qualify meter < before order by subsystem, unit, instant limit 1"
    )
    for place, unit, meter, before, earlier_place in falls.iter_rows():
        raise InputError(
            place,
            f"the meter of {unit or 'the system'} falls to {meter:,.10g} from {before:,.10g} "
            f"({earlier_place})",
            "Readings must be running totals. Correct the wrong one; after a meter was replaced, "
            "add the old one's last reading.",
        )


def _refuse_unknown_usage(run: Run, plans: list[Plan]) -> None:
    unknown = run.warehouse.query(
        "select subsystem from meter_spans group by subsystem "
        "having coalesce(max(units_per_hour), 0) = 0"
    )["subsystem"]
    for plan in plans:
        if plan.subsystem in unknown:
            raise InputError(
                plan.place(run, "time_unit"),
                f"nothing says how many {plan.time_unit} the assets of '{plan.subsystem}' gather: "
                "none has two different meter readings",
                "Give `usage_per_day`, or `meter_readings` with the assets named as in the log, or "
                "a `meter` column in the log.",
            )


def _note_doubtful_readings(run: Run) -> None:
    strays = run.warehouse.query(
        "select distinct place from meter_series where is_stray order by place"
    )["place"]
    if len(strays):
        run.note(
            "warning",
            "stray_readings",
            f"Left out because the readings before and after contradict them: "
            f"{counted(len(strays), 'meter reading')}, at {some_of(strays, '; ')}. Correct them.",
        )
    unused = run.warehouse.query(
        "select distinct coalesce(asset, 'no asset') as asset from listed_readings "
        "anti join (select subsystem, unit from service_windows where unit = '') using (subsystem) "
        "anti join (select unit as asset from service_windows) using (asset) order by asset"
    )["asset"]
    if len(unused):
        run.note(
            "warning",
            "unused_readings",
            f"The meter readings of {counted(len(unused), 'asset')} are not used, because they are "
            f"neither in the log nor in service by the register: {some_of(unused)}. If they ran "
            "without failing, list them in an `asset_register`.",
        )


def _note_estimated_usage(run: Run) -> None:
    shares = run.warehouse.query(
        "select subsystem, 1 - sum(case when first_instant is null then 0 else greatest(0, "
        "least(last_instant, to_instant) - greatest(first_instant, from_instant)) end) "
        "/ sum(unit_count * (to_instant - from_instant)) as share "
        "from meter_spans group by subsystem having share > 0.0005 order by share desc, subsystem"
    )
    if shares.height:
        listed = some_of(f"{share:.1%} for {name}" for name, share in shares.iter_rows())
        run.note(
            "warning" if shares["share"][0] > _MOST_ESTIMATED_SHARE else "assumption",
            "estimated_usage",
            "Usage outside an asset's meter readings is estimated from its own mean rate, or the "
            f"fleet's. Share of the observed time so estimated: {listed}. Readings of every asset "
            "at the start and end of observation would make it exact.",
        )
