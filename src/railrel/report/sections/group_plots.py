"""The plots of one group. Each is None where the tables hold nothing to draw."""

import numpy as np

from railrel.families import family_named
from railrel.families.base import (
    WEIBULL_PAPER,
)
from railrel.report.drawing import axes
from railrel.report.drawing.bars import Prediction, prediction_chart
from railrel.report.drawing.chart import Chart, as_steps
from railrel.report.drawing.svg import Plot
from railrel.report.formats import bounds, day, duration, horizon, number, words
from railrel.report.tables import Row, column
from railrel.report.vocabulary import is_trend, term

_FEWEST_PAIRS = 3


def cumulative_plot(rows: list[Row], model: str | None, is_calendar_clock: bool) -> Plot | None:
    if not rows or not rows[-1]["failures"]:
        return None
    dates, unit = column(rows, "observed_at"), words(rows[0]["time_unit"])
    if None in dates:
        xs = column(rows, "age")
        x = axes.linear_axis(f"{'Time observed' if is_calendar_clock else 'Age'} ({unit})", xs)
    else:
        xs, x = list(map(axes.day_number, dates)), axes.date_axis("Date", dates[0], dates[-1])
    observed, fitted = (
        [column(rows, f"{name}{end}") for end in ("", "_lower", "_upper")]
        for name in ("mean_failures", "fitted_failures")
    )
    # A model's bound can be vast, and would flatten the data.
    ceiling = 2 * max(value or 0 for value in observed[0])
    shown = (min(v, ceiling) for v in (*observed[2], *fitted[0], *fitted[2]) if v is not None)
    y = axes.linear_axis("Failures per asset so far", [*observed[0], *shown])
    seen_xs, *seen = as_steps(xs, *observed) if has_every_step(rows) else (xs, *observed)
    chart = Chart(x, y)
    chart.band(seen_xs, seen[1], seen[2], "blue")
    chart.band(xs, fitted[1], fitted[2], "orange")
    chart.line(seen_xs, seen[0], "blue", "Observed")
    chart.line(xs, fitted[0], "orange dashed", f"Model: {term(model)}")
    title = "Cumulative failures"
    caption = "A curve that steepens is a rising failure rate. The bands are the bounds."
    return Plot(title, chart.svg(title), caption)


def has_every_step(rows: list[Row]) -> bool:
    """Whether the curve has a row at each failure. A large group's are at equal steps."""
    strides = np.diff(column(rows, "age"))
    return len(strides) < 3 or not np.allclose(strides, strides[0], rtol=1e-6, atol=0)


def lag_plot(rows: list[Row]) -> Plot | None:
    if len(rows) < _FEWEST_PAIRS:
        return None
    gaps, following, unit = (
        column(rows, "gap"),
        column(rows, "next_gap"),
        words(rows[0]["time_unit"]),
    )
    chart = Chart(
        axes.linear_axis(f"Time between failures ({unit})", gaps + following),
        axes.linear_axis(f"The next time between failures ({unit})", gaps + following),
    )
    chart.dots(gaps, following, "blue", f"{len(rows):,} pairs of successive gaps")
    caption = "Points along a line would mean that one gap foretells the next."
    return Plot("Lag plot", chart.svg("Lag plot"), caption)


def probability_plot(rows: list[Row], model: str | None) -> Plot | None:
    """On the chosen distribution's paper, or on Weibull paper where it has none."""
    paper = family_named(model).paper if model else WEIBULL_PAPER
    rows = [row for row in rows if row["time"] > 0 or not paper.has_log_time]
    times, positions = column(rows, "time"), column(rows, "plotting_position")
    if not any(positions):
        return None
    of_gaps = rows[0]["of_gaps"]
    name = f"{'Time between failures' if of_gaps else 'Lifetime'} ({words(rows[0]['time_unit'])})"
    x = (
        axes.log_axis(name, times)
        if paper.has_log_time
        else axes.linear_axis(name, times, from_zero=False)
    )
    chart = Chart(x, axes.probability_axis("Share failed", positions, paper.height))
    lower, upper, fitted = (
        [None if row[name] is None else 1 - row[name] for row in rows]
        for name in ("survival_upper", "survival_lower", "fitted_survival")
    )
    chart.band(times, lower, upper, "blue")
    chart.dots(times, positions, "blue", "Observed")
    chart.line(times, fitted, "orange dashed", f"Model: {term(model)}")
    if is_trend(model):
        caption = "Under a trend the gaps share no one distribution, so no line is drawn."
    else:
        caption = "Points that follow the line bear out the model. The band is their bounds."
    if rows[0]["is_sampled"]:
        caption += " From a random sample of the gaps."
    title = f"Probability plot, on {paper.label} paper"
    return Plot(title, chart.svg(title), caption)


def forecast_plot(forecast: Row, backtest: Row) -> Plot | None:
    predictions = []
    if forecast.get("predicted_failures") is not None:
        predictions.append(_prediction(f"Forecast for {horizon(forecast)}", forecast))
    if backtest.get("predicted_failures") is not None:
        age = duration(backtest["cut_off_age"], backtest["time_unit"])
        start = day(backtest["cut_off_at"]) if backtest["cut_off_at"] else age
        predictions.append(_prediction(f"Backtest from {start}", backtest))
    if not predictions:
        return None
    caption = ""
    if backtest.get("is_within_bounds") is not None:
        verdict = "within" if backtest["is_within_bounds"] else "outside"
        caption = (
            "The backtest forecasts the last part of the log from what came before. "
            f"{number(backtest['actual_failures'])} happened, {verdict} its bounds."
        )
    title = "Forecast and backtest"
    return Plot(title, prediction_chart(title, "Failures of all assets", predictions), caption)


def _prediction(name: str, row: Row) -> Prediction:
    expected, lower, upper = (row[f"predicted_failures{end}"] for end in ("", "_lower", "_upper"))
    name = f"{name}: {number(expected, 2)} ({bounds(lower, upper)})"
    return Prediction(name, expected, lower, upper, row.get("actual_failures"))
