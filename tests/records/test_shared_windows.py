"""Components that share their subsystem's windows get the figures of those that store them."""

import random

import numpy as np
import pytest

from railrel.stats.fleet import summary
from railrel.steps.fits import availability, fitting, fleet, forecasts
from tests.records.projects import all_histories, rows, run_project

ASSETS = [f"u{number}" for number in range(12)]
COMPONENTS = ("a", "b", "c")
FITTED = (availability.STAGE, fitting.STAGE, fleet.STAGE, forecasts.STAGE)
OBSERVED = ("groups", "exposure", "window_failures", "times_between_failures")
WORST = "select subsystem, component, asset, failures from worst_assets"
COUNTED = """
    select subsystem, component, asset, count(*)
    from window_failures join exposure using (window_id) group by all
"""


def dated_project(is_listed):
    """A register that gives every asset every component makes each store its windows."""
    chance = random.Random(1)
    log = "failed_at,asset,subsystem,component,downtime_hours\n" + "".join(
        f"{np.datetime64('2021-01-01T00:00') + chance.randrange(10**6)},"
        f"{chance.choice([*ASSETS, 'u1', 'u1', ''])},{chance.choice(['doors', 'fans'])},"
        f"{chance.choice([*COMPONENTS, ''])},{chance.randrange(1, 9)}\n"
        for _ in range(500)
    )
    register = "asset,in_service,component\n" + "".join(
        f"{asset},2020-{number + 1:02}-01,{component}\n"
        for number, asset in enumerate(ASSETS)
        for component in (COMPONENTS if is_listed else [""])
    )
    gaps = [{"from": "2021-06-01", "through": "2021-06-30"}]
    files = {"log.csv": log, "register.csv": register}
    return files, {"asset_register": "register.csv", "observation": {"gaps": gaps}}


def age_project(is_listed):
    """So does an end row for every component."""
    chance = random.Random(2)
    failures = "".join(
        f"{chance.choice(ASSETS)},{chance.randrange(1, 900)},1,"
        f"{chance.choice(['doors', 'fans'])},{chance.choice(COMPONENTS)}\n"
        for _ in range(300)
    )
    ends = "".join(
        f"{asset},{1000 + number},0,{subsystem},{component}\n"
        for number, asset in enumerate(ASSETS)
        for subsystem in ("doors", "fans")
        for component in (COMPONENTS if is_listed else [""])
    )
    return {"log.csv": "asset,age,event,subsystem,component\n" + failures + ends}, {}


def results(run):
    for stage in FITTED:
        stage.build(run)
    tables = [*OBSERVED, *(table for stage in FITTED for table in stage.tables)]
    return {table: rows(run, f"from {table} order by all") for table in tables}


@pytest.mark.parametrize("project", [dated_project, age_project])
def test_shared_windows_give_the_same_tables_as_stored_ones(tmp_path, monkeypatch, project):
    monkeypatch.setattr(summary, "_BATCH_ROWS", 400)
    (files, settings), (listing_files, _) = project(False), project(True)
    sharing = run_project(tmp_path / "sharing", files, **settings)
    storing = run_project(tmp_path / "storing", listing_files, **settings)
    owners = "select count(distinct group_id) from observation_windows"
    assert (rows(sharing, owners), rows(storing, owners)) == ([(2,)], [(8,)])

    expected = results(storing)
    monkeypatch.setattr(summary, "_SAMPLED_ROWS", 400)
    monkeypatch.setattr(forecasts, "BATCH_ROWS", 400)
    for table, found in results(sharing).items():
        assert found == expected[table], table

    histories = all_histories(sharing)
    windows = zip(histories.window_group, histories.window_asset, histories.window_end, strict=True)
    assert rows(sharing, "select window_id, group_id, asset_id, end_age from exposure") == [
        (number, *window) for number, window in enumerate(windows)
    ]
    worst = rows(sharing, WORST)
    assert worst
    assert set(worst) <= set(rows(sharing, COUNTED))
