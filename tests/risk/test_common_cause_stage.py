import pytest

from benchmarks.beta_from_log import Scene
from railrel.errors import InputError
from railrel.steps.systems.common_cause import build, estimated_beta
from tests.pipeline_runs import build_tables, new_run
from tests.risk.projects import log_rows, messages, write_project

GROUPS = """
subsystems: {fan: {fleet_size: 4}}
common_cause:
  tracks: {members: [Even Track, odd track]}
  too narrow: {members: [even track, odd track], window_hours: 0.05}
  unrelated: {members: [even track, {subsystem: pump, asset: P1}]}
  pumps: {assets_of: {subsystem: pump, component: seal}}
  fans: {assets_of: fan}
  by day: {assets_of: relay}
  rare: {assets_of: lamp}
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    rows = [
        *log_rows(Scene(), 0.2, ["even track,,", "odd track,,"]),
        *log_rows(Scene(members=3), 0.3, [f"pump,seal,P{n}" for n in (1, 2, 3)], seed=2),
        *log_rows(Scene(), 0.6, ["fan,,F1", "fan,,F2"], seed=3),
        *log_rows(Scene(has_dates_only=True), 0.3, ["relay,,R1", "relay,,R2"], seed=4),
        "2019-03-01 10:00,lamp,,L1",
        "2020-03-01 10:00,lamp,,L2",
        "2020-03-01 10:00,pump,seal,",
    ]
    folder = write_project(tmp_path_factory.mktemp("project"), rows, GROUPS)
    return build_tables(folder, "common_cause_estimates")


def estimate(run, name):
    sql = "select * from common_cause_estimates where name = $name"
    return run.warehouse.query(sql, name=name).row(0, named=True)


@pytest.mark.parametrize(
    ("name", "members", "beta"),
    [("tracks", 2, 0.2), ("pumps", 3, 0.3), ("by day", 2, 0.3), ("fans", 4, 0.6 / 3)],
)
def test_planted_betas_are_found(run, name, members, beta):
    """Two of the four fans never fail, so only one other member in three shares a cause."""
    row = estimate(run, name)
    assert row["member_count"] == members
    assert 0 < row["beta_lower"] < beta < row["beta_upper"]
    assert row["beta"] == pytest.approx(beta, abs=0.06)


def test_unrelated_members_show_none_and_a_model_that_uses_them_is_warned(run):
    assert not estimate(run, "unrelated")["is_detected"]
    assert estimated_beta(run, "unrelated", "model.yaml").upper < 0.05
    assert "allows anything from 0 to" in messages(run, "common cause")


def test_too_few_failures_give_a_reason(run):
    row = estimate(run, "rare")
    assert row["beta"] is None
    assert row["reason"].startswith("No estimate: 2 of 2")


@pytest.mark.parametrize(
    "words",
    [
        "of 'by day' have no time of day",
        "Beta of 'pumps' leaves out 1 failure of",
        "members of 'fans' are unlike",
        "Beta of 'too narrow' is",
    ],
)
def test_what_an_estimate_rests_on_is_noted(run, words):
    assert words in messages(run, "common cause")
    assert "'tracks'" not in messages(run, "common cause")


def test_a_model_must_name_a_known_group(run):
    with pytest.raises(InputError, match=r"model\.yaml.*Did you mean 'tracks'"):
        estimated_beta(run, "track", "model.yaml")


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ("{members: [even trak, odd track]}", "Did you mean 'even track'"),
        ("{members: [pump, {subsystem: pump, asset: P1}]}", "can share failures"),
        ("{members: [fan, Fan]}", "can share failures"),
        ("{members: [fan, {subsystem: pump, asset: P9}]}", "'P9' is not an asset of 'pump'"),
        ("{members: [fan, {subsystem: pump, component: x}]}", "'x' is not a component"),
        ("{members: [fan]}", "at least two members"),
        ("{members: [fan, pump], assets_of: fan}", "both given"),
        ("{assets_of: odd track}", "does not tell two or more assets"),
        ("{assets_of: fan, window_hours: -1}", "'-1' is not valid"),
    ],
)
def test_mistakes_are_refused_with_their_place(run, tmp_path, group, message):
    with pytest.raises(InputError, match=message) as refusal:
        other = new_run(write_project(tmp_path, [], f"common_cause:\n  g: {group}"))
        other.warehouse = run.warehouse
        build(other)
    assert "project.yaml, line 3 (common_cause.g" in refusal.value.place
