"""Units of time: each case has its cumulative hazard in closed form, and what the user is told."""

import math
from functools import partial

import pytest
from pytest import approx

from tests.open_psa.documents import TIME, event, gate, parameter, save, solution, tag, uses

add, mul, div, exponential = (partial(tag, name) for name in ("add", "mul", "div", "exponential"))
PARAMETERS = {
    "yearly": (0.01, "years-1"),
    "hourly": (0.01 / 8760, "hours-1"),
    "fits": (0.01 / 8760e-9, "fit"),
    "century": (100, "years"),
    "year": (1, "years"),
    "hours": (8760, "hours"),
    "day": (24, "hours"),
    "in_use": (6000, "hours"),
}
YEARLY, HOURLY, FITS, CENTURY, YEAR, HOURS, DAY, IN_USE, OTHER = (
    f'<parameter name="{name}"/>' for name in (*PARAMETERS, "other")
)
PER_HOUR = 0.01 / 8760

CONVERTED = "Units of time are converted at"
SCALED = "may be the file's own conversion"
AS_IT_STANDS = "a plain time beside a rate per year counts as years"
IN_HOURS = "is taken to be in hours"
DECLARED = "The declared unit is believed"


def over_mission(rate):
    return exponential(rate, TIME)


def by_hand(hazard):
    return tag("sub", 1, tag("exp", tag("neg", hazard)))


CASES = {
    (CONVERTED,): [
        (over_mission(YEARLY), 0.01),
        (over_mission(FITS), 0.01),
        (exponential(YEARLY, DAY), 24 * PER_HOUR),
        (exponential(YEARLY, HOURS), 0.01),
        (exponential(HOURLY, YEAR), 0.01),
        (exponential(FITS, YEAR), 0.01),
        (exponential(FITS, 1000), 1000 * PER_HOUR),
        (by_hand(mul(FITS, 1000)), 1000 * PER_HOUR),
        (over_mission(mul(FITS, tag("sub", 1, 0.99))), 1e-4),
        (over_mission(mul(FITS, tag("sub", 1, 0.9999))), 1e-6),
        (exponential(mul(FITS, 0.01), YEAR), 1e-4),
        (exponential(mul(FITS, 0.01), 1000), 10 * PER_HOUR),
        (by_hand(mul(FITS, 0.01, TIME)), 1e-4),
        (over_mission(div(1, CENTURY)), 0.01),
        (over_mission(mul(YEARLY, 20)), 0.2),
        (over_mission(mul(YEARLY, 0.1)), 0.001),
        (over_mission(tag("mean", YEARLY, HOURLY, FITS)), 0.01),
        (over_mission(add(YEARLY, FITS)), 0.02),
        (over_mission(add(mul(0.999, YEARLY), mul(0.001, HOURLY))), 0.01),
        (over_mission(tag("lognormal-deviate", YEARLY, 3, 0.95)), 0.01),
        (over_mission(tag("normal-deviate", YEARLY, 0.001)), 0.01),
        (over_mission(tag("ite", tag("lt", YEAR, div(HOURS, 2)), 0, YEARLY)), 0.01),
        (over_mission(mul(YEARLY, YEARLY, DAY)), 0.01 * 24 * PER_HOUR),
        (tag("GLM", 0, YEARLY, 0, TIME), 0.01),
        (tag("Weibull", CENTURY, 2, 0, TIME), 0.0001),
        (tag("periodic-test", FITS, YEAR, YEAR, TIME), 0.01),
        (by_hand(mul(YEARLY, TIME)), 0.01),
        (by_hand(div(mul(YEARLY, DAY), 2)), 12 * PER_HOUR),
        (by_hand(mul(100, tag("pow", div(TIME, CENTURY), 2))), 0.01),
        (by_hand(mul(100, div(tag("pow", TIME, 2), tag("pow", CENTURY, 2)))), 0.01),
        (mul(YEARLY, HOURS), -math.log(0.99)),
    ],
    (): [
        (over_mission(HOURLY), 0.01),
        (exponential(HOURLY, 24), 24 * PER_HOUR),
        (exponential(YEARLY, YEAR), 0.01),
        (YEARLY, -math.log(0.99)),
        (over_mission(div(YEARLY, 8760)), 0.01),
        (over_mission(div(YEARLY, 365, 24)), 0.01),
        (over_mission(div(YEARLY, 12, 30, 24)), 0.01 * 8760 / 8640),
        (over_mission(div(YEARLY, 52, 7, 24)), 0.01 * 8760 / 8736),
        (over_mission(div(YEARLY, HOURS)), 0.01),
        (over_mission(mul(0.5, mul(YEARLY, 1 / 8760), 2)), 0.01),
        (exponential(mul(YEARLY, div(2000, 8760)), DAY), 2000 * 24 * PER_HOUR),
        (over_mission(mul(FITS, 1e-9)), 0.01),
        (over_mission(mul(FITS, tag("pow", 10, -9))), 0.01),
        (over_mission(add(div(YEARLY, 8760), HOURLY)), 0.02),
        (over_mission(add(div(YEARLY, 8760), mul(FITS, 1e-9))), 0.02),
        (exponential(mul(FITS, 1e-9, 8760), YEAR), 0.01),
        (exponential(mul(FITS, 1e-9), 1000), 1000 * PER_HOUR),
        (exponential(div(YEARLY, 8760), 24), 24 * PER_HOUR),
        (exponential(YEARLY, div(24, 8760)), 24 * PER_HOUR),
        (exponential(YEARLY, div(TIME, 8760)), 0.01),
        (exponential(div(YEARLY, 365), div(TIME, 24)), 0.01),
        (exponential(YEARLY, tag("min", CENTURY, div(TIME, 8760))), 0.01),
        (exponential(mul(HOURLY, 8760), YEAR), 0.01),
        (by_hand(div(mul(YEARLY, TIME), 8760)), 0.01),
        (by_hand(div(add(mul(YEARLY, TIME), mul(YEARLY, DAY)), 8760)), 8784 * PER_HOUR),
    ],
    (SCALED,): [
        *((over_mission(div(YEARLY, n)), 87.6 / n) for n in (365, 4000, 5000, 6000, 8000, 10000)),
        (over_mission(mul(YEARLY, 1e-4)), 0.00876),
        (exponential(mul(FITS, 8.76e-6), 1), 0.01),
        (over_mission(div(YEARLY, 365, 18)), 0.01 * 24 / 18),
        (over_mission(div(YEARLY, IN_USE)), 87.6 / 6000),
        (over_mission(add(div(YEARLY, 5000), HOURLY)), 87.6 / 5000 + 0.01),
        (exponential(add(div(YEARLY, 8760), YEARLY), YEAR), 0.01 + PER_HOUR),
        (exponential(YEARLY, div(TIME, 5000)), 87.6 / 5000),
        (exponential(mul(HOURLY, 5000), YEAR), 5000 * PER_HOUR),
        (by_hand(div(mul(YEARLY, TIME), 5000)), 87.6 / 5000),
    ],
    (AS_IT_STANDS,): [
        (exponential(YEARLY, 24), 0.24),
        (exponential(YEARLY, 1), 0.01),
        (exponential(0.01, YEAR), 0.01),
        (exponential(YEARLY, div(TIME, HOURS)), 0.01),
        (by_hand(mul(YEARLY, 24)), 0.24),
        (mul(YEARLY, 24), -math.log(0.76)),
    ],
    (AS_IT_STANDS, CONVERTED): [(over_mission(add(YEARLY, 0.01)), 0.02)],
    (IN_HOURS, CONVERTED): [(tag("Weibull", CENTURY, 1, 4380, TIME), 0.005)],
}


