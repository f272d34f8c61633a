"""Subsystems and components: a list of many, and the evidence for the most important."""

from dataclasses import dataclass

from markupsafe import Markup

from railrel.report.drawing.svg import Plot
from railrel.report.labels import group_label
from railrel.report.sections import group_plots, rate_plots
from railrel.report.tables import Listing, Row, all_rows, column, first_rows, split_by
from railrel.warehouse.database import Warehouse, read_sql

MOST_LISTED = 1000
MOST_DETAILED = 60

_MOST_SUBSYSTEMS_AT_A_GLANCE = 12
_MOST_ASSETS_NAMED = 5
_ORDER_BY_TABLE = {
    "trend_tests": "rowid",
    "model_fits": "fitted_to, aicc, model",
    "model_parameters": "rowid",
    "cumulative_failures": "age",
    "period_reliability": "month_start",
    "change_points": "changed_at",
    "survival_curves": "point",
    "lag_pairs": "pair",
    "forecasts": "rowid",
    "backtests": "rowid",
    "availability": "rowid",
    "repair_effects": "rowid",
    "worst_assets": "rank",
}


@dataclass(frozen=True)
class Group:
    """A row of ranked_groups, with the group's rows of the other tables."""

    result: Row
    tables: dict[str, list[Row]]

    @property
    def name(self) -> str:
        return group_label(self.result["subsystem"], self.result["component"])

    def row(self, table: str) -> Row:
        return next(iter(self.tables[table]), {})

    def parameters(self, model: str) -> list[Row]:
        return [row for row in self.tables["model_parameters"] if row["model"] == model]

    def worst_assets(self) -> list[Row]:
        named = [row for row in self.tables["worst_assets"] if row["is_significant"]]
        return named[:_MOST_ASSETS_NAMED]

    def sparkline(self) -> Markup | None:
        if not self.result["is_repairable"]:
            return None
        months, curve = self.tables["period_reliability"], self.tables["cumulative_failures"]
        return rate_plots.rate_sparkline(self.result, months, curve)

    def current_plots(self) -> list[Plot]:
        months, changes = self.tables["period_reliability"], self.tables["change_points"]
        plots = (
            rate_plots.monthly_plot(self.result, months, changes),
            group_plots.forecast_plot(self.row("forecasts"), self.row("backtests")),
        )
        return [plot for plot in plots if plot]

    def model_plots(self) -> list[Plot]:
        model, is_calendar_clock = self.result["model"], self.result["is_calendar_clock"]
        plots = (
            group_plots.cumulative_plot(
                self.tables["cumulative_failures"], model, is_calendar_clock
            ),
            group_plots.probability_plot(self.tables["survival_curves"], model),
            group_plots.lag_plot(self.tables["lag_pairs"]),
        )
        return [plot for plot in plots if plot]


@dataclass(frozen=True)
class Groups:
    listed: Listing
    detailed: dict[int, Group]
    """By group_id, each subsystem before its components."""
    leading_subsystems: list[Group]
    worsening: list[Row]


def load_groups(warehouse: Warehouse) -> Groups:
    ranked = first_rows(warehouse, MOST_LISTED, read_sql("ranked_groups"))
    by_weight = sorted(ranked.rows, key=_weight, reverse=True)
    leaders = [row for row in by_weight if row["component"] is None][:_MOST_SUBSYSTEMS_AT_A_GLANCE]
    chosen = list(dict.fromkeys(column(leaders + ranked.rows, "group_id")))[:MOST_DETAILED]
    places = {name: place for place, name in enumerate(split_by(leaders + by_weight, "subsystem"))}
    listed = sorted(
        by_weight, key=lambda row: (places[row["subsystem"]], row["component"] is not None)
    )
    tables = {table: _rows_by_group(warehouse, table, chosen) for table in _ORDER_BY_TABLE}
    detailed = {
        row["group_id"]: Group(
            row, {t: rows.get(row["group_id"], []) for t, rows in tables.items()}
        )
        for row in listed
        if row["group_id"] in chosen
    }
    return Groups(
        Listing(listed, ranked.hidden),
        detailed,
        [detailed[row["group_id"]] for row in leaders],
        [row for row in by_weight if row["direction"] == "worse"],
    )


def _weight(row: Row) -> tuple[float, int]:
    return row["expected_delay_minutes_per_year"] or 0, row["failures"]


def _rows_by_group(warehouse: Warehouse, table: str, group_ids: list[int]) -> dict[int, list[Row]]:
    rows = all_rows(
        warehouse,
        f"from {table} where list_contains($group_ids, group_id) order by {_ORDER_BY_TABLE[table]}",
        group_ids=group_ids,
    )
    return split_by(rows, "group_id")
