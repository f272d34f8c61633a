"""The statistics of a data frame, by the pipeline's own stages but without Dagster or files."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import polars as pl

from railrel.errors import InputError, valid_choices
from railrel.project.analysis import AnalysisSettings
from railrel.project.forecast import ForecastSettings
from railrel.project.records import RecordSettings
from railrel.project.settings import project_from
from railrel.project.sources import SourceSettings
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import NOTE_COLUMNS, Run
from railrel.warehouse.database import Warehouse, quote_name
from railrel.wording import counted, figure

if TYPE_CHECKING:
    import pandas as pd

_TABLES = (
    "reliability_parameters",
    "change_points",
    "period_reliability",
    "model_parameters",
    "model_fits",
    "trend_tests",
    "forecasts",
    "backtests",
    "worst_assets",
    "repair_effects",
    "availability",
    "cumulative_failures",
    "survival_curves",
    "lag_pairs",
    "groups",
    "exposure",
    "failures",
    "times_between_failures",
    "ingest_log",
    "quarantine",
    "unmapped_codes",
)
_TOPICS = (SourceSettings, RecordSettings, AnalysisSettings, ForecastSettings)
_FRAME = "frame"
_SUBSYSTEMS_SHOWN = 10


class Results(Mapping[str, pl.DataFrame]):
    """The result tables by name, as polars frames, and the `notes` that go with them."""

    def __init__(self, tables: Mapping[str, pl.DataFrame], notes: pl.DataFrame) -> None:
        self._tables = dict(tables)
        self.notes = notes
        """The warnings and assumptions. Read them before signing a number."""

    def __getitem__(self, table: str) -> pl.DataFrame:
        if table not in self._tables:
            raise KeyError(f"'{table}' is no result table. {valid_choices(str(table), self)}")
        return self._tables[table]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Results)
            and self.keys() == other.keys()
            and self.notes.equals(other.notes)
            and all(rows.equals(other[table]) for table, rows in self.items())
        )

    def __repr__(self) -> str:
        lines = [f"  {table}: {counted(rows.height, 'row')}" for table, rows in self.items()]
        warnings = self.notes.filter(level="warning")["message"]
        heading = ["railrel.Results", *self._current_figures(), "Tables:"]
        return "\n".join([*heading, *lines, *(f"Warning: {text}" for text in warnings)])

    def _current_figures(self) -> Iterator[str]:
        rows = self["reliability_parameters"].filter(pl.col("component").is_null())
        leading = rows.sort("failures", descending=True, maintain_order=True)
        for row in leading.head(_SUBSYSTEMS_SHOWN).iter_rows(named=True):
            is_far = row["is_mtbf_extrapolated"] and row["current_basis"] == "model"
            name, digits = ("reliability_at_longest", 4) if is_far else ("current_mtbf", 3)
            estimate, lower, upper = (
                figure(value, digits) if (value := row[name + end]) else "-"
                for end in ("", "_lower", "_upper")
            )
            if is_far:
                yield (
                    f"  {row['subsystem']}: reliability {estimate} ({lower} to {upper}) at "
                    f"{figure(row['longest_life'])} {row['time_unit']}. The mean life lies far "
                    "past the data."
                )
                continue
            yield (
                f"  {row['subsystem']}: current MTBF {estimate} {row['time_unit']} ({lower} to "
                f"{upper}), direction {row['direction']}. {row['current_note'] or ''}"
            ).rstrip()
        if rows.height > _SUBSYSTEMS_SHOWN:
            yield f"  and {rows.height - _SUBSYSTEMS_SHOWN:,} more in reliability_parameters"


def analyse(
    frame: "pl.DataFrame | pl.LazyFrame | pd.DataFrame",
    *,
    columns: Mapping[str, str] | None = None,
    source: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Results:
    """Test, fit and forecast every subsystem and component of a log.

    Args:
        frame: A dated log, an age log or a life table.
        columns: The column that has each role, such as `{"failed_at": "Date"}`, where its name
            does not tell.
        source: Other keys of an entry under `sources` in a project file, such as `date_order`.
        **settings: Top-level keys of a project file, such as `confidence=0.9` or
            `observation={"fleet_size": 40}`. Paths start from the working directory.

    Raises:
        InputError: The frame or a setting is refused. The error gives place, cause and remedy.
    """
    _refuse_other_settings(settings)
    entry = _source_entry(columns, source)
    with (
        TemporaryDirectory(prefix="railrel-", ignore_cleanup_errors=True) as folder,
        closing(Warehouse.create()) as warehouse,
    ):
        scratch = Path(folder)
        path = scratch / "frame.parquet"
        _to_polars(frame).write_parquet(path, compression="lz4")
        sources = [{**entry, "path": str(path)}]
        (scratch / "cache").mkdir()
        warehouse.execute("set temp_directory = $folder", folder=str(scratch / "spill"))
        try:
            project = project_from({**settings, "sources": sources}, Path.cwd(), scratch / "out")
            run = Run(project, warehouse, scratch / "cache")
            run_stages(stages_for(_TABLES), run)
        except InputError as error:
            raise InputError(*(_as_frame(text, path) for text in error.args)) from None
        notes = [{**note, "message": _as_frame(str(note["message"]), path)} for note in run.notes]
        tables = {table: _fetch(warehouse, table) for table in _TABLES}
        return Results(tables, pl.DataFrame(notes, schema=NOTE_COLUMNS))


def _refuse_other_settings(settings: Mapping[str, Any]) -> None:
    """Systems, planning and schedules belong to a project; here they would quietly do nothing."""
    keys = [key for topic in _TOPICS for key in topic.model_fields]
    keys = [*(key for key in keys if key not in ("sources", "rate_basis")), "confidence", "seed"]
    for key in settings:
        if key not in keys:
            remedy = valid_choices(key, [*keys, "columns", "source"])
            raise InputError(f"setting {key}", "is not a setting of analyse", remedy)


def _source_entry(
    columns: Mapping[str, str] | None, source: Mapping[str, Any] | None
) -> dict[str, Any]:
    for name, value in (("columns", columns), ("source", source)):
        if not isinstance(value, Mapping | None):
            raise InputError(f"setting {name}", "is not a mapping", "Give a dict.")
    entry = dict(source or {})
    for key in ("path", "columns"):
        if key in entry:
            remedy = "Remove it: the frame and `columns` are arguments of their own."
            raise InputError(f"setting source.{key}", "is not a setting of analyse", remedy)
    return {**entry, "columns": dict(columns or {})}


def _to_polars(frame: object) -> pl.DataFrame:
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, pl.DataFrame):
        frame = _from_pandas(frame)
    objects = [
        pl.Series(name, [None if cell is None else str(cell) for cell in frame[name]], pl.String)
        for name, kind in frame.schema.items()
        if kind == pl.Object
    ]
    # NaN is how numpy and pandas write an empty cell.
    return frame.with_columns(objects).fill_nan(None)


def _from_pandas(frame: object) -> pl.DataFrame:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            _FRAME,
            f"is a {type(frame).__name__}",
            "Give a polars or pandas DataFrame. For a file, use `railrel run`.",
        )
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    table = frame.reset_index(named) if named else frame
    names = [str(name) for name in table.columns]
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise InputError(_FRAME, f"has two columns named '{repeated[0]}'", "Rename or drop one.")
    return pl.DataFrame([_column(name, table.iloc[:, k]) for k, name in enumerate(names)])


def _column(name: str, cells: "pd.Series") -> pl.Series:
    """What is no plain number or time goes as text, so that each cell is judged on its own."""
    if cells.dtype.kind not in "biufmM":
        cells = cells.astype("string")
    return pl.Series(name, pl.from_pandas(cells))


def _as_frame(text: str, path: Path) -> str:
    """The scratch file and the one source are called by the names that the caller knows."""
    names = [path.as_posix()]
    if path.is_relative_to(Path.cwd()):
        names.append(path.relative_to(Path.cwd()).as_posix())
    for name in names:
        text = text.replace(name, _FRAME)
    text = text.replace("in project.yaml", "in the settings")
    return text.replace("sources.0.columns", "columns").replace("sources.0", "source")


def _fetch(warehouse: Warehouse, table: str) -> pl.DataFrame:
    rows = warehouse.query(f"select * from {quote_name(table)}")
    return rows.with_columns(source_file=pl.lit(_FRAME)) if "source_file" in rows.columns else rows
