"""Windows, fleets and downtime of dated logs, against sums small enough to do by hand."""

import pytest

from tests.records.projects import group_totals, note, outcomes, rows, run_project

DAY = 24

LOG = """
    failed_at,subsystem,component,asset,downtime
    2024-01-01 00:00,plain,,a,
    2024-01-03,plain,,b,
    2024-01-10 23:59,plain,,0,
    2024-01-11 00:00,plain,,c,
    2024-01-02 06:00,sized,,a,
    2024-01-02 06:00,whole,,a,
    2024-01-03 06:00,whole,,b,
    2024-01-02 06:00,registered,,OLD 1,
    2024-01-03 18:00,registered,,retired,
    2024-01-04 18:00,registered,,retired,
    2024-01-06 06:00,registered,,typo,
    2024-01-02 06:00,parts,pump,wet,
    2024-01-02 06:00,gapped,,a,
    2024-01-05 06:00,gapped,,a,
    2024-01-07 06:00,gapped,,a,
    2023-12-31 22:00,down,,a,5
    2024-01-02 00:00,down,,a,10
    2024-01-02 04:00,down,,a,10
    2024-01-07 00:00,down,,a,
    2024-01-10 20:00,down,,a,10
    2024-01-02 00:00,driven,,a,
    """
REGISTER = """
    System,Vehicle,Component,Commissioned,Withdrawn
    Registered,old1,,2023-01-01,9999-12-31
    registered,new,,2024-01-07,1900-01-01
    registered,retired,,2023-12-01,2024-01-03
    registered,gone,,2020-01-01,2021-01-01
    parts,wet,pump,2020-01-01,
    parts,dry,fan,,
    """


def day(number):
    return {"from": f"2024-01-{number:02}", "through": f"2024-01-{number:02}"}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_project(
        tmp_path_factory.mktemp("dated"),
        {"log.csv": LOG, "assets.csv": REGISTER},
        asset_register="assets.csv",
        time_zone="Europe/Paris",
        # Nine days: the 9th is a gap.
        observation={"from": "2024-01-01", "through": "2024-01-10", "gaps": day(9)},
        subsystems={
            "plain": {"gaps": []},
            "Sized": {"fleet_size": 40},
            "whole": {"as_one_system": True, "time_unit": "days"},
            "gapped": {"gaps": day(5)},
            "down": {"exclude_downtime": True},
            "driven": {"time_unit": "km", "usage_per_day": 500, "fleet_size": 2},
            "spotless": {"fleet_size": 3},
        },
    )


@pytest.mark.parametrize(
    ("group", "failures", "exposure"),
    [
        ("plain", 3, 2 * 10 * DAY),
        ("sized", 1, 40 * 9 * DAY),
        ("whole", 2, 9),
        ("registered", 3, (9 + 3 + 3) * DAY),
        ("parts", 1, 2 * 9 * DAY),
        ("parts/pump", 1, 9 * DAY),
        ("parts/fan", 0, 9 * DAY),
        ("gapped", 2, 8 * DAY),
        ("down", 4, 9 * DAY - 3 - 14 - 4),
        ("driven", 1, 2 * 9 * 500),
        ("spotless", 0, 3 * 9 * DAY),
    ],
)
def test_failures_and_exposure(run, group, failures, exposure):
    assert group_totals(run)[group] == (failures, exposure)


def ages(run, subsystem):
    found = rows(
        run, f"select age from failures where subsystem = '{subsystem}' order by failed_at"
    )
    return [age for (age,) in found]


def test_the_first_moment_is_inside_the_window_and_a_date_stands_for_its_noon(run):
    assert ages(run, "plain") == pytest.approx([1 / 120, 2.5 * DAY, 10 * DAY - 1 / 60])


def test_an_asset_ages_through_a_gap(run):
    assert ages(run, "gapped") == [DAY + 6, 6 * DAY + 6]


