import csv
import shutil

import duckdb
import openpyxl
import polars as pl
import pytest

from railrel.warehouse import export
from tests.pipeline_runs import railrel

LABELS = ["=1+1", "@SUM(A1)", "-2+3", 'it\'s "quoted", too', "<r>$x$ & <b></r>", "واگن"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """One log file with awkward labels, run with no project file, in a folder with a quote."""
    folder = tmp_path_factory.mktemp("export") / "the depot's"
    folder.mkdir()
    with (folder / "log.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [[f"2024-03-{day:02} 10:00", label] for day in (1, 9, 20) for label in LABELS]
        csv.writer(file).writerows([["When", "subsystem"], *rows])
    assert railrel("run", folder / "log.csv", "--column", "failed_at=When") == 0
    return folder / "out"


def test_parquet_holds_every_table_as_it_is(results):
    assert railrel("export", results, "--format", "parquet") == 0
    with duckdb.connect(results / "reliability.duckdb", read_only=True) as database:
        for (table,) in database.execute("show tables").fetchall():
            exported = pl.read_parquet(results / "export" / f"{table}.parquet")
            assert exported.height == database.table(table).shape[0]
    assert set(pl.read_parquet(results / "export" / "failures.parquet")["subsystem"]) == set(LABELS)


def test_csv_cannot_start_a_formula_and_keeps_numbers(results):
    assert railrel("export", results, "--format", "csv") == 0
    path = results / "export" / "reliability_parameters.csv"
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["subsystem"] for row in rows} == {f"'{x}" for x in LABELS[:3]} | set(LABELS[3:])
    assert [float(row["mtbf"]) for row in rows] == pytest.approx([20 * 24 / 3] * len(LABELS))


def test_xlsx_holds_text_as_text_and_goes_on_past_a_full_sheet(results, monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 15)
    assert railrel("export", results, "--format", "xlsx") == 0
    workbook = openpyxl.load_workbook(results / "export" / "reliability.xlsx")
    cells = [*workbook["failures"]["A"][1:], *workbook["failures 2"]["A"][1:]]
    assert sorted(cell.value for cell in cells) == sorted(LABELS * 3)
    assert {cell.data_type for cell in cells} == {"s"}
    assert workbook.sheetnames[0] == "reliability_parameters"
    assert (workbook.active.title, workbook.active["C1"].value) == (
        "current_reliability",
        "current_mtbf",
    )


def test_tables_are_not_written_among_the_projects_own_logs(first_run, tmp_path, capsys):
    project = shutil.copytree(first_run, tmp_path / "project")
    # As if the logs' folder had been named export.
    (project / "exports").rename(project / "export")
    with duckdb.connect(project / "out" / "reliability.duckdb") as database:
        database.execute("update ingest_log set source_file = 'export/2022.csv'")
    assert railrel("export", project, "--format", "csv") == 1
    assert "own log 2022.csv" in capsys.readouterr().err
    assert [path.name for path in (project / "export").iterdir()] == ["2022.csv"]
    assert railrel("export", project / "out", "--format", "parquet") == 0


def test_a_folder_without_results_is_refused(tmp_path, capsys):
    assert railrel("export", tmp_path) == 1
    assert "holds no reliability.duckdb" in capsys.readouterr().err
