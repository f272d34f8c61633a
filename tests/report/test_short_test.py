"""No output leads with, or quietly uses, a mean life that lies far past the data."""

import polars as pl
import pytest

import railrel
from railrel.cli.summary import print_findings
from railrel.operations.previews import published_figures
from railrel.steps.runner import all_stages
from tests.pipeline_runs import new_run
from tests.report.pages import report_of
from tests.systems.models import build_systems

FAILED_AT = (0.2, 0.3, 0.5, 0.9, 1.4, 2, 3.5, 5, 8, 13, 21, 34, 60, 95, 180, 420)
LOG = "lifetime,event,count\n" + "".join(f"{time},1,1\n" for time in FAILED_AT) + "1500,0,5000\n"


def project(folder, settings):
    (folder / "log.csv").write_text(LOG)
    (folder / "project.yaml").write_text(f"sources: log.csv\n{settings}")
    return folder


def warnings_of(run):
    return " ".join(note["message"] for note in run.notes if note["level"] == "warning")


def test_reliability_within_the_test_leads(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("subsystem,alternative,mtbf,cost,delay\nall,keep,,0,1\n")
    run = new_run(project(tmp_path, "allocation: {alternatives: a.csv, mtbf_of: fleet}"))
    for stage in all_stages():
        stage.build(run)
    assert "over 5 times the longest life" in warnings_of(run)
    assert "keeping it may look far too good" in warnings_of(run)
    assert run.warehouse.value("select mission_time from systems") == 1500
    (row,) = report_of(run).table("subsystems")
    assert "0.9968 at 1,500 hours" in row["Within the data"]
    print_findings(run.warehouse)
    summary = capsys.readouterr().out
    assert "0.9968 at 1,500 hours" in summary
    assert "e+82" not in summary
    shown = published_figures(run.warehouse)["reliability_parameters"]
    assert shown["Reliability of all at 1,500 hours"] == pytest.approx(5000 / 5016, abs=1e-4)
    assert not any("MTBF of all" in title for title in shown)


def test_so_it_does_in_python():
    assert "all: reliability 0.9968 (" in repr(railrel.analyse(pl.read_csv(LOG.encode())))


@pytest.mark.parametrize(
    ("block", "mission", "warns"), [("", 1000, False), ("", 8760, True), (", mttr: 5", 24, True)]
)
def test_a_block_that_rests_on_the_tail_says_so(tmp_path, block, mission, warns):
    model = f"{{top: a, mission_time: {mission}, blocks: {{a: {{fitted: all{block}}}}}}}"
    run = build_systems(project(tmp_path, f"systems: [{model}]"))
    assert ("follows the model's tail" in warnings_of(run)) == warns
