"""The asset register: which assets there are, and when each was in service."""

from collections.abc import Collection
from datetime import datetime, time
from functools import partial

import polars as pl

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.ingest.side_tables import Role, read_table
from railrel.notation.roles import ROLES
from railrel.project.sources import TableFile
from railrel.steps.observations.instants import to_instants
from railrel.steps.observations.spellings import WHOLE_LOG, Spellings
from railrel.steps.stage import Run
from railrel.wording import counted, some_of

ASSET_ROLE = Role("label", (*ROLES["asset"], "id"), is_required=True)

_IN_SERVICE = """in service, in service date, in service from, in service since, entered service,
    entry into service, service start, commissioned, commissioned at, commissioned on,
    commissioning date, installed, installed at, installed on, install date, installation date,
    start date, start, from, تاریخ بهره برداری, تاریخ ورود به سرویس, تاریخ نصب, تاریخ شروع"""
_RETIRED = """retired, retired on, retirement, retirement date, withdrawn, withdrawn at,
    withdrawn on, withdrawal date, decommissioned, decommissioned at, decommissioning date,
    out of service, out of service date, in service until, service end, end date, end, until, to,
    through, تاریخ خروج از سرویس, تاریخ خروج, تاریخ اسقاط, تاریخ پایان"""
_USAGE = (
    "daily usage",
    *(f"{unit} per day" for unit in ("km", "miles", "hours", "operating hours", "cycles")),
    "کارکرد روزانه",
)
_ROLES = {
    "asset": ASSET_ROLE,
    "subsystem": Role("label", ("subsystem name", "system", "زیرسیستم", "زیرسامانه")),
    "component": Role("label", ("component name", "قطعه")),
    "in_service_at": Role("date", tuple(name.strip() for name in _IN_SERVICE.split(","))),
    "retired_at": Role("date", tuple(name.strip() for name in _RETIRED.split(","))),
    "usage_per_day": Role("number", _USAGE),
}
_COLUMNS = {
    **dict.fromkeys(("subsystem", "component", "asset"), pl.String),
    **dict.fromkeys(("in_service_instant", "retired_instant", "usage_per_day"), pl.Float64),
    "is_shared": pl.Boolean,
    "usage_per_day_heading": pl.String,
}
# What spreadsheets and databases write for no date: their day 0, and the end of time.
_DAY_ZERO = (datetime(1899, 12, 30), datetime(1900, 1, 1))
_END_OF_TIME = datetime(2200, 1, 1)


def load_register(run: Run, dated_subsystems: Collection[str], names: Spellings) -> pl.DataFrame:
    """One row per subsystem and row of the register; none without a register."""
    file = run.project.settings.asset_register
    if not file:
        return pl.DataFrame(schema=_COLUMNS)
    warn = partial(run.note, "warning", "asset_register")
    rows = read_table(run.project.folder / file.path, _ROLES, file, warn, with_headings=True)
    if rows.is_empty():
        raise InputError(file.path, "lists no asset", "Add the assets, or remove `asset_register`.")
    rows = rows.with_columns(map(_real_date, ("in_service_at", "retired_at")))
    _note_columns(run, file, rows)
    if cut_off := run.project.cut_off:
        rows = _as_it_stood(rows, cut_off)
    logged = run.warehouse.query(
        "select distinct subsystem, component, asset from judged_records "
        "where outcome = 'accepted' and layout = 'dated_log'"
    )
    mapped = run.warehouse.query("select component from mapped_groups")["component"]
    zone = run.project.settings.time_zone
    rows = rows.with_columns(
        names.of_column(rows["subsystem"]),
        Spellings([*logged["component"].unique(), *mapped]).of_column(rows["component"]),
        Spellings(logged["asset"].unique()).of_column(rows["asset"]),
        is_shared=pl.col("subsystem").is_null(),
        in_service_instant=to_instants(rows["in_service_at"], zone),
        retired_instant=to_instants(rows.select(_end_of_service()).to_series(), zone),
    )
    _refuse_impossible_rows(file, rows)
    _refuse_subsystems_that_the_log_lacks(file, rows, dated_subsystems)
    unplaced = rows.filter(pl.col("subsystem").is_null()).drop("subsystem")
    subsystems = []
    with run.unless_yet_to_come("Part of the asset register"):
        subsystems = _subsystems_of(run, file, unplaced, logged, dated_subsystems)
    placed = unplaced.join(
        pl.DataFrame({"subsystem": subsystems}, {"subsystem": pl.String}), how="cross"
    )
    return pl.concat(part.select(*_COLUMNS) for part in (rows.drop_nulls("subsystem"), placed))


