"""A few of the report's plots as files of their own, for the Dagster UI."""

from collections.abc import Callable, Iterator

from railrel.report.drawing.svg import Plot
from railrel.report.sections.allocation import front_plots, load_plans
from railrel.report.sections.group_plots import cumulative_plot, probability_plot
from railrel.report.sections.rate_plots import monthly_plot
from railrel.report.sections.service import load_rankings
from railrel.report.sections.system_plots import reliability_plot
from railrel.report.sections.systems import load_curve
from railrel.report.styles import stylesheet
from railrel.report.tables import Row, all_rows
from railrel.warehouse.database import Warehouse
from railrel.wording import group_name

_MOST_PLOTS = 3
_MARGIN = 10

_Titled = Iterator[tuple[str, Plot | None]]


def key_plots(warehouse: Warehouse, table: str) -> dict[str, str]:
    """Title to SVG text; empty for most tables. Reads only tables up to `table`'s own stage.

    A title holds users' labels as they are, so the caller escapes it.
    """
    if table not in _PLOTS_BY_TABLE:
        return {}
    return {title: _standalone(plot) for title, plot in _PLOTS_BY_TABLE[table](warehouse) if plot}


def _standalone(plot: Plot) -> str:
    width, height = (length + 2 * _MARGIN for length in plot.size)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{-_MARGIN} {-_MARGIN} {width} {height}"><style>{stylesheet("plots")}</style>'
        f'<rect x="{-_MARGIN}" y="{-_MARGIN}" width="100%" height="100%" fill="#fff"/>'
        f"{plot.svg}</svg>"
    )


def _leading_subsystems(
    warehouse: Warehouse, table: str, order: str
) -> Iterator[tuple[Row, list[Row]]]:
    subsystems = all_rows(
        warehouse,
        "select results.*, is_calendar_clock from reliability_parameters as results "
        "join groups using (group_id) where results.component is null "
        f"order by results.failures desc, results.subsystem limit {_MOST_PLOTS}",
    )
    sql = f"from {table} where subsystem = $subsystem and component is null order by {order}"
    for group in subsystems:
        yield group, all_rows(warehouse, sql, subsystem=group["subsystem"])


def _monthly_rates(warehouse: Warehouse) -> _Titled:
    for group, months in _leading_subsystems(warehouse, "period_reliability", "month_start"):
        changes = all_rows(
            warehouse, "from change_points where group_id = $id", id=group["group_id"]
        )
        yield f"Failure rate of {group['subsystem']}", monthly_plot(group, months, changes)


def _cumulative_failures(warehouse: Warehouse) -> _Titled:
    for group, rows in _leading_subsystems(warehouse, "cumulative_failures", "age"):
        plot = cumulative_plot(rows, group["model"], group["is_calendar_clock"])
        yield f"Cumulative failures of {group['subsystem']}", plot


def _survival_curves(warehouse: Warehouse) -> _Titled:
    for group, rows in _leading_subsystems(warehouse, "survival_curves", "point"):
        yield f"Probability plot of {group['subsystem']}", probability_plot(rows, group["model"])


def _system_reliability(warehouse: Warehouse) -> _Titled:
    for top in all_rows(warehouse, f"from systems order by rowid limit {_MOST_PLOTS}"):
        plot = reliability_plot(load_curve(warehouse, top))
        yield f"Reliability of {group_name(top['system'], top['node'])}", plot


def _service_ranking(warehouse: Warehouse) -> _Titled:
    plots = (ranking.plot() for ranking in load_rankings(warehouse))
    return ((plot.title, plot) for plot in plots)


def _allocation_plans(warehouse: Warehouse) -> _Titled:
    return ((plot.title, plot) for plot in front_plots(load_plans(warehouse)))


_PLOTS_BY_TABLE: dict[str, Callable[[Warehouse], _Titled]] = {
    "period_reliability": _monthly_rates,
    "cumulative_failures": _cumulative_failures,
    "survival_curves": _survival_curves,
    "system_reliability": _system_reliability,
    "service_ranking": _service_ranking,
    "allocation_plans": _allocation_plans,
}