def check(tmp_path, capsys, expression, hazard, told, other=0, **unit):
    definitions = [parameter(name, value, unit=u) for name, (value, u) in PARAMETERS.items()]
    definitions += [parameter("other", other, **unit), event("a", expression), event("b", 0)]
    path = save(tmp_path / "m.xml", gate("top", tag("or", uses("a", "b"))), *definitions)
    found = solution(capsys, path)
    assert found["top_events"][0]["probability"] == approx(-math.expm1(-hazard), rel=1e-9)
    notes = [note for note in found["notes"] if "m.xml, line" in note]
    assert len(notes) == len(told)
    for words in told:
        (note,) = (note for note in notes if words in note)
        assert note.startswith("Warning:") == (words != CONVERTED)


@pytest.mark.parametrize(
    ("expression", "hazard", "told"),
    [(*case, told) for told, cases in CASES.items() for case in cases],
    ids=lambda _: "",
)
def test_where_units_meet(tmp_path, capsys, expression, hazard, told):
    check(tmp_path, capsys, expression, hazard, told)


@pytest.mark.parametrize(
    ("definition", "unit", "time", "hazard", "told"),
    [
        (YEARLY, None, TIME, 0.01, [CONVERTED]),
        (YEARLY, "hours-1", TIME, 0.01, [CONVERTED]),
        (HOURLY, "years-1", TIME, 0.01, [CONVERTED]),
        (div(YEARLY, 5000), None, TIME, 87.6 / 5000, [SCALED]),
        (div(YEARLY, 5000), "hours-1", TIME, 87.6 / 5000, []),
        (div(YEARLY, IN_USE), "hours-1", TIME, 87.6 / 6000, []),
        (div(YEARLY, 5000), "years-1", TIME, 0.01 / 5000, [CONVERTED]),
        (mul(HOURLY, 5000), "years-1", YEAR, 5000 * PER_HOUR, []),
        (mul(YEARLY, 2), "hours-1", DAY, 0.48, [DECLARED]),
    ],
    ids=lambda _: "",
)
def test_a_rate_through_a_parameter(tmp_path, capsys, definition, unit, time, hazard, told):
    declared = {"unit": unit} if unit else {}
    check(tmp_path, capsys, exponential(OTHER, time), hazard, told, definition, **declared)
