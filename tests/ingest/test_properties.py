"""Seeded: format, encoding, row order and splitting into files never change the records."""

import csv
import gzip
import io
import random
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railrel.ingest.formats.csv_files import TextBlock
from railrel.ingest.formats.csv_quotes import whole_records
from tests.ingest import exports

QUICK = settings(derandomize=True, deadline=None, database=None, max_examples=100)
CELLS = st.text('ab1 ,;"\né', max_size=5)
HEADER = ["failed_at", "asset", "cause", "note"]


def random_rows(chance):
    def moment():
        return datetime(2023, 1, 1) + timedelta(seconds=chance.randrange(60_000_000))

    assets, causes = ["007", "12", "T 1", None], ["Türen", "a, b", 'rail 5"', "x;y|z"]
    notes = ["one\ntwo", "déjà vu", None, "3.25"]
    return [[moment(), *map(chance.choice, (assets, causes, notes))] for _ in range(60)]


def saved_somehow(chance, rows, date_form):
    order = chance.sample(range(len(HEADER)), len(HEADER))
    typed = [[row[index] for index in order] for row in [HEADER, *rows]]
    if chance.random() < 0.4:
        writers = [exports.as_parquet, exports.as_json, exports.as_json_lines, exports.as_xls]
        return chance.choice([*writers, lambda rows: exports.as_xlsx(log=rows)])(typed)
    texts = [[f"{c:{date_form}}" if isinstance(c, datetime) else c for c in row] for row in typed]
    text = exports.as_csv(
        texts, chance.choice(",;\t|"), lineterminator=chance.choice(["\n", "\r\n"])
    )
    content = text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
    return gzip.compress(content) if chance.random() < 0.3 else content


@pytest.mark.parametrize("seed", range(6))
def test_saving_differently_changes_no_record(seed, tmp_path, monkeypatch):
    chance = random.Random(seed)
    rows = random_rows(chance)
    fields = "failed_at, asset, cause, has_time_of_day, rule, content_hash"
    clean = exports.records(exports.read(tmp_path, exports.as_csv([HEADER, *rows])), fields)
    assert [record[:3] for record in clean] == [tuple(row[:3]) for row in rows]
    chance.shuffle(rows)
    cuts = [0, *sorted(chance.sample(range(1, len(rows)), 2)), len(rows)]
    date_form = chance.choice(["%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%Y-%m-%dT%H:%M:%S"])
    for number in range(3):
        part = rows[cuts[number] : cuts[number + 1]]
        exports.save(tmp_path, {f"in/{number}.csv": saved_somehow(chance, part, date_form)})
    monkeypatch.setattr("railrel.ingest.formats.csv_files.BLOCK_BYTES", 501)
    monkeypatch.setattr("railrel.ingest.limits.MAX_LINE_BYTES", 200)
    assert sorted(exports.records(exports.ingest(tmp_path, sources="in"), fields)) == sorted(clean)


@QUICK
@given(st.lists(st.lists(CELLS, min_size=3, max_size=3), max_size=6), st.integers(0, 30))
def test_blocks_split_as_the_csv_module_does(rows, keep):
    rows = [[f"r{number}", *row] for number, row in enumerate(rows)]
    text = exports.as_csv(rows).encode()
    first, rest = whole_records(text, b",", 0, min(keep, len(text)))
    second, nothing = whole_records(rest, b",", 0, 0)
    cells = TextBlock(first + second, ",", 4, 1, has_header=False)()
    assert (cells.frame.fill_null("").rows(), nothing) == ([tuple(row) for row in rows], b"")
    reader = csv.reader(io.StringIO(text.decode()))
    assert cells.row_numbers.to_list() == [1, *(reader.line_num + 1 for _ in reader)][:-1]


@QUICK
@given(st.text('a1 ,"\n', max_size=40))
def test_mending_any_text_keeps_its_lines_and_letters(text):
    mended, rest = whole_records(f"{text}\n".encode(), b",", 3, 0)
    assert rest == b""
    assert mended.translate(None, b'" ') == f"{text}\n".encode().translate(None, b'" ')
    strict = list(csv.reader(io.StringIO(mended.decode()), strict=True))
    assert TextBlock(mended, ",", 3, 1, has_header=False)().frame.height == len(strict)
