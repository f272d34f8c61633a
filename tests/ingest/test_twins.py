"""Each form in which people save a log gives the records of its clean twin."""

import csv
import gzip
import json
from datetime import datetime, timedelta

import jdatetime
import pytest

from tests.ingest import exports
from tests.ingest.exports import EXPECTED, HEADER, ROWS, as_csv, column, read, records, table

CLEAN = as_csv(table())
TYPED = [HEADER, *ROWS]
PERSIAN_DIGITS = str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹٫")
ARABIC_DIGITS = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")


def dates(pattern):
    return as_csv(table(date=lambda at: at.strftime(pattern)))


def jalali(at):
    return jdatetime.datetime.fromgregorian(datetime=at).strftime("%Y/%m/%d %H:%M")


def serial(at):
    return f"{(at - datetime(1899, 12, 30)) / timedelta(days=1):.8f}"


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def with_time_column(pattern):
    rows = [[*row[0].split("|"), *row[1:]] for row in table(date=lambda at: at.strftime(pattern))]
    return as_csv([["Date", "Time", *HEADER[1:]], *rows[1:]])


FORMS = {
    "semicolons and decimal commas": lambda: as_csv(table(number=german), ";"),
    "tabs in UTF-16": lambda: as_csv(table(), "\t", lineterminator="\r\n").encode("utf-16"),
    "pipes in UTF-16 without a mark": lambda: as_csv(table(), "|").encode("utf-16-be"),
    "spaces": lambda: as_csv(table(), " "),
    "Persian semicolons": lambda: as_csv(table(), "؛"),
    "pasted in a code block": lambda: f"```csv\n{CLEAN}```\n",
    "a row of dashes for units": lambda: CLEAN.replace("\n", "\n,,,-\n", 1),
    "ids kept as text for a spreadsheet": lambda: CLEAN.replace("007", '="007"'),
    "units in the cells": lambda: as_csv(table(number="{:,} h".format)),
    "line breaks in cells": lambda: CLEAN.replace("Brakes, rear", "Brakes,\r\nrear"),
    "a repeated column": lambda: as_csv([[*row, "subsystem" * (row is HEADER)] for row in table()]),
    "declared separator": lambda: "sep=~\n" + as_csv(table(), "~"),
    "mark and all quoted": lambda: as_csv(table(), quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "cp1252 with old Mac line ends": lambda: CLEAN.replace("\n", "\r").encode("cp1252"),
    "UTF-8 once opened as cp1252": lambda: CLEAN.encode().decode("cp1252"),
    "gzip": lambda: gzip.compress(CLEAN.encode()),
    "xlsx": lambda: exports.as_xlsx(log=TYPED),
    "xls": lambda: exports.as_xls(TYPED),
    "ods": lambda: exports.as_ods(TYPED),
    "parquet": lambda: exports.as_parquet(TYPED),
    "json": lambda: exports.as_json(TYPED),
    "json in an envelope": lambda: f'{{"n": 5, "result": {{"rows": {exports.as_json(TYPED)}}}}}',
    "json by column": lambda: json.dumps({n: c for n, *c in zip(*table(), strict=True)}),
    "packed json lines": lambda: gzip.compress(exports.as_json_lines(TYPED).encode()),
    "titles, comments and totals": lambda: (
        "Failure log\nDate:,2025-12-01\n\n"
        + CLEAN.replace("\n2024-03", "\n,,,\n# checked, by depot\n2024-03", 1)
        + 'Total,,,"1,238"\n\nPrinted on 1 December 2025\n'
    ),
    "header repeated on each page": lambda: as_csv([*table()[:3], HEADER, *table()[3:]]),
    "separator after each row": lambda: CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1),
    "row numbers and unnamed columns": lambda: as_csv(
        [[number or "", *row, "", ""] for number, row in enumerate(table())]
    ),
    "spaces around cells": lambda: "\n".join(
        ", ".join(f'"{cell}" ' for cell in row) for row in table()
    ),
    "synonyms in another order": lambda: as_csv(
        [
            row[::-1]
            for row in table(header=["Failure Date", "VEHICLE #", "Sub-System", "Outage (h)"])
        ]
    ),
    "a sheet a year beside a summary": lambda: exports.as_xlsx(
        summary=[["Date", "Failures"], [datetime(2024, 1, 1), 4]],
        y2024=[["Log of 2024"], [], *TYPED[:5], ["Total", None, None, 1236.25]],
        y2025=[["Downtime", "System", "Unit", "Date"], ROWS[4][::-1]],
        empty=[],
    ),
    "day first": lambda: dates("%d/%m/%Y %H:%M:%S"),
    "month first with am and pm": lambda: dates("%m/%d/%Y %I:%M %p"),
    "two-digit years": lambda: dates("%d.%m.%y %H.%M"),
    "month names": lambda: dates("%d-%b-%y %H:%M"),
    "weekdays and month names": lambda: dates("%A, %B %d, %Y at %H:%M"),
    "as Oracle writes them": lambda: dates("%d-%b-%y %I.%M.%S.000000 %p"),
    "compact": lambda: dates("%Y%m%dT%H%M%S"),
    "time before date": lambda: dates("%H:%M %Y/%m/%d"),
    "offsets": lambda: as_csv(
        table(date=lambda at: f"{at + timedelta(hours=3.5):%Y-%m-%dT%H:%M:%S}.000+03:30")
    ),
    "Unix milliseconds": lambda: as_csv(
        table(date=lambda at: (at - datetime(1970, 1, 1)) // timedelta(milliseconds=1))
    ),
    "Excel serials": lambda: as_csv(table(date=serial)),
    "time column": lambda: with_time_column("%Y-%m-%d 00:00:00|%H:%M"),
    "time column without colons": lambda: with_time_column("%d %b %Y|%H%M"),
    "Jalali with Persian digits and headers": lambda: as_csv(
        table(
            lambda at: jalali(at).translate(PERSIAN_DIGITS),
            lambda hours: str(hours).translate(PERSIAN_DIGITS),
            ["تاريخ خرابي", "كد تجهیز", "زیر‌سیستم", "مدت توقف (ساعت)"],
        )
    ),
    "Arabic digits": lambda: CLEAN.translate(ARABIC_DIGITS),
    "thousands separators": lambda: as_csv(table(number="{:,}".format)),
    "thousands by spaces": lambda: as_csv(table(number=lambda h: german(h).replace(".", "\u202f"))),
    "hours and minutes": lambda: as_csv(table(number=lambda h: f"{int(h)}:{h % 1 * 60:02.0f}")),
    "minutes by the header": lambda: as_csv(
        table(number=lambda hours: hours * 60, header=[*HEADER[:3], "downtime_min"])
    ),
    "a row of units": lambda: as_csv(
        [HEADER, ["", "-", "", "[min]"], *table(number=lambda hours: hours * 60)[1:]]
    ),
    "placeholders": lambda: CLEAN.replace(',,"Brakes, rear",', ',0,"Brakes, rear",n/a'),
    "labels in other cases and spacing": lambda: CLEAN.replace("Doors,2", " DOORS ,2").replace(
        "T 12,C", "t12,C"
    ),
}


@pytest.fixture(scope="module")
def clean_hashes(tmp_path_factory):
    run = read(tmp_path_factory.mktemp("clean"), CLEAN)
    assert records(run) == EXPECTED
    hashes = column(run, "content_hash")
    assert len(set(hashes)) == len(ROWS)
    return hashes


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_records_of_its_clean_twin(form, tmp_path, clean_hashes):
    run = read(tmp_path, FORMS[form]())
    assert records(run, "rule, detail") == [(None, None)] * len(ROWS)
    assert records(run) == EXPECTED
    assert column(run, "content_hash") == clean_hashes


def test_cp1256_and_both_forms_of_yeh_and_kaf_are_one_label(tmp_path):
    arabic = "تاريخ,زيرسيستم\n1402/12/29,سيگنال الكتريكي\n".encode("cp1256")
    exports.save(
        tmp_path, {"a.csv": arabic, "b.csv": "تاریخ,سامانه\n30 اسفند 1403,سیگنال الکتریکی"}
    )
    run = exports.ingest(tmp_path, sources="*.csv")
    assert records(run, "failed_at, subsystem") == [
        (datetime(2024, 3, 19), "سیگنال الکتریکی"),
        (datetime(2025, 3, 20), "سیگنال الکتریکی"),
    ]
    assert "a.csv: not UTF-8, and read as cp1256" in exports.notes(run, "assumption")


def test_another_code_page_is_not_taken_for_persian(tmp_path):
    causes = ["Отказ тормозной системы", "Неисправность дверей вагона", "Повреждение сети"]
    text = as_csv([["date", "cause"], *(["2024-01-05", cause] for cause in causes)])
    assert column(read(tmp_path, text.encode("cp1251")), "cause") == causes


def test_words_in_the_data_do_not_make_it_the_header(tmp_path):
    run = read(tmp_path, "Fault\nDate,Wat,Wie\n2024-01-05,Train,Fault\n2024-01-06,Unit,System\n")
    assert column(run, "source_row") == [3, 4]


def test_columns_without_a_role_hash_alike_in_any_form(tmp_path):
    files = {
        "a.csv": "date,note,cost,closed\n2024-01-05,Door  stuck,1.50,2024-02-13\n2024-01-05,x,2,\n",
        "b.csv": 'No;date;fee;shut;remark\n9;2024-01-05;1,5;13/02/2024;"door\nstuck"\n',
    }
    exports.save(tmp_path, files)
    first, other, twin = column(exports.ingest(tmp_path, sources="."), "content_hash")
    assert first == twin != other


@pytest.mark.parametrize(
    "text",
    [
        "time,event,count\n10,1,1\n20,0,3\n",
        "Lifetime;Status;Qty\n10;F;1\n20;S;3\nTotal;;4\n",
        "time to failure (h),censored,n\n10,no,1\n20,TRUE,3.0\n",
    ],
)
def test_life_tables(text, tmp_path):
    assert records(read(tmp_path, text), "layout, age, is_failure, unit_count") == [
        ("life_table", 10, True, 1),
        ("life_table", 20, False, 3),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "asset,time,event\n0,45000,1\n0,46000,0\n",
        "asset,date,time,event\n0.0,2024-01-05,45000,1\n0.0,2024-02-05,46000,0\n",
        "id,time,status\n0,45000,yes\n0,46000,no\n",
        "Unit,Age (km),Event,Date\n0,45 000,1,2024-01-05\n0,46 000,0,2024-02-05\nTotal,91 000,1,\n",
    ],
)
def test_age_logs(text, tmp_path):
    assert records(read(tmp_path, text), "layout, asset, age, is_failure") == [
        ("age_log", "0", 45000, True),
        ("age_log", "0", 46000, False),
    ]
