"""Each top event with its drawing, curves and weak points, and the estimates of beta."""

from dataclasses import dataclass

from railrel.report.drawing.sheets import draw_sheets
from railrel.report.drawing.structure import Structure
from railrel.report.drawing.svg import Plot
from railrel.report.sections import system_plots
from railrel.report.tables import Listing, Row, all_rows, first_rows, split_by
from railrel.warehouse.database import Warehouse, read_sql

_MOST_DETAILED = 12
_MOST_LISTED = 200
_MOST_SWEEPS = 4
_MOST_RANKED = 10
_MOST_BLOCKS = 30
_MOST_ESTIMATES_PLOTTED = 6
_OF_TOP = "where system = $system and node = $node"


@dataclass(frozen=True)
class TopEvent:
    result: Row
    sheets: list[Plot]
    is_drawing_cut_short: bool
    plots: list[Plot]
    stated_times: list[Row]
    simulated: Row
    importances: Listing
    cut_sets: list[Row]
    blocks: Listing
    dependences: Listing


@dataclass(frozen=True)
class Systems:
    listed: Listing
    detailed: list[TopEvent]
    estimates: Listing
    estimate_plots: list[Plot]

    @property
    def leading(self) -> TopEvent | None:
        """The project's first top event that has a figure."""
        solved = (top for top in self.detailed if top.result["probability"] is not None)
        return next(solved, next(iter(self.detailed), None))


def load_systems(warehouse: Warehouse) -> Systems:
    listed = first_rows(warehouse, _MOST_LISTED, read_sql("top_events"))
    estimates = first_rows(
        warehouse, _MOST_LISTED, "from common_cause_estimates order by is_detected desc, rowid"
    )
    windows = "from common_cause_windows where name = $name order by window_hours"
    plots = (
        system_plots.beta_window_plot(row, all_rows(warehouse, windows, name=row["name"]))
        for row in estimates.rows[:_MOST_ESTIMATES_PLOTTED]
    )
    detailed = [_top_event(warehouse, top) for top in listed.rows[:_MOST_DETAILED]]
    return Systems(listed, detailed, estimates, [plot for plot in plots if plot])


def load_curve(warehouse: Warehouse, top: Row) -> list[Row]:
    return _rows_of(warehouse, top, "system_reliability", "mission_time")


def _rows_of(warehouse: Warehouse, top: Row, table: str, order: str) -> list[Row]:
    sql = f"from {table} {_OF_TOP} order by {order}"
    return all_rows(warehouse, sql, system=top["system"], node=top["node"])


def _top_event(warehouse: Warehouse, top: Row) -> TopEvent:
    curve = load_curve(warehouse, top)
    sweeps = split_by(
        _rows_of(warehouse, top, "system_beta_sweep", "dependence, beta"), "dependence"
    )
    plots = [
        system_plots.reliability_plot(curve),
        system_plots.availability_plot(curve),
        *(system_plots.beta_sweep_plot(top, rows) for rows in list(sweeps.values())[:_MOST_SWEEPS]),
    ]
    structure = _load_structure(warehouse, top["system"])
    below = structure.below(top["node"])
    blocks = [node for name, node in structure.nodes.items() if name in below and node["law"]]
    simulation = _rows_of(warehouse, top, "system_simulation", "mission_time")
    sheets = draw_sheets(structure, top["node"])
    return TopEvent(
        result=top,
        sheets=sheets,
        is_drawing_cut_short=structure.is_cut_short,
        plots=[plot for plot in plots if plot],
        stated_times=[row for row in curve if row["is_stated_time"]],
        simulated=next((r for r in simulation if r["mission_time"] == top["mission_time"]), {}),
        importances=Listing(_rows_of(warehouse, top, "system_importance", "rank")).first(
            _MOST_RANKED
        ),
        cut_sets=_rows_of(warehouse, top, "system_cut_sets", f"rank limit {_MOST_RANKED}"),
        blocks=Listing(blocks).first(_MOST_BLOCKS),
        dependences=_dependences(warehouse, top["system"], below).first(_MOST_RANKED),
    )


def _load_structure(warehouse: Warehouse, system: str) -> Structure:
    nodes, links = (
        all_rows(warehouse, f"from {table} where system = $system order by position", system=system)
        for table in ("system_nodes", "system_links")
    )
    return Structure({node["node"]: node for node in nodes}, split_by(links, "node"))


def _dependences(warehouse: Warehouse, system: str, below: set[str]) -> Listing:
    groups = all_rows(
        warehouse,
        "select dependence, list(member order by rowid) as members, min(meaning) as meaning, "
        "min(basis) as basis "
        "from system_dependence where system = $system group by dependence order by min(rowid)",
        system=system,
    )
    return Listing([group for group in groups if below.intersection(group["members"])])
