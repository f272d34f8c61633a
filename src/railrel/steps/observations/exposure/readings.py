"""The tables of meter readings that the project names."""

from functools import partial

import polars as pl

from railrel.errors import InputError
from railrel.ingest.side_tables import Role, read_table
from railrel.project.sources import TableFile
from railrel.steps.observations.instants import to_instants
from railrel.steps.observations.spellings import Spellings
from railrel.steps.observations.subsystems.register import ASSET_ROLE
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.observations.subsystems.units import refuse_other_units
from railrel.steps.stage import Run

_DATE_NAMES = ("reading date", "read on", "date", "datetime", "timestamp", "time", "تاریخ")
# One table may have a column for each unit, so a unit's own names come before the general ones.
_ODOMETER_NAMES = ("odometer", "odometer reading", "mileage", "distance")
_UNIT_NAMES = {
    "operating_hours": ("operating hours", "hour meter", "engine hours", "hours", "ساعت کارکرد"),
    "kilometres": ("km", "kilometres", "kilometers", "kilometerstand", "کیلومتر", "کیلومتر شمار"),
    "miles": ("miles",),
    "cycles": ("cycles", "cycle count", "operations"),
}
_METER_NAMES = ("meter reading", "reading", "counter", "کنتور", "کارکرد")
_COLUMNS = {
    **dict.fromkeys(("subsystem", "asset", "source_file"), pl.String),
    **dict.fromkeys(("instant", "meter"), pl.Float64),
    "source_row": pl.Int64,
}


def list_readings(run: Run, setups: list[SubsystemSetup]) -> None:
    """Write `listed_readings`: each table once for every subsystem that follows it."""
    parts = [pl.DataFrame(schema=_COLUMNS)]
    tables: dict[tuple[str, str], pl.DataFrame] = {}
    for setup in setups:
        if file := setup.observation.meter_readings:
            reading = (file.model_dump_json(), setup.time_unit)
            if reading not in tables:
                tables[reading] = _read(run, file, setup.time_unit)
            parts.append(tables[reading].with_columns(subsystem=pl.lit(setup.subsystem)))
    run.warehouse.write_temporary("listed_readings", pl.concat(p.select(*_COLUMNS) for p in parts))


def _read(run: Run, file: TableFile, unit: str) -> pl.DataFrame:
    odometers = _ODOMETER_NAMES if unit in ("kilometres", "miles") else ()
    roles = {
        "asset": Role("label", ASSET_ROLE.synonyms),
        "read_at": Role("date", _DATE_NAMES, is_required=True),
        "meter": Role("number", (*_UNIT_NAMES[unit], *odometers, *_METER_NAMES), is_required=True),
    }
    warn = partial(run.note, "warning", "meter_readings")
    rows = read_table(run.project.folder / file.path, roles, file, warn, with_headings=True)
    refuse_other_units(file.path, rows["meter_heading"].unique(), unit)
    if cut_off := run.project.cut_off:
        rows = rows.filter(pl.col("read_at") < cut_off)
    for row in rows.filter(pl.col("meter") < 0)["source_row"].head(1):
        raise InputError(f"{file.path}, row {row}", "the reading is negative", "Correct the row.")
    known = run.warehouse.query(
        "select asset from logged_assets union select asset from registered_assets order by asset"
    )
    return rows.with_columns(
        Spellings(known["asset"]).of_column(rows["asset"]),
        instant=to_instants(rows["read_at"], run.project.settings.time_zone),
        source_file=pl.lit(file.path),
    )
