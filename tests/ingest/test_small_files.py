"""Small files are typed together and stored together, and each comes out as it would alone."""

import random

import polars as pl
import pytest

from railrel.errors import InputError
from railrel.ingest.parsing import Parser
from railrel.project.settings import project_from
from tests.ingest.exports import as_csv, as_json, column, described, ingest, records, save

# A file takes one style for each column, and its cells from that style.
DATED = {
    "id": (["1", "2", "03", "0", "+4"], ["7", "8.0", "n/a", "1.2E+11", "0"]),
    "date": (
        ["2024-01-05 07:30", "2024-02-13 00:00", "2024-03-01T12:00Z"],
        ["01/02/2024", "13/02/2024", "05/05/2024 00:00"],
        ["01/02/24", "02/13/24", "24/03/01", "۰۳/۰۲/۰۱"],
        ["07:30 01/02/2024", "01/02/2024", "1/2/2024 7:3x"],
    ),
    "time": (["0.25", "07:30", ""], ["0.25", "0.3125"], ["00:00"]),
    "asset": (["a", "B", "0", "n/a"], ["1.5E+10", "12.0", "#3"]),
    "downtime": (["1", "20", ""], ["1.5", "1,234", "950", "1,200"], ["1:30", "-2", "1.200", "x"]),
    "meter": (["1", "2"], ["$5", "$6"], ["$5", "€6"]),
    "cause": (["Test", "door"], ["brake"]),
}
LIVES = {"lifetime": (["10", "20", "30", "60"], ["1.5", ""]), "cause": DATED["cause"]}


def random_file(chance, styles):
    # Most files share most styles, or none would be typed together.
    pools = [chance.choice([*each, *each[:1] * 4]) for each in styles.values()]
    rows = [[chance.choice(pool) for pool in pools] for _ in range(chance.choice([0, 4, 4, 9]))]
    if rows and chance.random() < 0.1:
        return as_json([list(styles), *rows])
    for other in ([], ["Total"], ["# note"], list(styles), ["3 rows selected"]):
        if chance.random() < 0.15:
            rows.insert(chance.choice([len(rows), len(rows) // 2]), other)
    if len(rows) > 3 and chance.random() < 0.3:
        rows[1] = chance.choice([rows[1][:-1], [*rows[1], "extra"], [*rows[1], ""]])
    title = [["Faults"]] * (chance.random() < 0.2)
    return as_csv([*title, list(styles), *rows], chance.choice(",,,;"))


def rows_of(part):
    return pl.read_parquet(part.pack.records).filter(part=part.position).drop("part").rows()


@pytest.mark.parametrize(("styles", "count"), [(DATED, 60), (LIVES, 20)])
def test_files_that_are_typed_together_come_out_as_they_do_alone(styles, count, tmp_path):
    chance, joined = random.Random(count), []

    def comparing(function, batches):
        for jobs in batches:
            parts = function(jobs)
            for job, part in zip(jobs, parts, strict=True):
                (alone,) = function([job])
                assert rows_of(part) == rows_of(alone), job.file_name
                for name in ("row_counts", "evidence", "conventions"):
                    assert getattr(part, name) == getattr(alone, name), job.file_name
                joined.append(part.pack.part_count > 1)
            yield parts

    save(tmp_path, {f"in/{number}.csv": random_file(chance, styles) for number in range(count)})
    source = {"path": "in", "columns": {"failed_at": "date", "record_id": "id"}}
    settings = {
        "sources": source if styles is DATED else "in",
        "exclude": [{"reason": "tests", "where": {"cause": "test"}}],
    }
    Parser(project_from(settings, tmp_path, tmp_path / "out"), tmp_path, comparing).read_all()
    assert sum(joined) > count / 4


def day(number, asset="x"):
    return f"date,asset\n2024-01-{number:02},{asset}\n2024-01-{number:02},y\n"


def test_the_first_file_at_fault_is_named_with_its_own_row(tmp_path):
    files = {f"in/{number}.csv": day(number) for number in range(1, 9)}
    for number in (6, 7):
        files[f"in/{number}.csv"] += "asset,date\n"
    files["in/8.csv"] = "<html>"
    save(tmp_path, files)
    with pytest.raises(InputError, match=r"in/6\.csv, row 4: a second header"):
        ingest(tmp_path, sources="in")


def test_daily_files_stay_in_few_packs_as_they_come_and_go(tmp_path, monkeypatch):
    monkeypatch.setattr("railrel.ingest.cache._MOST_JOINED_ROWS", 6)
    files = {f"in/{number}.csv": day(number, "X") for number in (1, 2, 3)}
    save(tmp_path, files | {"in/3 (2).csv": files["in/3.csv"], "in/4.csv": "date,asset\n"})
    ingest(tmp_path, sources="in")
    for number in (5, 6):
        save(tmp_path, {f"in/{number}.csv": day(number)})
        (tmp_path / f"in/{number - 4}.csv").unlink()
        run = ingest(tmp_path, sources="in")
    assert column(run, "record_number") == list(range(8))
    assert records(run, "source_file, source_row, day(failed_at)") == [
        (f"in/{name}.csv", row, int(name[0])) for name in ("3", "3 (2)", "5", "6") for row in (2, 3)
    ]
    assert described(run, "is_cached") == [(True,)] * 4 + [(False,)]
    assert len(list(tmp_path.rglob("records-*"))) == 2
    # The spellings of files that have gone no longer count.
    (tmp_path / "in/3.csv").unlink()
    assert set(column(ingest(tmp_path, sources="in"), "asset")) == {"x", "y"}
