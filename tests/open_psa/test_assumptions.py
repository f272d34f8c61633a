"""What the readers convert, scale or warn of: units, rounded factors and histograms."""

import math

import pytest
from pytest import approx

from tests.open_psa.documents import TIME, event, gate, parameter, save, solution, tag, uses
from tests.pipeline_runs import railrel
from tests.systems.models import build_systems

PARAMETERS = {
    "yearly": (0.01, "years-1"),
    "hourly": (0.01 / 8760, "hours-1"),
    "fits": (0.01 / 8760e-9, "fit"),
    "century": (100, "years"),
    "year": (1, "years"),
    "hours": (8760, "hours"),
}
YEARLY, HOURLY, FITS, CENTURY, YEAR, HOURS, OTHER = (
    f'<parameter name="{name}"/>' for name in (*PARAMETERS, "other")
)


def over_mission(rate):
    return tag("exponential", rate, TIME)


def by_hand(hazard):
    return tag("sub", 1, tag("exp", tag("neg", hazard)))


def solve(tmp_path, capsys, expression, other=0, **unit):
    definitions = [parameter(name, value, unit=u) for name, (value, u) in PARAMETERS.items()]
    definitions += [parameter("other", other, **unit), event("a", expression), event("b", 0)]
    path = save(tmp_path / "m.xml", gate("top", tag("or", uses("a", "b"))), *definitions)
    found = solution(capsys, path)
    return found["top_events"][0]["probability"], " ".join(found["notes"])


CONVERTED = [
    over_mission(YEARLY),
    over_mission(FITS),
    tag("exponential", YEARLY, HOURS),
    tag("exponential", HOURLY, YEAR),
    tag("exponential", FITS, YEAR),
    over_mission(tag("div", 1, CENTURY)),
    over_mission(tag("mean", YEARLY, HOURLY, FITS)),
    over_mission(tag("add", tag("mul", 0.999, YEARLY), tag("mul", 0.001, HOURLY))),
    over_mission(tag("add", tag("mul", 0.001, YEARLY), tag("mul", 0.999, HOURLY))),
    over_mission(tag("mean", tag("div", YEARLY, 8760), YEARLY)),
    over_mission(tag("lognormal-deviate", YEARLY, 3, 0.95)),
    over_mission(tag("ite", tag("lt", YEAR, tag("div", HOURS, 2)), 0, YEARLY)),
    tag("GLM", 0, YEARLY, 0, TIME),
    tag("Weibull", CENTURY, 1, 0, TIME),
    tag("periodic-test", FITS, YEAR, YEAR, TIME),
    by_hand(tag("mul", YEARLY, TIME)),
    by_hand(tag("mul", 100, tag("pow", tag("div", TIME, CENTURY), 2))),
    by_hand(tag("mul", 100, tag("div", tag("pow", TIME, 2), tag("pow", CENTURY, 2)))),
]
LEFT_ALONE = [
    over_mission(HOURLY),
    tag("exponential", YEARLY, YEAR),
    tag("exponential", YEARLY, 1),
    over_mission(tag("div", YEARLY, 8760)),
    over_mission(tag("div", YEARLY, 365, 24)),
    over_mission(tag("div", YEARLY, HOURS)),
    over_mission(tag("mul", 0.5, tag("mul", YEARLY, 1 / 8760), 2)),
    over_mission(tag("mul", FITS, 1e-9)),
    tag("exponential", YEARLY, tag("div", TIME, 8760)),
    tag("exponential", YEARLY, tag("div", TIME, HOURS)),
    tag("exponential", YEARLY, tag("min", CENTURY, tag("div", TIME, 8760))),
    tag("exponential", tag("mul", HOURLY, 8760), YEAR),
    by_hand(tag("div", tag("mul", YEARLY, TIME), 8760)),
]


@pytest.mark.parametrize("expression", [*CONVERTED, *LEFT_ALONE], ids=lambda _: "")
def test_a_hundredth_a_year_in_any_units(tmp_path, capsys, expression):
    probability, notes = solve(tmp_path, capsys, expression)
    assert probability == approx(-math.expm1(-0.01), rel=1e-9)
    assert ("Units of time are converted at" in notes) == (expression in CONVERTED)