def test_old_assets_enter_late_and_new_ones_at_age_zero(run):
    entries = "select asset, min(start_age), bool_or(starts_new) from exposure"
    assert rows(run, f"{entries} where subsystem = 'registered' group by asset order by 2") == [
        ("new", 0, True),
        ("retired", 31 * DAY, False),
        ("OLD 1", 365 * DAY, False),
    ]
    fleet = "select asset_count, assets_in_service, is_calendar_clock from groups"
    assert rows(run, f"{fleet} where subsystem = 'registered'") == [(3, 2, False)]


def test_the_first_stretch_is_no_complete_gap_and_the_last_is_censored(run):
    gaps = "select duration, is_complete, is_censored from times_between_failures"
    assert rows(run, f"{gaps} where subsystem = 'whole' order by start_age") == [
        (1.25, False, False),
        (1, True, False),
        (5.75, False, True),
        (1, False, True),
    ]


def test_rows_outside_observation_or_service_are_set_aside(run):
    reasons = {"failure": 17, "outside_window": 2, "in_declared_gap": 1, "outside_service": 1}
    assert outcomes(run) == reasons
    [(row, raw)] = rows(run, "select source_row, raw_record from quarantine")
    assert row == 11
    assert '"asset":"retired"' in raw


@pytest.mark.parametrize(
    ("topic", "text"),
    [
        ("fleet_unknown", "throughout: down, gapped, plain."),
        ("one_system", ": whole."),
        ("unknown_assets", "plain (1 of 3), registered (1 of 3)"),
        ("unregistered_assets", "lacks 1 asset with 1 failure: typo."),
        ("entry_dates_missing", ": parts."),
        ("downtime_unknown", "down (1)"),
        ("failed_while_down", "down (1)"),
        ("no_records", "'spotless'"),
    ],
)
def test_each_doubt_about_a_denominator_is_told(run, topic, text):
    assert text in note(run, topic)


def test_a_log_alone_is_observed_between_midnights_and_summer_time_counts(tmp_path):
    log = "failed_at\n2024-03-30 10:00\n2024-04-01 10:00\n"
    run = run_project(tmp_path, log, time_zone="Europe/Amsterdam")
    assert group_totals(run) == {"all": (2, 3 * DAY - 1)}
    window = note(run, "observation_window")
    assert "2024-03-30 00:00 (the midnight before its first record)" in window
    assert "2024-04-02 00:00 (the midnight after its last record)" in window


def test_a_register_without_subsystems_is_one_fleet_whose_usage_has_one_unit(tmp_path):
    files = {
        "log.csv": """
            failed_at,subsystem,asset
            2024-01-01,brakes,a
            2024-01-02,doors,a
            2024-01-02,signals,s1
            """,
        "assets.csv": "asset,km per day\na,100\nb,300\n",
    }
    subsystems = {
        "doors": {"time_unit": "cycles", "usage_per_day": 7},
        "signals": {"time_unit": "hours", "through": "2199-01-01"},
    }
    observation = {"time_unit": "km"}
    run = run_project(
        tmp_path, files, asset_register="assets.csv", observation=observation, subsystems=subsystems
    )
    totals = group_totals(run)
    assert (totals["brakes"], totals["doors"]) == ((1, 2 * 400), (1, 2 * 2 * 7))
    assert "each of: brakes, doors." in note(run, "asset_register")
    assert ": signals." in note(run, "future_window")


def test_separate_logs_keep_their_own_windows_and_odd_components_are_warned_of(tmp_path):
    kinds = "".join(f"2024-01-{n:02},{kind},{kind}1\n" for n in range(1, 11) for kind in "xy")
    files = {"a.csv": "failed_at,component,asset\n" + kinds, "b.csv": "failed_at\n2020-06-01\n"}
    sources = [{"path": f"{name}.csv", "subsystem": name} for name in "ab"]
    run = run_project(tmp_path, files, sources=sources)
    totals = group_totals(run)
    assert (totals["a"], totals["b"]) == ((20, 2 * 10 * DAY), (1, DAY))
    assert "two components: a." in note(run, "separate_assets")
