"""Runs unlike the demo's."""

import re
from xml.etree import ElementTree

import numpy as np
import polars as pl
import pytest

from railrel.cli.summary import print_findings
from railrel.report import key_plots
from railrel.report.sections import groups
from railrel.steps.runner import all_stages
from tests.pipeline_runs import new_run
from tests.report.awkward import LABELS, PERSIAN, SCRIPT
from tests.report.pages import build_all, numbers_in, report_of, rounded


def leaks(page):
    return re.findall(r"\b(?:None|nan|inf|Undefined)\b", page.all("body")[0].text)


def test_users_text_stays_text(awkward_page):
    assert not awkward_page.all("script") + awkward_page.all("img")
    assert set(LABELS) <= {row["Subsystem"] for row in awkward_page.table("subsystems")}
    assert SCRIPT in awkward_page.table("quarantine")[0]["First example"]
    drawn = {text.text for text in awkward_page.all("text")}
    assert {SCRIPT, LABELS[2], f"\u2068{PERSIAN}\u2069"} <= drawn
    assert not leaks(awkward_page)


def test_key_plots_of_awkward_labels_are_well_formed(awkward_run):
    for table in (
        "service_ranking",
        "system_reliability",
        "cumulative_failures",
        "period_reliability",
    ):
        for svg in key_plots(awkward_run.warehouse, table).values():
            assert ElementTree.fromstring(svg).find(".//{*}script") is None


def test_a_tiny_chance_of_failure_keeps_its_digits(awkward_page):
    # Two blocks of 1e-8 in parallel: 1e-16 if independent, and a tenth of 1e-8 with the beta.
    assert numbers_in(awkward_page.card("How reliable")[0]) == rounded(1e-9)
    figure, _, detail = awkward_page.card("common cause cost")
    assert numbers_in(figure) == rounded(1e7)
    assert numbers_in(detail) == rounded(1e-9, 1e-16)


def test_a_group_without_failures_shows_a_bound(awkward_page):
    (row,) = [r for r in awkward_page.table("reliability_parameters") if r["Group"] == "unfailed"]
    assert row["MTBF now"] == f"above {5 / -np.log(0.025):.3g} hours"


def test_risk_is_that_of_the_tables(awkward_page, awkward_run):
    section, ask = awkward_page.by_id("risk"), awkward_run.warehouse.query
    total = ask("select risk, risk_low, risk_high from risk_totals").row(0)
    assert numbers_in(" ".join(value.text for value in section.all("dd")))[:3] == rounded(*total)
    leading = ask("from risk_scenarios order by rank, position limit 10")
    shown = section.table("risk_scenarios")
    assert [row["Sequence"].split()[0] for row in shown] == leading["sequence"].to_list()
    assert numbers_in(" ".join(row["Probability"] for row in shown)) == rounded(
        *leading["probability"]
    )
    assert len(section.all("svg", "plot")) == 3


def test_the_derailment_tree_is_drawn_in_full(awkward_page, awkward_run):
    nodes = awkward_run.warehouse.query("from system_nodes where system = 'derailment'")
    drawn = {name.text for name in awkward_page.by_id("system-2").all("text", "name")}
    assert drawn == set(nodes["node"])


def test_the_terminal_leads_with_the_pages_figure_and_says_what_beta_rests_on(awkward_run, capsys):
    print_findings(awkward_run.warehouse)
    summary = capsys.readouterr().out
    assert "1e-09 probability of failure within 10 hours" in summary
    assert "1e-16 without common cause (beta: assumed)" in summary


@pytest.mark.parametrize(
    ("log", "heading", "assets"),
    [
        (
            "failed_at\n2024-01-01\n",
            "Mean time between failures anywhere in the subsystem",
            "as one system",
        ),
        ("lifetime,event\n5,0\n7,0\n", "Mean life of one unit", "2 unrepaired"),
    ],
)
def test_the_least_of_logs_gets_a_page_that_claims_nothing(tmp_path, capsys, log, heading, assets):
    (tmp_path / "log.csv").write_text(log)
    run = new_run(tmp_path / "log.csv")
    for stage in all_stages():
        stage.build(run)
        for table in stage.tables:
            key_plots(run.warehouse, table)
    page = report_of(run)
    answers = [page.card(q)[0] for q in ("common cause cost", "getting worse", "most delay")]
    assert answers == ["Not modelled", "Not tested", "Not recorded"]
    assert "too few failures" in page.card("be trusted")[2]
    (row,) = page.table("subsystems")
    assert (heading in page.by_id("overview").text, row["Assets"]) == (True, assets)
    print_findings(run.warehouse)
    summary = capsys.readouterr().out
    assert heading in summary
    assert assets in summary
    assert not leaks(page)


def test_of_many_groups_the_important_ones_are_detailed(tmp_path, monkeypatch):
    monkeypatch.setattr(groups, "MOST_DETAILED", 6)
    monkeypatch.setattr(groups, "MOST_LISTED", 20)
    parts = {f"part {n}": np.linspace(0.01, 1, n + 10) for n in range(2, 40)}
    parts["worn"] = np.linspace(0.01, 1, 12) ** 0.1
    pl.concat(
        pl.DataFrame({"age": 1000 * ages, "asset": "a", "subsystem": "all", "component": name})
        for name, ages in parts.items()
    ).write_csv(tmp_path / "log.csv")
    run = build_all(tmp_path / "log.csv")
    # Without these the page's cost cannot grow with the number of failures.
    for table in ("failures", "observation_windows"):
        run.warehouse.execute(f"drop table {table}")
    page = report_of(run)
    detailed = {group.all("h3")[0].text for group in page.all("details", "group")}
    assert detailed == {"all", "all / worn", *(f"all / part {n}" for n in range(36, 40))}
    assert len(page.table("reliability_parameters")) == 20
    assert "reliability_parameters has 20 more" in page.text