def _real_date(role: str) -> pl.Expr:
    date = pl.col(role)
    return pl.when(~date.is_between(*_DAY_ZERO) & (date < _END_OF_TIME)).then(date)


def _as_it_stood(rows: pl.DataFrame, cut_off: datetime) -> pl.DataFrame:
    entered, retired = pl.col("in_service_at"), pl.col("retired_at")
    return rows.remove(entered >= cut_off).with_columns(pl.when(retired < cut_off).then(retired))


def _end_of_service() -> pl.Expr:
    """An asset is in service on its retirement day: a failure is often why it goes."""
    retired = pl.col("retired_at")
    return pl.when(retired.dt.time() == time()).then(retired.dt.offset_by("1d")).otherwise(retired)


def _refuse_impossible_rows(file: TableFile, rows: pl.DataFrame) -> None:
    usage = pl.col("usage_per_day")
    faults = {
        "is retired before it enters service": _end_of_service() <= pl.col("in_service_at"),
        "has a negative usage_per_day": usage < 0,
        "has another usage_per_day in another row": usage < usage.max().over("subsystem", "asset"),
    }
    for fault, condition in faults.items():
        for row, asset in rows.filter(condition).select("source_row", "asset").head(1).iter_rows():
            raise InputError(f"{file.path}, row {row}", f"{asset} {fault}", "Correct the row.")


def _refuse_subsystems_that_the_log_lacks(
    file: TableFile, rows: pl.DataFrame, dated: Collection[str]
) -> None:
    """The register's subsystems would have no failures, and the log's assets no exposure."""
    listed = rows["subsystem"]
    if (
        list(dated) == [WHOLE_LOG]
        and len(listed)
        and not listed.has_nulls()
        and WHOLE_LOG not in listed
    ):
        raise InputError(
            file.path,
            f"has the subsystems {some_of(listed)}, and the log names none",
            "Give the source a `subsystem` or map its `causes`. If the assets are one fleet, write "
            "`asset_register: {path: ..., columns: {subsystem: }}`.",
        )


def _note_columns(run: Run, file: TableFile, rows: pl.DataFrame) -> None:
    """A date column under an unknown name would otherwise be missed without a word."""
    entered, retired = (rows[role].count() for role in ("in_service_at", "retired_at"))
    run.note(
        "assumption" if entered else "warning",
        "asset_register",
        f"Of the {counted(rows.height, 'row')} in {file.path}, {entered:,} have an in-service date "
        f"and {retired:,} a retirement date. An asset without one is in service from the start, or "
        "to the end, of observation. If a column was missed, name it: "
        "`asset_register: {path: ..., columns: {in_service_at: NAME, retired_at: NAME}}`.",
    )


def _subsystems_of(
    run: Run, file: TableFile, rows: pl.DataFrame, logged: pl.DataFrame, dated: Collection[str]
) -> list[str]:
    """Assets listed without a subsystem all get every subsystem in which any of them failed."""
    if rows.is_empty() or not dated:
        return []
    subsystems = logged.join(rows, on="asset", how="semi")["subsystem"].unique().sort().to_list()
    if not subsystems and (len(dated) > 1 or logged["asset"].count()):
        assets = logged["asset"].drop_nulls().unique().sort()
        raise NotInLogError(
            file.path,
            f"none of its assets without a subsystem ({some_of(rows['asset'])}) is in the log",
            "Spell them as the log does, or add a `subsystem` column. "
            + (valid_choices(rows["asset"][0], assets) if len(assets) else ""),
        )
    if len(dated) > 1:
        run.note(
            "assumption",
            "asset_register",
            f"{file.path} gives no subsystem for {counted(rows['asset'].n_unique(), 'asset')}. All "
            f"of them are taken to have each of: {some_of(subsystems)}. If they differ in kind, "
            "add a `subsystem` column.",
        )
    return subsystems or list(dated)
