"""Points read back off a plot by its printed ticks, as a person with a ruler would."""

import re
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railrel.report.drawing import axes
from railrel.report.sections.group_plots import cumulative_plot, probability_plot
from railrel.stats.fleet.kaplan_meier import kaplan_meier, risk_table
from tests.report.pages import numbers_in, parse

_BASELINE = 4


def points_of(drawing, style):
    (path, *_) = drawing.all("path", style)
    return np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path.attributes["d"]), dtype=float).T


def read_off(drawing, side, positions, scale=np.asarray):
    """The values at `positions`, on the scale on which the ticks must be evenly spaced."""
    ticks = drawing.all("text", f"tick {side}")
    places = [float(tick.attributes[side]) - (_BASELINE if side == "y" else 0) for tick in ticks]
    values = scale(np.array([numbers_in(tick.text)[0] for tick in ticks]))
    line = np.polynomial.Polynomial.fit(places, values, 1)
    assert line(np.array(places)) == pytest.approx(values, abs=0.002 * np.ptp(values))
    return line(positions)


@pytest.mark.parametrize("paper", ["weibull", "lognormal"])
def test_the_probability_plot_is_that_of_the_reliability_package(paper):
    from reliability.Probability_plotting import plotting_positions
    from reliability.Utils import axes_transforms

    lives = np.sort(100 * np.random.default_rng(1).weibull(1.5, 25))
    ones = np.ones(len(lives))
    curve = kaplan_meier(
        risk_table(np.zeros(len(lives), int), 0 * ones, lives, ones > 0, ones), 0.95
    )
    common = {"time_unit": "hours", "of_gaps": False, "is_sampled": False, "fitted_survival": None}
    rows = [row | common for row in curve.fill_nan(None).to_dicts()]
    drawing = parse(probability_plot(rows, paper).svg)

    times, shares = map(np.array, plotting_positions(lives, a=0.5, sort=True))
    scale = (
        axes_transforms.weibull_forward if paper == "weibull" else axes_transforms.normal_forward
    )
    xs, ys = points_of(drawing, "dots")
    assert read_off(drawing, "x", xs, np.log) == pytest.approx(np.log(times), abs=0.01)
    assert read_off(drawing, "y", ys, scale) == pytest.approx(scale(shares), abs=0.01)


def test_the_cumulative_plot_steps_at_each_failure():
    rows = [
        {"age": age, "time_unit": "miles", "observed_at": None, "failures": count}
        | {
            f"{name}_failures{end}": value
            for end in ("", "_lower", "_upper")
            for name, value in (("mean", count / 2), ("fitted", age / 60))
        }
        for age, count in ((0, 0), (10, 1), (70, 2), (80, 3), (90, 3))
    ]
    drawing = parse(cumulative_plot(rows, "hpp", False).svg)
    xs, ys = points_of(drawing, "line blue")
    assert read_off(drawing, "x", xs) == pytest.approx([0, 10, 10, 70, 70, 80, 80, 90, 90], abs=0.1)
    assert read_off(drawing, "y", ys) == pytest.approx(
        [0, 0, 0.5, 0.5, 1, 1, 1.5, 1.5, 1.5], abs=0.01
    )
    assert "Age (miles)" in drawing.text


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.floats(0, 1e290), min_size=1, max_size=3), st.booleans())
def test_an_axis_holds_its_values_and_its_ticks_tell_the_truth(values, from_zero):
    positive = [value for value in values if value > 1e-290]
    for axis, held in (
        (axes.linear_axis("", values, from_zero=from_zero), values),
        (axes.log_axis("", positive), positive),
    ):
        assert 2 <= len(set(axis.ticks.values())) == len(axis.ticks) <= 9
        assert all(-1e-6 <= axis.share(value) <= 1 + 1e-6 for value in [*held, *axis.ticks])
        for value, name in axis.ticks.items():
            written = re.sub("^10(?=[⁻⁰¹²³⁴-⁹])", "1×10", name)
            assert numbers_in(written) == pytest.approx([value], rel=1e-10, abs=0)


@pytest.mark.parametrize("days", [0, 1, 6, 79, 81, 400, 3000, 50_000])
def test_a_date_axis_has_ticks_for_any_span(days):
    first = datetime(1950, 12, 29)
    axis = axes.date_axis("Date", first, first + timedelta(days=days))
    assert 2 <= len(axis.ticks) <= 7
    assert all(0 <= axis.share(tick) <= 1 for tick in axis.ticks)
