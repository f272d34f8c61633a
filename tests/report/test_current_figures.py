"""A simulated log that improved for years and then turned: what is shown must follow the turn."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from railrel.cli.summary import print_findings
from railrel.steps.planning import service
from railrel.steps.publish import history
from railrel.wording import changed_since
from tests.records.projects import rows, write_project
from tests.report.pages import build_all, numbers_in, report_of, rounded
from tests.report.test_plots import points_of, read_off

FAILURES_A_MONTH = [90] * 36 + [20] * 24 + [40] * 12
HOURS_A_MONTH = 730.5
RATE_NOW = 40 / HOURS_A_MONTH


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    random, months = np.random.default_rng(1), np.arange("2019-01", "2025-01", dtype="M8[M]")
    moments = [
        month.astype("M8[m]") + random.integers(0, 28 * 1440, count)
        for month, count in zip(months, FAILURES_A_MONTH, strict=True)
    ]
    log = "\n".join(["failed_at", *map(str, np.concatenate(moments))])
    target = {"subsystem": "all", "max_failure_rate": 0.8 * RATE_NOW}
    folder = write_project(tmp_path_factory.mktemp("turn"), {"log.csv": log}, {"targets": [target]})
    return build_all(folder)


@pytest.fixture(scope="module")
def page(run):
    return report_of(run)


@pytest.fixture(scope="module")
def group(run):
    (group,) = run.warehouse.query("from reliability_parameters").to_dicts()
    assert group["trend"] == "improving"
    assert group["failure_rate"] < 0.8 * RATE_NOW < group["current_failure_rate"]
    return group


def test_the_page_leads_with_the_turn(page, group):
    name, meaning, _ = page.card("getting worse")
    assert name == "all"
    assert meaning.endswith("times higher since about January 2024")
    assert numbers_in(meaning)[0] == pytest.approx(2, rel=0.15)
    (row,) = page.table("subsystems")
    figures = (group[f"current_mtbf{end}"] for end in ("", "_lower", "_upper"))
    assert numbers_in(list(row.values())[1]) == rounded(*figures)
    assert numbers_in(row["Model of the whole log"]) == rounded(group["mtbf"])
    assert group["current_note"] in page.by_id("overview").text
    assert not page.all("span", "better") + page.all("path", "green")


def test_the_terminal_leads_with_the_turn(run, group, capsys):
    print_findings(run.warehouse)
    printed = capsys.readouterr().out
    (line,) = [line for line in printed.splitlines() if line.endswith("getting worse")]
    names = ("failures", "current_mtbf", "current_mtbf_lower", "current_mtbf_upper", "mtbf")
    assert numbers_in(line) == rounded(*(group[name] for name in names))
    assert "times higher since about January 2024" in " ".join(printed.split())


def test_the_views_and_the_target_follow_the_turn(run, group):
    expected = [(group["current_mtbf"], "worse", date(2024, 1, 1))]
    for view in ("getting_worse", "subsystem_overview", "current_reliability"):
        assert rows(run, f"select current_mtbf, direction, changed_since from {view}") == expected
    (check,) = [each for each in history.STAGE.checks if each.name == "rates_meet_targets"]
    assert not check.evaluate(run).passed


@pytest.mark.parametrize("basis", ["model", "current"])
def test_the_yearly_figures_that_rank_the_groups_take_the_chosen_rate(run, group, basis):
    settings = run.project.settings.model_copy(update={"rate_basis": basis})
    service.STAGE.build(replace(run, project=replace(run.project, settings=settings)))
    rate = group["current_failure_rate" if basis == "current" else "failure_rate"]
    for table in ("service_reliability", "failure_modes"):
        yearly = run.warehouse.value(f"select sum(failures_per_year) from {table}")
        assert yearly == pytest.approx(8760 * rate)


def test_the_monthly_plot_can_be_read_with_a_ruler(run, page, group):
    drawing = page.by_id("group-0").all("svg", "plot")[0]
    assert "Failures per 100 hours" in drawing.text
    months = run.warehouse.query("from period_reliability order by month_start")

    def heights(style):
        return read_off(drawing, "y", points_of(drawing, style)[1]) / 100

    rolling = 1 / months["rolling_mtbf"][11:].to_numpy()
    monthly = (months["failures"] / months["exposure"]).to_numpy()
    assert heights("dots") == pytest.approx(monthly, abs=2e-4)
    assert heights("line blue") == pytest.approx(rolling, abs=2e-4)
    assert heights("line orange") == pytest.approx(group["current_failure_rate"], abs=2e-4)
    bounds = [group[f"current_failure_rate_{end}"] for end in ("lower", "upper")]
    assert heights("band")[1:3] == pytest.approx(bounds, abs=2e-4)
    assert read_off(drawing, "x", points_of(drawing, "dashed")[0]) == pytest.approx(2022, abs=0.02)


@pytest.mark.parametrize(
    ("ratio", "size"),
    [
        (1.52, "1.5 times higher"),
        (1.04, "1.04 times higher"),
        (0.56, "44% lower"),
        (1e-4, "99% lower"),
    ],
)
def test_a_change_in_words(ratio, size):
    assert changed_since(ratio, date(2024, 9, 1)) == f"{size} since about September 2024"
