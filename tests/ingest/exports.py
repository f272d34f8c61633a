"""One small log, the many ways of saving it, and the records that come back."""

import csv
import io
import json
from datetime import datetime

import polars as pl

from railrel.project.settings import project_from
from railrel.steps.ingest.records import STAGE
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse

HEADER = ["failed_at", "asset", "subsystem", "downtime"]
ROWS = [
    [datetime(2024, 1, 5, 7, 30), "007", "Doors", 1.5],
    [datetime(2024, 2, 13, 0, 15), "T 12", "Caténaire", 0.25],
    [datetime(2024, 3, 1, 12, 0), "007", "Doors", 1234.5],
    [datetime(2024, 3, 20, 23, 45), None, "Brakes, rear", None],
    [datetime(2025, 11, 2, 18, 5), "T 12", "Doors", 2.0],
]
VALUES = "failed_at, asset, subsystem, downtime_hours"
EXPECTED = [tuple(row) for row in ROWS]


def table(date="{:%Y-%m-%d %H:%M}".format, number=str, header=HEADER):
    rows = [
        [date(at), asset or "", subsystem, "" if hours is None else number(hours)]
        for at, asset, subsystem, hours in ROWS
    ]
    return [header, *rows]


def as_csv(rows, separator=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **{"lineterminator": "\n", **options}).writerows(rows)
    return text.getvalue()


def as_xlsx(**sheets):
    import xlsxwriter

    content = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}
    with xlsxwriter.Workbook(content, options) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def as_xls(rows):
    import xlwt

    workbook, content = xlwt.Workbook(), io.BytesIO()
    sheet, dated = workbook.add_sheet("log"), xlwt.easyxf(num_format_str="D-MMM-YY h:mm")
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, *[dated] * isinstance(value, datetime))
    workbook.save(content)
    return content.getvalue()


def as_ods(rows):
    import pandas as pd

    content = io.BytesIO()
    pd.DataFrame(rows).to_excel(content, engine="odf", header=False, index=False)
    return content.getvalue()


def as_parquet(rows):
    content = io.BytesIO()
    pl.DataFrame(rows[1:], rows[0], orient="row").write_parquet(content)
    return content.getvalue()


def as_objects(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def as_json(rows):
    return json.dumps(as_objects(rows), default=str, indent=1)


def as_json_lines(rows):
    return "".join(json.dumps(each, default=str) + "\n" for each in as_objects(rows))


def save(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())


def ingest(folder, mapper=map, **settings):
    project = project_from(settings, folder, folder / "out")
    run = Run(project, Warehouse.create(), folder / "out" / ".cache", map=mapper)
    STAGE.build(run)
    assert all(check.evaluate(run).passed for check in STAGE.checks)
    return run


def read(folder, content, project=None, **source):
    """One export. It is named .csv whatever it holds: the content must decide."""
    save(folder, {"log.csv": content})
    return ingest(folder, sources={"path": "log.csv", **source}, **(project or {}))


def records(run, columns=VALUES):
    return run.warehouse.query(f"select {columns} from records order by record_number").rows()


def column(run, name):
    return [value for (value,) in records(run, name)]


def described(run, columns):
    return run.warehouse.query(f"select {columns} from source_files order by file_order").rows()


def notes(run, level):
    return " ".join(note["message"] for note in run.notes if note["level"] == level)