@pytest.mark.parametrize(
    ("expression", "unit", "hazard"),
    [
        (YEARLY, {}, 0.01),
        (YEARLY, {"unit": "hours-1"}, 0.01),
        (HOURLY, {"unit": "years-1"}, 0.01),
        (tag("mul", YEARLY, 2 / 8760), {"unit": "hours-1"}, 0.02),
        (tag("mul", YEARLY, 2 / 8760), {"unit": "years-1"}, 0.02 / 8760),
    ],
)
def test_a_unit_passes_through_a_parameter(tmp_path, capsys, expression, unit, hazard):
    probability, _ = solve(tmp_path, capsys, over_mission(OTHER), expression, **unit)
    assert probability == approx(-math.expm1(-hazard), rel=1e-9)


def test_a_rate_times_a_time_is_a_probability(tmp_path, capsys):
    assert solve(tmp_path, capsys, tag("mul", YEARLY, HOURS))[0] == approx(0.01)


HISTOGRAM = tag("histogram", 0, tag("bin", 0.25, 0.1), tag("bin", 1, 0.3))


def test_a_histogram_is_warned_of_with_both_means(tmp_path, capsys):
    probability, notes = solve(tmp_path, capsys, HISTOGRAM)
    assert probability == approx(0.5)
    assert notes.startswith("Warning:")
    assert "(0.5 here, 0.25 by the standard)" in notes


def test_a_project_hears_what_the_reader_says(tmp_path):
    definitions = event("a", HISTOGRAM), event("b", over_mission(YEARLY))
    rate = parameter("yearly", 0.01, unit="years-1")
    save(tmp_path / "m.xml", gate("top", tag("or", uses("a", "b"))), *definitions, rate)
    (tmp_path / "log.csv").write_text("lifetime\n5\n9\n")
    (tmp_path / "project.yaml").write_text("sources: log.csv\nsystems: [m.xml]")
    notes = [(note["level"], note["message"]) for note in build_systems(tmp_path).notes]
    assert any(level == "warning" and "<histogram>" in text for level, text in notes)
    assert any(level == "assumption" and "Units of time" in text for level, text in notes)


def group_files(tmp_path, factors):
    names = "abcd"
    members = tag("members", *(f'<basic-event name="{name}"/>' for name in names))
    body = members, tag("distribution", 0.1), tag("factors", *(tag("factor", f) for f in factors))
    group = tag("define-CCF-group", *body, name="g", model="phi-factor")
    (tmp_path / "m.yaml").write_text(
        "gates: {top: {and: [a, b, c, d]}}\nevents: {a: 0.1, b: 0.1, c: 0.1, d: 0.1}\n"
        f"dependence: {{g: {{phi_factor: [a, b, c, d], factors: {list(factors)}}}}}"
    )
    return save(
        tmp_path / "m.xml", gate("top", tag("and", uses(*names))), group
    ), tmp_path / "m.yaml"


def test_rounded_factors_are_scaled_in_both_formats(tmp_path, capsys):
    rounded = [0.974, 0.017, 0.00589, 0.00298]
    exact = solution(capsys, group_files(tmp_path, [f / sum(rounded) for f in rounded])[0])
    assert exact["notes"] == []
    for path in group_files(tmp_path, rounded):
        found = solution(capsys, path)
        assert "add up to 0.99987" in found["notes"][0]
        probability = exact["top_events"][0]["probability"]
        assert found["top_events"][0]["probability"] == approx(probability, rel=1e-12)


@pytest.mark.parametrize("factors", [(0.974, 0.017, 0.00589, 0.000298), (0.9, 0.05, 0.02, 0.01)])
def test_a_miss_that_rounding_cannot_explain_is_refused(tmp_path, capsys, factors):
    for path in group_files(tmp_path, factors):
        assert railrel("solve", path) == 1
        assert "add up to" in capsys.readouterr().err
