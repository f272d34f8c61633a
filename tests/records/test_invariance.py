"""Row order, file splitting and re-encoding never change a result."""

import random
from dataclasses import asdict
from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.records.projects import all_histories, outcomes, rows, run_project

DATED = ("record_id", "failed_at", "subsystem", "asset", "cause", "downtime", "remark")
AGED = ("subsystem", "asset", "age", "event")
SETTINGS = {
    "sources": ["dated*", "aged*"],
    "time_zone": "Europe/Paris",
    "exclude": {"where": {"remark": "essai"}},
    "causes": {"map": [{"codes": "A*", "component": "clé"}, {"codes": "B1", "component": "axe"}]},
    "subsystems": {
        "portières": {"merge_within_minutes": 600, "exclude_downtime": True},
        "frein": {"fleet_size": 9, "time_unit": "km", "usage_per_day": 333.3},
    },
}
RESULTS = (
    "from groups",
    "from exposure",
    "from unmapped_codes",
    "select * exclude (source_file, source_sheet, source_row) from failures order by all",
    "from times_between_failures order by window_id, gap_number",
)


def dated_rows(chance):
    """With ties in time, bursts, twins, unknown assets and rows to exclude."""
    start = datetime(2024, 3, 20)
    log = [
        (
            chance.choice([f"R{number}", ""]),
            f"{start + timedelta(hours=7 * chance.randrange(60), minutes=11):%Y-%m-%d %H:%M}",
            chance.choice(["portières", "frein"]),
            chance.choice(["007", "7", "é1", "0"]),
            chance.choice(["A1", "A2", "B1", "Z"]),
            f"{chance.uniform(0, 9):.2f}",
            chance.choice(["", "répétée", "dépôt", "essai"]),
        )
        for number in range(300)
    ]
    return log + chance.sample(log, 30)


def aged_rows(chance):
    assets = [f"unité {number}" for number in range(6)]
    ages = [(asset, f"{chance.randint(1, 40) * 0.7:.2f}") for asset in assets * 8]
    ends = [("essieu", asset, "30.25", "0") for asset in assets[:4]]
    return [("essieu", asset, age, "1") for asset, age in ages] + ends


def as_csv(header, table, encoding="utf-8", separator=",", line_end="\n"):
    text = "".join(separator.join(row) + line_end for row in (header, *table))
    return (text.replace(".", ",") if separator == ";" else text).encode(encoding)


def whole(name, header, table, chance):
    return {f"{name}.csv": as_csv(header, table)}


def shuffled(name, header, table, chance):
    return whole(name, header, chance.sample(table, len(table)), chance)


def split_and_encoded(name, header, table, chance):
    """Overlapping parts. Identical rows stay together: in two files they would be one record."""
    forms = [("utf-8-sig", ","), ("utf-16", "\t"), ("cp1252", ";")]
    homes = {row: chance.sample(range(3), chance.choice([1, 1, 2])) for row in table}
    files = {}
    for part, form in enumerate(chance.sample(forms, 3)):
        order = chance.sample(range(len(header)), len(header))
        own = [row for row in chance.sample(table, len(table)) if part in homes[row]]
        head, *body = ([row[index] for index in order] for row in (header, *own))
        files[f"{name}-{part}.csv"] = as_csv(head, body, *form, line_end="\r\n")
    return files


def results(folder, seed, save):
    chance = random.Random(seed)
    tables = [("dated", DATED, dated_rows(chance)), ("aged", AGED, aged_rows(chance))]
    files = {name: text for table in tables for name, text in save(*table, chance).items()}
    run = run_project(folder / save.__name__, files, **SETTINGS)
    assert outcomes(run)["merged_repeat"] > 0
    return [rows(run, query) for query in RESULTS], asdict(all_histories(run))


@pytest.mark.parametrize("seed", [1, 2])
def test_every_number_is_the_same_to_the_last_bit(tmp_path, seed):
    expected_tables, expected_histories = results(tmp_path, seed, whole)
    for save in (shuffled, split_and_encoded):
        tables, histories = results(tmp_path, seed, save)
        assert tables == expected_tables, save.__name__
        np.testing.assert_equal(histories, expected_histories)
