"""The figures on the demo's page are those in its tables."""

from xml.etree import ElementTree

import pytest

from railrel.report import key_plots
from tests.report.pages import numbers_in, rounded


def rows(tables, sql):
    return tables.query(sql).to_dicts()


def test_the_first_screen_answers_the_managers_questions(demo_page, demo_tables):
    (top,) = rows(demo_tables, "from systems limit 1")
    figure, meaning, detail = demo_page.card("How reliable")
    assert numbers_in(figure) == rounded(top["reliability"])
    assert numbers_in(meaning) == [top["mission_time"]]
    assert numbers_in(detail)[:2] == rounded(top["reliability_lower"], top["reliability_upper"])

    figure, meaning, detail = demo_page.card("common cause cost")
    lost = top["reliability_independent"] - top["reliability"]
    assert (numbers_in(figure), meaning) == (rounded(100 * lost, digits=2), "of reliability lost")
    assert numbers_in(detail)[:2] == rounded(top["reliability"], top["reliability_independent"])

    name, meaning, _ = demo_page.card("getting worse")
    (worse,) = rows(
        demo_tables, f"from getting_worse where concat_ws(' / ', subsystem, component) = '{name}'"
    )
    assert numbers_in(meaning) == rounded(
        worse["change_ratio"], worse["changed_since"].year, digits=2
    )

    (first,) = rows(
        demo_tables, "from service_ranking where level = 'subsystem' and delay_rank = 1"
    )
    name, meaning, _ = demo_page.card("most delay")
    assert name == first["subsystem"]
    assert numbers_in(meaning) == rounded(
        first["delay_share"], first["estimated_delay_minutes"], digits=2
    )

    log = demo_tables.query("from ingest_log").sum()
    counts = [log[f"rows_{name}"].item() for name in ("accepted", "read", "quarantined")]
    assert numbers_in(demo_page.card("be trusted")[1]) == counts


def test_each_group_shows_its_own_evidence(demo_page, demo_tables):
    groups = rows(
        demo_tables,
        "from reliability_parameters where failures > 20",
    )
    assert len(groups) > 10
    for group in groups:
        section = demo_page.by_id(f"group-{group['group_id']}")
        assert group["reason"] in section.text
        names = [f"{n}{end}" for n in ("mtbf", "failure_rate") for end in ("", "_lower", "_upper")]
        facts = section.all("dl")
        for listed, prefix in ((facts[0], "current_"), (facts[-1], "")):
            shown = numbers_in(" ".join(value.text for value in listed.all("dd")[:4]))
            assert shown == rounded(*(group[prefix + name] for name in names))
        statistics = demo_tables.query(
            "select statistic from trend_tests where subsystem = $subsystem "
            "and component is not distinct from $component",
            subsystem=group["subsystem"],
            component=group["component"],
        )["statistic"]
        printed = " ".join(row["Statistic"] for row in section.table("trend_tests"))
        assert numbers_in(printed) == rounded(*statistics)
        titles = [caption.text.split(",")[0] for caption in section.all("figcaption")]
        assert titles == [
            "Failure rate by month",
            "Forecast and backtest",
            "Cumulative failures",
            "Probability plot",
            "Lag plot",
        ]


_FIRST_SYSTEM = "where system = (select system from systems limit 1) order by rank"


@pytest.mark.parametrize(
    ("table", "heading", "column", "which"),
    [
        ("system_importance", "Criticality", "criticality", _FIRST_SYSTEM),
        ("system_importance", "Birnbaum", "birnbaum", _FIRST_SYSTEM),
        ("system_importance", "Fussell-Vesely", "fussell_vesely", _FIRST_SYSTEM),
        ("system_cut_sets", "Probability", "probability", _FIRST_SYSTEM),
        ("common_cause_estimates", "Beta", "beta", ""),
        ("failure_modes", "Failures", "failures", "order by criticality_rank limit 20"),
        (
            "allocation_alternatives",
            "Delay (train hours a year)",
            "delay",
            "where is_chosen order by cost desc, subsystem",
        ),
        ("ingest_log", "Duplicate", "rows_duplicate", "order by source_file"),
        ("ingest_log", "Excluded", "rows_excluded", "order by source_file"),
    ],
)
def test_a_column_of_the_page_is_that_of_the_table(
    demo_page, demo_tables, table, heading, column, which
):
    expected = demo_tables.query(f"from {table} {which}")[column]
    assert len(expected)
    assert numbers_in(" ".join(row[heading] for row in demo_page.table(table))) == rounded(
        *expected
    )


def test_causes_are_shown_with_their_clusters(demo_page):
    (causes,) = [t for t in demo_page.all("div", "scroll") if t.text.startswith("Cause Kind")]
    shown = {row["Cause"]: row["Kind"] for row in causes.table("service_ranking")}
    # Simulated so: doors fail most often and hold a train for minutes, rails seldom and for hours.
    assert (shown["W10"], shown["T10"]) == ("frequent, minor", "rare, severe")


def test_every_note_and_quarantine_rule_is_shown(demo_page, demo_tables):
    def bare(text):
        return "".join(text.replace("`", "").split())

    for note in rows(demo_tables, "from run_notes"):
        assert bare(note["message"]) in bare(demo_page.by_id(note["level"]).text)
    counts = demo_tables.query("select rule, count(*) from quarantine group by rule").rows()
    assert {row["Rule"]: int(row["Rows"]) for row in demo_page.table("quarantine")} == dict(counts)


def test_every_link_leads_to_a_place_on_the_page(demo_page):
    places = [e.attributes["id"] for e in demo_page.walk() if "id" in e.attributes]
    assert len(places) == len(set(places))
    assert {link.attributes["href"] for link in demo_page.all("a")} <= {f"#{p}" for p in places}


@pytest.mark.parametrize(
    "table",
    [
        "period_reliability",
        "cumulative_failures",
        "survival_curves",
        "system_reliability",
        "service_ranking",
        "allocation_plans",
    ],
)
def test_key_plots_are_small_files_with_their_own_styles(demo_tables, table):
    plots = key_plots(demo_tables, table)
    assert 1 <= len(plots) <= 3
    for svg in plots.values():
        assert len(svg) < 20_000
        assert "stroke" in ElementTree.fromstring(svg).find("{*}style").text


def test_other_tables_have_no_key_plots(demo_tables):
    assert key_plots(demo_tables, "failures") == {}
