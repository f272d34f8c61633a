import pytest

from railrel.contracts import load_contract
from railrel.report import formats
from railrel.report.drawing.svg import fitted
from railrel.report.labels import as_bare_text, as_html, group_label, label
from railrel.report.sections.headlines import common_cause_headline, result_headline
from railrel.report.vocabulary import decision_path, pattern


@pytest.mark.parametrize(
    ("function", "value", "shown"),
    [
        (formats.number, None, "–"),
        (formats.number, 1234567, "1,234,567"),
        (formats.number, -1.234e-7, "−1.23×10⁻⁷"),
        (formats.percent, 0.999_999_4, "99.99994%"),
        (formats.percent, 1e-30, "<0.001%"),
        (formats.percent, 0.0, "0%"),
        (formats.rough_percent, 0.9996, "99.96%"),
        (formats.change, -0.256, "−26%"),
        (formats.change, 12.0, "+1,200%"),
        (formats.change, 11 / 4 - 1, "+175%"),
        (formats.change, -0.9996, "−99.96%"),
        (formats.p_value, 0.0, "<0.001"),
        (formats.p_value, 0.99999, ">0.99"),
    ],
)
def test_figures(function, value, shown):
    assert function(value) == shown


def test_persian_is_isolated_name_by_name():
    assert as_html(group_label("واگن 2", "درب")) == "<bdi>واگن 2</bdi> / <bdi>درب</bdi>"
    assert as_html("for درب واگن, ترمز (3)") == "for <bdi>درب واگن</bdi>, <bdi>ترمز</bdi> (3)"


def test_a_drawing_keeps_the_order_of_a_groups_names_even_when_it_cuts_them():
    name = group_label("واگن", "=1+1")
    assert fitted(name, 200) == name
    cut = fitted(group_label("واگن", "درب واگن" * 9), 100)
    assert cut.startswith(f"{label('واگن')} / \u2068")
    assert cut.endswith("…\u2069")


def test_controls_and_overrides_never_reach_the_page():
    assert as_bare_text("a\x00b\u202ec<") == "a b c&lt;"


def test_every_decision_has_its_words():
    columns = {column.name: column for column in load_contract("reliability_parameters").columns}
    endings = set()
    for decision in columns["decision"].choices:
        trend = "worsening" if decision.startswith("trend") else "none"
        group = {"decision": decision, "trend": trend, "is_repairable": True}
        endings.add(decision_path(group)[-1])
        for direction in columns["direction"].choices:
            said = pattern(group | {"direction": direction})
            assert said != decision.replace("_", " ")
            assert (said == "improving") == (direction == "better")
            assert said != "steady" or direction == "steady"
    assert pattern(group | {"direction": "better", "changed_since": "2020-01"}) == "improved"
    assert len(endings) == len(columns["decision"].choices)


@pytest.mark.parametrize(
    ("measure", "failed", "independent", "figure", "meaning"),
    [
        ("unreliability", 0.2, 0.15, "5 percentage points", "of reliability lost"),
        ("unreliability", 0.15, 0.2, "5 percentage points", "of reliability gained"),
        ("unavailability", 0.02, 0.01, "1 percentage point", "of availability lost"),
        ("unavailability", 3e-7, 2e-7, "+50%", "in the probability of failure"),
        ("probability", 0.3, 0.01, "30 times", "the probability of failure"),
        ("probability", 0.3, 0.3, "Nothing", "Dependence does not move the result."),
        ("probability", 0.3, 0.0, "All of it", "Only common cause can fail the system."),
    ],
)
def test_the_cost_of_common_cause(measure, failed, independent, figure, meaning):
    top = {"measure": measure, "dependence": "Beta factor.", "mean_unavailability": None}
    for ending, value in (("", failed), ("_independent", independent)):
        top |= {f"{name}{ending}": value for name in ("probability", "unreliability")}
        top |= {f"{name}{ending}": 1 - value for name in ("reliability", "availability")}
    headline = common_cause_headline(top)
    assert (headline.figure, headline.meaning) == (figure, meaning)


def test_with_periodic_tests_the_mean_leads_and_not_the_last_moment():
    top = {"measure": "unavailability", "mission_time": 8760.0, "time_unit": "hours"}
    headline = result_headline(top | {"probability": 1e-9, "mean_unavailability": 0.004})
    assert headline.figure == "0.004"
    assert "averaged over 8,760 hours" in headline.meaning
