"""Every row is counted, and a bad one keeps its place, its rule and its text."""

import json

import pytest

from railrel.errors import InputError
from tests.ingest import exports
from tests.ingest.exports import column, described, notes, read, records

DIRTY = """Depot report

failed_at,asset,delay_minutes,restored_at,note
2024-01-05 10:00,a,5,,"two
lines"
2024-02-30,a,5,,
,a,5,,
#N/A,a,5,,

2024-01-06,a,five,,
2024-01-07,a,-5,,
2024-01-08,a,inf,,
2024-01-09 10:00,a,5,2024-01-09 09:00,
2024-01-10,a,5,,stuck, again
1900-01-01,a,5,,
2024-01-11 25:00,a,5,,
a line of nonsense
2024-01-12,a,5,,12" crack
Total,,45,,
"""


def test_bad_rows_keep_their_line_rule_and_text(tmp_path):
    run = read(tmp_path, DIRTY)
    assert records(run, "source_row, rule") == [
        (4, None),
        (6, "failed_at_unreadable"),
        (7, "failed_at_required"),
        (8, "failed_at_required"),
        (10, "delay_minutes_unreadable"),
        (11, "delay_minutes_in_range"),
        (12, "delay_minutes_unreadable"),
        (13, "restored_before_failure"),
        (14, "too_many_cells"),
        (15, "failed_at_implausible"),
        (16, "failed_at_unreadable"),
        (17, "failed_at_unreadable"),
        (18, None),
    ]
    raw = [text and json.loads(text) for text in column(run, "raw_record")]
    assert (raw[0], raw[1]["failed_at"], raw[8]["(left over)"]) == (None, "2024-02-30", " again")
    assert described(run, "title_rows, empty_rows, total_rows, rows_read") == [(1, 2, 1, 13)]


def test_bad_rows_of_a_life_table(tmp_path):
    text = "time,event,count,entry_age\n-1,1,1,\n5,2,1,\n5,,1,\n5,1,1.5,\n5,1,,\n5,1,1,6\n,1,1,\n"
    assert column(read(tmp_path, text), "rule") == [
        *("age_in_range", "event_unreadable", "event_unreadable", "count_unreadable"),
        *("count_required", "entry_after_age", "lifetime_required"),
    ]


@pytest.mark.parametrize(
    "causes",
    [
        ['"door stuck', "wheel", 'crack of 12"'],
        ['"door stuck', "wheel", "rail"],
        ['said "stop" twice', '"x" or y', '5" and 6"'],
    ],
)
def test_stray_quotes_swallow_no_rows(causes, tmp_path):
    lines = [f"2024-01-0{day},{cause},a{day}" for day, cause in enumerate(causes, 1)]
    run = read(tmp_path, "\n".join(["date,cause,asset", *lines]))
    assert records(run, "cause, asset") == [(c, f"a{day}") for day, c in enumerate(causes, 1)]


def test_a_year_far_from_a_busy_log_is_quarantined(tmp_path):
    days = [f"2024-01-{day:02}" for day in range(1, 30)]
    text = "\n".join(["date", "2042-01-01", "1970-01-01", "1402-01-01", *days])
    assert column(read(tmp_path, text), "rule")[:4] == [
        *("failed_at_implausible", "failed_at_implausible", "failed_at_unreadable", None)
    ]
    assert column(read(tmp_path, text, plausible_years=[1970, 2042]), "rule")[:2] == [None, None]


def test_rare_failures_over_decades_are_all_plausible(tmp_path):
    text = "date\n1975-01-01\n1991-05-05\n1992-05-05\n2020-01-01\n"
    assert column(read(tmp_path, text), "rule") == [None] * 4


def test_a_broken_json_line_is_one_bad_row(tmp_path):
    run = read(tmp_path, '{"date": "2024-01-05"}\n\n{"date": "2024-01-06"}\n{"date": "20')
    assert records(run, "source_row, rule") == [(1, None), (3, None), (4, "not_a_record")]


def test_exclude_rules(tmp_path):
    text = "date,code,Line No\n2024-01-05,eunt ,1\nnever,MU1,1\n2024-01-06,MU2,2\n2024-01-07,,3\n"
    rules = [
        {"reason": "no fault", "where": {"cause": ["EUNT", "EUXX"]}},
        {"where": {"cause": "MU*"}, "unless": {"line no": "2"}},
        {"where": {"cause": None}},
    ]
    run = read(tmp_path, text, {"exclude": rules})
    assert records(run, "excluded_by, rule") == [
        ("no fault", None),
        ("cause is MU*, line no is not 2", None),
        (None, None),
        ("cause is empty", None),
    ]
    assert "no row has 'EUXX'" in notes(run, "warning")
    with pytest.raises(InputError, match="Did you mean 'cause'"):
        read(tmp_path, text, {"exclude": {"where": {"caus": "x"}}})


def test_each_sheet_can_be_a_subsystem(tmp_path):
    sheets = {name: [["When", "id"], ["2024-01-05", 7]] for name in ("doors", "brakes", "other")}
    exports.save(tmp_path, {"log.xlsx": exports.as_xlsx(**sheets)})
    columns = {"failed_at": ["Datum", "when"], "record_id": None}
    sources = [
        {"path": "log.xlsx", "sheets": name, "subsystem": name.title(), "columns": columns}
        for name in ("doors", "brakes")
    ]
    run = exports.ingest(tmp_path, sources=sources)
    assert records(run, "source_sheet, subsystem, source_index, file_order, record_id") == [
        ("doors", "Doors", 0, 0, None),
        ("brakes", "Brakes", 1, 0, None),
    ]
    assert described(run, "sheets_skipped, rows_read") == [(["other"], 2)]


def test_a_folder_gives_its_logs_in_natural_order(tmp_path):
    log = "date\n2024-01-05\n"
    names = ("in/log-10.csv", "in/log-9.csv", "in/~$log.csv", "in/a.csv.part", "out/old.csv")
    side = {"in/codes.csv": "code,text\nA,b\n", "in/fleet.csv": "asset,in service\n1,2020-01-01"}
    exports.save(tmp_path / "a [1]=x", {**dict.fromkeys(names, log), **side})
    run = exports.ingest(tmp_path / "a [1]=x", sources=".", asset_register="in/fleet.csv")
    assert column(run, "source_file") == ["in/log-9.csv", "in/log-10.csv"]
    assert "in/codes.csv: skipped" in notes(run, "warning")


def test_a_header_alone_gives_no_records(tmp_path):
    run = read(tmp_path, "failed_at,asset,downtime\n")
    assert (records(run), described(run, "layout, rows_read")) == ([], [("dated_log", 0)])
