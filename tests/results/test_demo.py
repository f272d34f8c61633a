"""The demo's results against the processes that it was simulated from."""

import shutil

import pytest

from railrel.demo import line
from tests.pipeline_runs import railrel
from tests.small_project import ask


def test_the_published_line_gives_the_published_figures(demo):
    rows = ask(
        demo,
        "select system, reliability_independent, reliability from system_reliability "
        "where is_top and mission_time = 90 order by system",
    )
    published, fitted = rows
    assert published[1:] == pytest.approx((0.55651, 0.55588), abs=5e-6)
    # The simulated subsystems end near the published rates, and the tracks share a cause.
    assert fitted[2] < fitted[1] == pytest.approx(0.55651, abs=0.03)


def test_each_subsystem_is_recognised(demo):
    found = ask(demo, "select subsystem, model, trend from subsystem_overview")
    assert {name: model for name, model, trend in found if trend == "none"} == {
        "locomotive": "weibull",
        "wagons": "hpp",
        "even track": "hpp",
        "odd track": "hpp",
    }
    trends = {name: trend for name, _, trend in found}
    assert (trends["signalling"], trends["communications"]) == ("worsening", "improving")
    assert trends["station power"] is None
    ((lower, upper),) = ask(
        demo,
        "select lower, upper from model_parameters where subsystem = 'locomotive' "
        "and component is null and model = 'weibull' and parameter = 'shape'",
    )
    assert lower < line.LOCOMOTIVE_SHAPE < upper
    assert ask(demo, "select distinct asset from worst_assets where is_significant") == [
        (line.BAD_RAKE,)
    ]


def test_the_dirt_is_accounted_for(demo):
    incidents = line.simulate_line()
    others = sum(incident.subsystem == "no failure" for incident in incidents)
    assert ask(demo, "select count(*) from quarantine") == [(3,)]
    warnings = ask(demo, "select message from run_notes where level = 'warning' order by note_id")
    (never_failed,), (unmapped,), (quarantined,) = warnings
    assert "station power" in never_failed
    assert "W99" in unmapped
    assert "3 rows" in quarantined
    assert ask(demo, "select count(*) from failures") == [(len(incidents) - others - 3,)]
    assert ask(
        demo,
        "select bool_and(rows_read = rows_accepted + rows_duplicate + rows_excluded "
        "+ rows_quarantined) and sum(rows_duplicate) > 0 from ingest_log",
    ) == [(True,)]


def test_the_summary_is_short_and_says_where_the_results_are(demo):
    summary = (demo.parent / "demo.txt").read_text(encoding="utf-8")
    assert len(summary.splitlines()) < 49
    for words in ("simulated", "0.55651", "0.55588", "getting worse", "best investment"):
        assert words in summary
    assert "report.html" in summary
    assert "reliability.duckdb" in summary


def test_every_table_and_column_has_a_comment(demo):
    uncommented = ask(
        demo,
        "select table_name from duckdb_tables() where comment is null union all "
        "select view_name from duckdb_views() where not internal and comment is null union all "
        "select table_name || '.' || column_name from duckdb_columns() "
        "where not internal and comment is null",
    )
    assert uncommented == []


def test_the_demo_does_not_overwrite_what_a_user_changed(demo, tmp_path, capsys):
    folder = shutil.copytree(demo, tmp_path / "demo", ignore=shutil.ignore_patterns("out"))
    (folder / "project.yaml").write_text("name: mine")
    assert railrel("demo", folder) == 1
    assert "would be overwritten" in capsys.readouterr().err
    assert (folder / "project.yaml").read_text() == "name: mine"
