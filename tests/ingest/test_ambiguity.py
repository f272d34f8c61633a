"""What can be read in two ways is refused with the setting that decides it, which then does."""

from datetime import datetime

import pytest

from railrel.errors import InputError
from railrel.notation.dates import parse_date
from tests.ingest import exports
from tests.ingest.exports import column, ingest, notes, read, records, save


@pytest.mark.parametrize(
    ("text", "row", "setting", "field", "expected"),
    [
        (
            "date\n01/01/2024\n01/02/2024",
            3,
            {"date_order": "month_first"},
            "failed_at",
            "2024-01-02",
        ),
        (
            "date\n13/02/2024\n14/02/2024\n02/15/2024",
            4,
            {"date_order": "day_first"},
            "rule",
            "failed_at_unreadable",
        ),
        ("date\n24/03/14\n24/03/15", 2, {"date_order": "year_first"}, "failed_at", "2024-03-15"),
        (
            "date\n98/12/29",
            2,
            {"date_order": "year_first", "calendar": "jalali"},
            "failed_at",
            "2020-03-19",
        ),
        ("تاریخ\n29/12/98", 2, {"calendar": "jalali"}, "failed_at", "2020-03-19"),
        ("lifetime;event\n1.234;1", 2, {"decimal_mark": "comma"}, "age", "1234.0"),
        ('lifetime,event\n"1,234",1', 2, {"decimal_mark": "comma"}, "age", "1.234"),
        ("lifetime\t\n1.5\t\n2,5\t\n1.234\t", 4, {"decimal_mark": "point"}, "age", "1.234"),
    ],
)
def test_the_message_names_row_and_setting(text, row, setting, field, expected, tmp_path):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, text)
    assert refusal.value.place == f"log.csv, row {row}"
    assert all(name in refusal.value.remedy for name in setting)
    assert str(column(read(tmp_path, text, **setting), field)[-1]).startswith(expected)


def test_one_late_row_decides_the_order_of_all_blocks(tmp_path, monkeypatch):
    monkeypatch.setattr("railrel.ingest.formats.sheets.BLOCK_CELLS", 2)
    rows = [["date"], ["01/02/2024"], ["03/04/2024"], ["05/06/2024"], ["06/13/2024"]]
    run = read(tmp_path, exports.as_json(rows))
    assert [at.month for at in column(run, "failed_at")] == [1, 3, 5, 6]


def test_a_file_with_proof_of_its_own_keeps_its_order(tmp_path):
    save(
        tmp_path, {"a.csv": "date\n01/02/2024\n13/02/2024", "b.csv": "date\n01/02/2024\n1/13/2024"}
    )
    assert [at.month for at in column(ingest(tmp_path, sources="."), "failed_at")] == [2, 2, 1, 1]
    save(tmp_path, {"c.csv": "date\n01/02/2024"})
    with pytest.raises(InputError, match=r"c\.csv, row 2"):
        ingest(tmp_path, sources=".")


def test_the_column_name_can_state_the_order(tmp_path):
    run = read(tmp_path, "Date (MM/DD/YYYY)\n01/02/2024\n")
    assert column(run, "failed_at") == [datetime(2024, 1, 2)]


def test_a_stored_number_is_not_taken_for_thousands(tmp_path):
    run = read(tmp_path, exports.as_xlsx(log=[["lifetime"], [1.234], ["2,5"], ["1.234"], [1e-12]]))
    assert column(run, "age") == [1.234, 2.5, 1234, 1e-12]


def test_grouped_whole_numbers_are_read_with_a_note(tmp_path):
    run = read(tmp_path, 'lifetime,event\n950,1\n"1,200",1\n')
    assert column(run, "age") == [950, 1200]
    assert "decimal_mark" in notes(run, "assumption")


def test_f_beside_t_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"log\.csv, column 'event'.*false or failed"):
        read(tmp_path, "time,event\n1,F\n2,F\n3,T\n")


def test_times_with_and_without_offsets_need_the_time_zone(tmp_path):
    text = "date\n2024-07-01T10:00Z\n2024-07-01 12:00\n"
    with pytest.raises(InputError, match="time_zone"):
        read(tmp_path, text)
    run = read(tmp_path, text, {"time_zone": "Europe/Paris"})
    moments = records(run, "failed_at, failed_at_utc")
    assert moments == [(datetime(2024, 7, 1, 12), datetime(2024, 7, 1, 10))] * 2


def test_downtime_is_elapsed_time_across_clock_changes(tmp_path):
    text = """failed_at,restored_at
        2024-03-31 01:30,2024-03-31 03:30
        2024-03-31 02:30,2024-03-31 04:00
        2024-10-27 02:50,2024-10-27 02:20
        2024-06-01 23:30,00:15
        2024-06-01 10:00,9999-12-31 00:00
        2024-06-01 10:00,2024-06-01"""
    run = read(tmp_path, text, {"time_zone": "Europe/Amsterdam"})
    assert records(run, "downtime_hours, rule") == [
        (h, None) for h in (1, 0.5, 0.5, 0.75, None, None)
    ]


def test_a_source_on_another_clock_moves_times_but_not_plain_dates(tmp_path):
    text = "date\n2024-01-05 22:00\n2024-01-05\n"
    run = read(tmp_path, text, {"time_zone": "Asia/Tehran"}, time_zone="UTC")
    assert records(run, "failed_at, has_time_of_day") == [
        (datetime(2024, 1, 6, 1, 30), True),
        (datetime(2024, 1, 5), False),
    ]


def test_midnight_throughout_is_no_time_of_day(tmp_path):
    text = "date\n2024-01-05 00:00:00\n2024-01-06 00:00:00\n"
    assert column(read(tmp_path, text), "has_time_of_day") == [False, False]
    assert column(read(tmp_path, text + "2024-01-07 08:00"), "has_time_of_day") == [True] * 3


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("date,reported\n2024-01-05,2024-01-09", "taken from 'date', not from 'reported'"),
        ("time,broke\n5,x\n6,o", "if 'broke' says otherwise"),
        ("date,count\n2024-01-05,3", "each row counts once"),
        ("date,system\n2024-01-05,Doors\n2024-01-06,Doors.", "'Doors' and 'Doors.'"),
        ("start,end,downtime\n2024-01-05 10:00,11:00,60", "set `downtime_unit`"),
        ("date,asset\n2024-01-05,007\n2024-01-06,7", "007 and 7"),
        ("date,asset,cause\n2024-01-05,a\n2024-01-06,b,c", "log.csv, row 2"),
        (
            exports.as_xlsx(
                log=[["date"], *([datetime(2024, m, 1)] for m in range(1, 8)), ["13/01/2024"]]
            ),
            "swapped day and month",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "workbook",
)
def test_what_may_be_wrong_is_warned_of(content, warning, tmp_path):
    assert warning in notes(read(tmp_path, content), "warning")


@pytest.mark.parametrize(
    "text",
    ["2024-03-20", "1403/01/01", "۱۴۰۳/۱/۱", "20 March 2024", "1 فروردین 1403", "20/03/2024"],
)
def test_dates_in_settings(text):
    assert parse_date(text) == datetime(2024, 3, 20)
    assert parse_date(f"{text} 7:30") == datetime(2024, 3, 20, 7, 30)


@pytest.mark.parametrize("text", ["01/02/2024", "24-03-20", "1402/12/30", "2024-03-20 25:00", ""])
def test_unclear_dates_in_settings_are_refused(text):
    with pytest.raises(ValueError, match="year first"):
        parse_date(text)
