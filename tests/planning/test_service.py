from dataclasses import replace

import pytest

from railrel.planning.clusters import upper_cluster_start
from railrel.steps.planning import service
from tests.pipeline_runs import build_tables
from tests.planning.projects import notes_of, rows_by, run_project, with_settings

TRAIN_DELAY = (32 + 12 + 20) / 28  # minutes per failure, over the 28 of 30 that have one


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    settings = "service: {operating_hours_per_year: 1000}\n"
    return run_project(tmp_path_factory.mktemp("service"), settings, "service_ranking")


@pytest.fixture
def altered(run):
    """The module's run, put back after a test that changes its tables."""
    kept = {
        table: run.warehouse.query(f"from {table}") for table in ("observation_windows", "failures")
    }
    yield run
    for table, rows in kept.items():
        run.warehouse.write(table, rows)
    service.STAGE.build(run)


def ranking(run, level):
    return rows_by(run, level, f"from service_ranking where level = '{level}'")


def test_every_level_holds_every_failure_once(run):
    totals = run.warehouse.query(
        "select distinct sum(failures)::int, sum(stops)::int, sum(delay_minutes), "
        "max(stops_cumulative_share), max(delay_cumulative_share), count(*) = max(stops_rank) "
        "from service_ranking group by level"
    )
    assert totals.rows() == [(35, 27, 424, 1, 1, True)]


def test_stops_and_delay_rank_apart_with_their_shares(run):
    trains, track = (ranking(run, "subsystem")[name] for name in ("trains", "track"))
    assert (trains["stops"], trains["stops_rank"], trains["delay_rank"]) == (22, 1, 2)
    assert trains["stops_share"] == pytest.approx(22 / 27)
    assert (track["stops_rank"], track["delay_rank"]) == (3, 1)
    assert track["delay_cumulative_share"] == pytest.approx(360 / (360 + 30 * TRAIN_DELAY))


def test_a_missing_delay_is_not_a_zero(run):
    causes = ranking(run, "cause")
    weather, lamp = causes["weather"], causes["lamp's out"]
    assert (weather["subsystem"], weather["failures"], weather["delay_minutes"]) == (None, 6, 372)
    assert (weather["delay_per_failure_minutes"], weather["estimated_delay_minutes"]) == (93, 558)
    assert causes["jammed"]["delay_per_failure_minutes"] == pytest.approx(32 / 24)
    assert {value for name, value in lamp.items() if name.startswith("delay_")} == {None}
    assert "5 of 35 failures have no recorded delay" in notes_of(run)


def test_the_change_from_the_year_before(run):
    track, doors = ranking(run, "subsystem")["track"], ranking(run, "component")["doors"]
    assert (track["period_days"], track["stops_change"], track["delay_change"]) == (365, 0, 1)
    assert ranking(run, "component")["brakes"]["delay_change"] == -1
    assert ranking(run, "subsystem")["signals"]["stops_change"] == 1
    assert doors["period_delay_minutes"] == pytest.approx(22 / 17 * 18)


def test_the_frequent_and_small_stand_apart_from_the_rare_and_severe(run):
    clusters = {
        cause: (row["frequency_cluster"], row["severity_cluster"])
        for cause, row in ranking(run, "cause").items()
    }
    assert clusters == {
        "jammed": ("frequent", "minor"),
        "weather": ("rare", "severe"),
        "lamp's out": ("rare", None),
        None: (None, None),
    }


@pytest.mark.parametrize(
    ("values", "start"),
    [
        ([1, 2, 3, 90, 400], 90),
        ([0, 1, 2, 50], 50),
        ([0, 5, 5], 5),
        ([10, 11, 12], None),
        ([], None),
    ],
)
def test_clusters_split_only_what_differs(values, start):
    assert upper_cluster_start(values) == start


def test_expected_delay_is_that_of_the_fleet_in_calendar_time(run):
    groups = rows_by(run, "subsystem", "from service_reliability where component is null")
    # The rate is per train and kilometre, and six of the ten trains never failed.
    assert groups["trains"]["failures_per_year"] == pytest.approx(15)
    assert groups["trains"]["expected_delay_minutes_per_year"] == pytest.approx(15 * TRAIN_DELAY)
    assert groups["track"]["punctuality"] == pytest.approx(1 - 3 / 1000)
    assert groups["signals"]["reason"] == "No failure has a recorded delay."
    summary = run.warehouse.query("from service_summary").row(0, named=True)
    assert summary["punctuality"] == pytest.approx(1 - (180 + 15 * TRAIN_DELAY) / 60 / 1000)
    assert (summary["subsystems"], summary["subsystems_counted"]) == (3, 2)
    assert "leave out signals" in notes_of(run)


def test_failure_modes_share_their_components_rate(run):
    modes = rows_by(run, "cause", "from failure_modes where component = 'doors'")
    jammed = modes["jammed"]
    assert jammed["mode_share"] == pytest.approx(24 / 28)
    assert jammed["failure_rate"] == pytest.approx(24 / (10 * 730 * 500))
    assert jammed["delay_probability"] == pytest.approx(16 / 24)
    assert jammed["expected_delay_minutes_per_year"] == pytest.approx(16)
    assert (jammed["criticality_rank"], modes["weather"]["criticality_rank"]) == (2, 3)
    assert modes["weather"]["delay_probability"] == 1


def test_periods_that_cannot_be_compared_are_said_to_be_so(altered):
    run = with_settings(altered, "service: {period_days: 400, operating_hours_per_year: 2}\n")
    service.STAGE.build(run)
    assert run.warehouse.value("select count(period_stops) from service_ranking") == 0
    assert run.warehouse.value("select punctuality from service_summary") is None
    assert "shorter than two periods of 400 days" in notes_of(run)
    assert "exceeds the 2 of service.operating_hours_per_year" in notes_of(run)


def test_a_fleet_that_halves_is_warned_of(altered):
    run = replace(altered, notes=list(altered.notes))
    assert "asset time observed differs" not in notes_of(run)
    run.warehouse.execute(
        "update observation_windows set observed_to = '2022-01-01' "
        "where subsystem = 'trains' and asset is null"
    )
    service.STAGE.build(run)
    assert "For trains, the asset time observed differs" in notes_of(run)


def test_a_latest_period_far_from_the_fit_is_warned_of(altered):
    run = replace(altered, notes=[])
    service.STAGE.build(run)
    assert "far from the expected" not in notes_of(run)
    run.warehouse.execute(
        "insert into failures select failures.* from failures, range(59) "
        "where subsystem = 'track' and year(failed_at) = 2022"
    )
    service.STAGE.build(run)
    assert "track (14,400 minutes in 365 days, where 238 are expected)" in notes_of(run)


def test_a_life_table_is_ranked_by_its_counts_and_has_no_yearly_figures(tmp_path):
    log = tmp_path / "lives.csv"
    log.write_text("lifetime,event,count,cause\n5,1,3,wear\n9,1,1,crack\n12,0,20,\n")
    run = build_tables(log, "service_ranking")
    assert ranking(run, "cause")["wear"]["stops_share"] == 0.75
    assert run.warehouse.value("select failures_per_year from service_reliability") is None
