"""Files that a careless reader takes without complaint, and gets wrong."""

import io
from datetime import datetime

import openpyxl
import pytest

from railrel.errors import InputError
from tests.ingest.exports import column, described, ingest, notes, read, records, save


@pytest.mark.parametrize(
    "midnight",
    ["2024-01-15 00:00", "1/15/2024 0:00", "1/15/2024 12:00:00 AM", "2024-01-15T00:00:00.000Z"],
)
def test_midnight_in_the_date_does_not_hide_the_time_column(midnight, tmp_path):
    run = read(tmp_path, f"Date,Time\n{midnight},07:30\n", {"time_zone": "Asia/Tehran"})
    assert column(run, "failed_at") == [datetime(2024, 1, 15, 7, 30)]


def test_zone_abbreviations_count_only_where_they_are_unique(tmp_path):
    text = "date\n2024-01-05 10:00:00 CET\n2024-07-05 10:00 pm CEST\n2024-07-05 10:00 IST\n"
    assert records(read(tmp_path, text), "failed_at_utc, rule") == [
        (datetime(2024, 1, 5, 9), None),
        (datetime(2024, 7, 5, 20), None),
        (None, "failed_at_unreadable"),
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        ("Delay (mm:ss)", "75:30", 75.5),
        ("Delay (hh:mm:ss)", "1:30", 90),
        ("Delay (h.mm)", "1.3", 90),
        ("Delay (min)", '"1,200.5 min"', 1200.5),
        ("Delay (min)", "P1DT1H30M", 1530),
        ("Delay (s)", "90", 1.5),
    ],
)
def test_the_heading_says_what_a_duration_means(heading, cell, minutes, tmp_path):
    run = read(tmp_path, f"date,{heading}\n2024-01-05,{cell}\n")
    assert column(run, "delay_minutes") == [minutes]


def test_a_quarter_of_a_day_is_read_only_among_other_fractions(tmp_path):
    text = "date,time\n45306,0.25\n45306,7:30\n"
    assert column(read(tmp_path, text), "rule") == ["time_of_day_unreadable", None]
    assert column(read(tmp_path, text + "45306,0.3125"), "hour(failed_at)") == [6, 7, 7]


@pytest.mark.parametrize("text", ["Date,Duration\nweek 3,5", "Year,Month,Asset,Hours\n2024,1,a,5"])
def test_durations_beside_unreadable_dates_are_no_lifetimes(text, tmp_path):
    with pytest.raises(InputError, match="no column has the role failed_at"):
        read(tmp_path, text)


def test_a_row_whose_cells_may_be_shifted_is_refused(tmp_path):
    run = read(tmp_path, "asset,age,note\na,950,\na,1,200,\n,,,,\na,1300,\na,1400,x\n")
    assert column(run, "rule") == [None, "too_many_cells", None, None]
    run = read(tmp_path, "asset,age\na,950\na,1200,\na,1300\n")
    assert records(run, "age, rule") == [(950, None), (1200, None), (1300, None)]


def test_kilometre_posts_are_not_the_time_of_restoration(tmp_path):
    run = read(tmp_path, "Date,Start,End\n2024-01-05,12.10,12.30\n")
    assert records(run, "failed_at, downtime_hours") == [(datetime(2024, 1, 5), None)]


@pytest.mark.parametrize(
    "footer", ["Total hours,30", "Doors Total,30", "Mean life (h),15\nMax,20\nSt. dev,7.1"]
)
def test_a_summary_under_a_life_table_is_no_lifetime(footer, tmp_path):
    run = read(tmp_path, f"part,lifetime\nMean Well PSU,10\ndoor,20\n{footer}\n")
    assert column(run, "age") == [10, 20]


def test_a_total_is_found_by_a_label_on_its_right(tmp_path):
    assert column(read(tmp_path, "lifetime,note\n10,\n20,\n30,Total\n"), "age") == [10, 20]


def test_dated_rows_that_look_like_comments_or_totals_are_failures(tmp_path):
    assets = ["#A12", "MAX", "Total station", "Count"]
    text = "asset,date\n" + "".join(f"{asset},Jan 5 2024\n" for asset in assets)
    assert column(read(tmp_path, text), "asset") == assets


