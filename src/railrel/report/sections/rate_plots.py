"""A group's failure rate over time. Each plot is None where the tables hold nothing to draw."""

import math
from datetime import date, datetime, time, timedelta

import numpy as np
from markupsafe import Markup

from railrel.report.drawing import axes
from railrel.report.drawing.bars import sparkline
from railrel.report.drawing.chart import Chart
from railrel.report.drawing.svg import Plot
from railrel.report.formats import duration, one_unit
from railrel.report.sections.group_plots import has_every_step
from railrel.report.tables import Row, column

_MONTH = timedelta(days=365.25 / 12)
_ROLLING_MONTHS = 12
_LEAST_EXPOSURE = 0.25
"""Of the median month's. One failure in a month's last days would set the whole scale."""
_ROOM_FOR_NOW = 0.07
_SPARKLINE_BARS = 12
_FEWEST_FOR_SPARKLINE = 12
_SPARKLINE_STYLES = {"worse": "red", "better": "green"}


def monthly_plot(group: Row, months: list[Row], changes: list[Row]) -> Plot | None:
    """`group` is a row of reliability_parameters, and `months` are its period_reliability."""
    exposures = [row["exposure"] for row in months if row["exposure"] > 0]
    if len(exposures) < 2 or not group["failures"]:
        return None
    # A round amount of use that holds a failure or more, so that the ticks are plain numbers.
    per = 10.0 ** max(math.ceil(math.log10(sum(exposures) / group["failures"])), 0)
    least = _LEAST_EXPOSURE * np.median(exposures)
    rates = [per * r["failures"] / r["exposure"] if r["exposure"] > least else None for r in months]
    rolling = [
        per * row["rolling_failures"] / row["rolling_exposure"] if row["rolling_exposure"] else None
        for row in months[_ROLLING_MONTHS - 1 :]
    ]
    now, lower, upper = (
        (rate := group[f"current_failure_rate{end}"]) and per * rate
        for end in ("", "_lower", "_upper")
    )
    starts = [_midnight(row["month_start"]) for row in months]
    end = starts[-1] + _MONTH
    x = axes.date_axis("Date", starts[0], end + _ROOM_FOR_NOW * (end - starts[0]))
    unit = duration(per, group["time_unit"]) if per > 1 else one_unit(group["time_unit"])
    # A vast bound would flatten the data.
    ceiling = 2 * max(rate or 0 for rate in (*rates, now))
    y = axes.linear_axis(f"Failures per {unit}", [*rates, *rolling, now, min(upper or 0, ceiling)])
    chart = Chart(x, y)
    chart.dots([axes.day_number(start + _MONTH / 2) for start in starts], rates, "grey", "Month")
    ends = [axes.day_number(start + _MONTH) for start in starts[_ROLLING_MONTHS - 1 :]]
    if len(ends) > 1:
        chart.line(ends, rolling, "blue", "Last 12 months")
    margin = [axes.day_number(end), x.high]
    chart.band(margin, [lower] * 2, [upper] * 2, "orange")
    chart.line(margin, [now] * 2, "orange", "Now")
    for change in changes:
        day = axes.day_number(_midnight(change["changed_at"]))
        chart.line([day, day], [y.low, y.high], "ink dashed", "Change")
    title = "Failure rate by month"
    caption = "Per asset. Orange is the rate now, with its bounds."
    return Plot(title, chart.svg(title), caption)


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def rate_sparkline(group: Row, months: list[Row], curve: list[Row]) -> Markup | None:
    """In equal parts of the months or, without dates, of the ages in cumulative_failures."""
    if group["failures"] < _FEWEST_FOR_SPARKLINE or not curve:
        return None
    rates = _by_months(months) if len(months) >= _SPARKLINE_BARS else _by_ages(curve)
    style = _SPARKLINE_STYLES.get(group["direction"], "grey")
    return sparkline("Failure rate over time", rates, style)


def _by_months(months: list[Row]) -> list[float]:
    counts = np.array([column(months, "failures"), column(months, "exposure")]).T
    parts = (part.sum(axis=0) for part in np.array_split(counts, _SPARKLINE_BARS))
    return [failures / exposure if exposure else 0 for failures, exposure in parts]


def _by_ages(curve: list[Row]) -> list[float]:
    ages, means = column(curve, "age"), [row["mean_failures"] or 0 for row in curve]
    edges = np.linspace(ages[0], ages[-1], _SPARKLINE_BARS + 1)
    if has_every_step(curve):
        reached = np.array(means)[np.searchsorted(ages, edges, side="right") - 1]
    else:
        reached = np.interp(edges, ages, means)
    return list(np.diff(reached))
