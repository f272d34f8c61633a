"""A bad file or setting is refused with its place, its cause and a remedy."""

import gzip
import io
import re
import zipfile

import openpyxl
import pytest

from railrel.errors import InputError
from tests.ingest.exports import as_csv, as_ods, as_parquet, as_xlsx, ingest, read, table

CLEAN = as_csv(table())


def zipped():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("log.csv", CLEAN)
    return content.getvalue()


def with_far_cell():
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"], workbook.active["XFD1048576"] = "date", "x"
    workbook.save(content)
    return content.getvalue()


def ods_with_far_cell():
    far = b"""<table:table-row table:number-rows-repeated="1000000"><table:table-cell/>
        </table:table-row><table:table-row><table:table-cell table:number-columns-repeated="1000"/>
        <table:table-cell office:value-type="float" office:value="1"/></table:table-row>"""
    content, end = io.BytesIO(), b"</table:table>"
    with zipfile.ZipFile(io.BytesIO(as_ods(table()))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(end, re.sub(rb"\n +", b"", far) + end))
    return content.getvalue()


def renamed_sheet():
    return as_xlsx(old=table(), new=table(header=["Wanneer", "asset", "subsystem", "downtime"]))


FILES = {
    "is empty": lambda: "\n\n",
    "row 1: no column has the role failed_at.*'failed_at=Wanneer'.*Wanneer, Duration": lambda: (
        "Wanneer,Duration\n2024-01-05,3\n"
    ),
    "no column has the role asset.*Tag, age": lambda: "Tag,age\na,5\n",
    "'Date' holds values such as 'Q1'": lambda: "Date,asset\nQ1,a\n",
    "sheet 'new', row 1: no column has the role failed_at": renamed_sheet,
    "row 7: a second header": lambda: CLEAN + "asset,failed_at,subsystem,downtime\n",
    "line 7: the text is not utf-8": lambda: CLEAN.encode() + "2025-12-01,é".encode("cp1252"),
    "gzip file is cut short": lambda: gzip.compress(CLEAN.encode())[:-20],
    "damaged, cut short or no workbook": lambda: as_xlsx(log=table())[:-200],
    "not a readable Parquet file": lambda: as_parquet(table())[:-20],
    "line 1, column 23: is not valid JSON": lambda: '[{"date": "2024-01-05"',
    "is a zip archive": zipped,
    "is a web page": lambda: "<html><table><tr><td>date",
    "not in a format": lambda: bytes(range(256)),
    "line 7: the line is over the limit": lambda: CLEAN + "x" * 1_000_001,
    "columns is over the limit": lambda: "date" + ",x" * 2_000,
    "1,048,576 rows by 16,384 columns is over": with_far_cell,
    "a sheet is over the limit": ods_with_far_cell,
    "nesting is over the limit": lambda: "[" * 100_000,
    "limit of 32 levels": lambda: "[" + '{"a":' * 40 + "1" + "}" * 40 + "]",
    "gives ages in hours and km": lambda: "lifetime (km),entry_age (h)\n",
}


@pytest.mark.parametrize("message", FILES)
def test_bad_file(message, tmp_path):
    with pytest.raises(InputError, match=message) as refusal:
        read(tmp_path, FILES[message]())
    assert refusal.value.place.startswith("log.csv")


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_FILE_BYTES", CLEAN),
        ("MAX_WHOLE_FILE_BYTES", as_xlsx(log=table())),
        ("MAX_UNPACKED_WORKBOOK_BYTES", as_xlsx(log=table())),
        ("FREELY_UNPACKED_BYTES", gzip.compress(b"date\n" + b"\n" * 500_000)),
    ],
    ids=["file", "whole file", "unpacked workbook", "gzip"],
)
def test_size_limits(limit, content, tmp_path, monkeypatch):
    monkeypatch.setattr(f"railrel.ingest.limits.{limit}", 100)
    with pytest.raises(InputError, match="over the limit"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ({"columns": {"asset": "aset"}}, "no column 'aset' for the role asset.*mean 'asset'"),
        ({"columns": {"faild_at": "x"}}, "'faild_at' is not a role.*mean 'failed_at'"),
        ({"columns": {"age": "asset", "downtime": "downtime"}}, "no layout has all"),
        ({"sheets": "lg"}, "no sheet 'lg'.*mean 'log'"),
        ({"header_row": 50}, "no column names in row 50"),
        ({"path": "lgo.csv"}, "no export matches 'lgo.csv'.*mean 'log.csv'"),
        ({"encoding": "hex"}, "not an encoding"),
        ({"separator": ";;"}, "not a separator"),
        ({"time_zone": "Tehran"}, "Asia/Tehran"),
        ({"time_zone": "UTC"}, "the project has none"),
    ],
)
def test_bad_setting(source, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(tmp_path, as_xlsx(log=table()), **source)


def test_a_file_is_read_by_one_source_only(tmp_path):
    (tmp_path / "log.csv").write_text(CLEAN)
    with pytest.raises(InputError, match="already read by source 1"):
        ingest(tmp_path, sources=["log.csv", "*.csv"])