def test_an_outcome_that_is_not_known_is_no_failure(tmp_path):
    run = read(tmp_path, "time,status\n1,Failed\n2,Scrapped\n3,Sold\n4,Scrapped\n5,In service\n")
    assert column(run, "is_failure") == [True, None, None, None, False]


def test_ids_that_a_spreadsheet_rounded_join_no_rows(tmp_path):
    text = "record_id,date,wagon\n2.02401E+11,2024-01-05,3.18047E+11\n0,2024-01-06,'007\n"
    run = read(tmp_path, text)
    assert records(run, "record_id, asset") == [(None, None), (None, "007")]
    assert "rounded the asset to '3.18047E+11'" in notes(run, "warning")
    assert "rounded the record_id" in notes(run, "warning")


def test_merged_cells_fill_the_rows_beside_them_and_make_no_new_ones(tmp_path):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["date", "asset"], ["2024-01-05", "a"], [None, "b"], ["2024-01-06", "c"]):
        workbook.active.append(row)
    for cells in ("A2:A3", "A4:A5", "B4:B5"):
        workbook.active.merge_cells(cells)
    workbook.active["A6"], workbook.active["B6"] = "2024-01-07", "d"
    workbook.save(content)
    run = read(tmp_path, content.getvalue())
    assert records(run, "day(failed_at), asset") == [(5, "a"), (5, "b"), (6, "c"), (7, "d")]
    assert "share a merged cell with the row above: 1" in notes(run, "warning")


def test_an_archive_in_the_folder_is_not_passed_over_in_silence(tmp_path):
    save(tmp_path, {"in/2024.csv": "date\n2024-01-05\n", "in/2023.zip": b"PK", "in/a.pdf": "x"})
    run = ingest(tmp_path, sources="in")
    assert described(run, "source_file") == [("in/2024.csv",)]
    assert notes(run, "warning").startswith("in/2023.zip: not read")


@pytest.mark.parametrize(
    "heading", ["Freq,Censor,Time", "Number in State,State F or S,State End Time (hr)"]
)
def test_life_tables_as_statistics_programs_save_them(heading, tmp_path):
    run = read(tmp_path, f"{heading}\n2,F,10\n3,C,20")
    assert records(run, "unit_count, is_failure, age") == [(2, True, 10), (3, False, 20)]


def by_label(heading, times):
    return "\n".join([heading, *(f"{label},{time}" for label in "abc" for time in times)])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("time,suspended\n5,\n6,x", "if 'suspended' says otherwise"),
        ("time,status\n5,kapot\n6,kapot", "if 'status' says otherwise"),
        ("date,is_failure\n2024-01-05,1\n2024-01-06,0", "`exclude` such rows"),
        ("date,time\n2024-01-05,morning", "'morning', is not read as time_of_day"),
        ("date,time\n2024-01-04T23:00Z,07:30", "'07:30', is not read as time_of_day"),
        ("date,delay\n2024-01-05,>5", "'>5', is not read as delay_minutes"),
        ("asset,start date,failure time\na,2020-01-15,1200", "read as the time of day"),
        ("lifetime (1000 km)\n5", "without that factor"),
        ("lifetime\n11\n25\n31\n40\n107", "row 6: '107' is the sum"),
        ("date\n2024-01-05\n2094-01-05", "dated 2094, in the future"),
        (by_label("system,time", (10, 25, 70)), "if 'system' names repaired units"),
        ("system,time\n1,10\n1,30\n2,20", "if 'system' names repaired units"),
        ("time,censor\n5,1\n6,0", "if 'censor' says otherwise"),
        ("date,downtime,unit\n2024-01-05,2,H\n2024-01-06,30,MIN", "whatever 'unit' says"),
        (by_label("asset,time", (10, 70, 25)), "rises and falls"),
    ],
)
def test_what_may_mean_something_else_is_warned_of(text, warning, tmp_path):
    assert warning in notes(read(tmp_path, text), "warning")


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Status,Delay (min)\n2024-01-05 07:30,07:30,Open,5\n2024-01-06 8:15,08:15,Done,0",
        by_label("asset,time", (70, 25, 10)),
        by_label("system,time", (10, 70, 25)),
    ],
)
def test_a_plain_file_gets_no_warning(text, tmp_path):
    assert notes(read(tmp_path, text), "warning") == ""
