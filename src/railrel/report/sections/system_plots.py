"""The plots of one top event, and of beta as the log shows it."""

from railrel.report.drawing import axes
from railrel.report.drawing.chart import Chart
from railrel.report.drawing.svg import Plot
from railrel.report.formats import duration, words
from railrel.report.labels import label
from railrel.report.sections.headlines import RARE, leading_measure
from railrel.report.tables import Row, column

_FAILURE_NAMES = {
    "probability": "Probability of failure",
    "unreliability": "Probability of failure",
    "unavailability": "Probability of being down",
}


def reliability_plot(curve: list[Row]) -> Plot | None:
    failed = [value for value in column(curve, "unreliability") if value is not None]
    if len(set(failed)) < 2:
        return None
    if max(failed) < RARE:
        return _over_time(curve, "unreliability", "Probability of failure", "Reliability")
    return _over_time(curve, "reliability", "Chance of no failure", "Reliability")


def availability_plot(curve: list[Row]) -> Plot | None:
    down = [row["probability"] for row in curve if row["availability"] is not None]
    if len(down) < 2:
        return None
    if max(down) < RARE:
        return _over_time(curve, "probability", "Probability of being down", "Availability")
    return _over_time(curve, "availability", "Chance of working", "Availability")


def _over_time(curve: list[Row], measure: str, name: str, subject: str) -> Plot:
    times, adjusted = column(curve, "mission_time"), column(curve, measure)
    independent = column(curve, f"{measure}_independent")
    is_share = measure == subject.lower()
    lower, upper = (column(curve, f"{subject.lower()}_{end}") for end in ("lower", "upper"))
    if not is_share:
        lower, upper = ([None if v is None else 1 - v for v in ends] for ends in (upper, lower))
    values = [*adjusted, *independent, *lower, *upper]
    chart = Chart(
        axes.linear_axis(f"Mission time ({words(curve[0]['time_unit'])})", times),
        axes.linear_axis(name, values, from_zero=not is_share, as_percent=is_share),
    )
    chart.band(times, lower, upper, "blue", "Bounds")
    if adjusted == independent:
        chart.line(times, adjusted, "blue")
    else:
        chart.line(times, adjusted, "blue", "With common cause")
        chart.line(times, independent, "orange dashed", "Without")
    caption = "If nothing is repaired." if subject == "Reliability" else "With the model's repairs."
    return Plot(f"{subject} over time", chart.svg(f"{subject} over time"), caption)


def beta_sweep_plot(top: Row, sweep: list[Row]) -> Plot | None:
    is_share = leading_measure(top) == "reliability"
    measure = "reliability" if is_share else "probability"
    betas, values = column(sweep, "beta"), column(sweep, measure)
    if all(value is None for value in values):
        return None
    name = "Chance of no failure" if is_share else _FAILURE_NAMES[top["measure"]]
    if top["measure"] != "probability":
        name += f" at {duration(top['mission_time'], top['time_unit'], 6)}"
    chart = Chart(
        axes.linear_axis("Beta (share of failures)", betas),
        axes.linear_axis(name, values, from_zero=False, as_percent=is_share),
    )
    stated = [row for row in sweep if row["is_stated"]]
    chart.line(betas, values, "blue")
    chart.dots(column(stated, "beta"), column(stated, measure), "orange large", "The model's beta")
    title = f"Beta sweep: {label(sweep[0]['dependence'])}"
    return Plot(title, chart.svg(title), "How far the result rests on this group's beta.")


def beta_window_plot(estimate: Row, windows: list[Row]) -> Plot | None:
    hours, betas = column(windows, "window_hours"), column(windows, "beta")
    if sum(beta is not None for beta in betas) < 2:
        return None
    lower, upper = column(windows, "beta_lower"), column(windows, "beta_upper")
    chart = Chart(
        axes.log_axis("Window within which failures coincide (hours)", hours),
        axes.linear_axis("Beta (share of failures)", [*betas, *upper]),
    )
    chart.line(hours, betas, "blue", "Estimate")
    chart.band(hours, lower, upper, "blue", "Bounds")
    chart.dots([estimate["window_hours"]], [estimate["beta"]], "orange large", "Chosen window")
    title = f"Beta by window: {label(estimate['name'])}"
    return Plot(title, chart.svg(title), "Beta levels off once the window spans the common causes.")
