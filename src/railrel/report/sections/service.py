"""What the failures do to the service: the Pareto of delay, and the failure modes."""

from dataclasses import dataclass

from railrel.report.drawing.bars import Bar, bar_chart
from railrel.report.drawing.svg import Plot
from railrel.report.formats import number, rough_percent
from railrel.report.labels import group_label, label
from railrel.report.tables import Listing, Row, first_rows, one_row
from railrel.warehouse.database import Warehouse

_LEVELS = ("subsystem", "component", "cause")
_MOST_BARS = 12
_MOST_MODES = 20


@dataclass(frozen=True)
class Ranking:
    level: str
    items: Listing
    """Rows of service_ranking, each with a `name`."""

    @property
    def has_delay(self) -> bool:
        return bool(self.items.rows[0]["delay_share"])

    def plot(self) -> Plot:
        measure = "delay" if self.has_delay else "stops"
        amount, heading = (
            ("estimated_delay_minutes", "Minutes") if self.has_delay else ("stops", "Stops")
        )
        bars = [
            Bar(
                row["name"],
                row[amount] or 0,
                (
                    number(row[amount]),
                    *(rough_percent(row[f"{measure}_{s}"]) for s in ("share", "cumulative_share")),
                ),
            )
            for row in self.items.rows
        ]
        title = f"{measure.capitalize()} by {self.level}"
        caption = f"The first {len(bars)} of {self.items.total:,}." if self.items.hidden else ""
        return Plot(title, bar_chart(title, (heading, "Share", "Summed"), bars), caption)


@dataclass(frozen=True)
class Service:
    rankings: list[Ranking]
    summary: Row
    failure_modes: Listing

    def plots(self) -> list[Plot]:
        return [ranking.plot() for ranking in self.rankings]


def load_service(warehouse: Warehouse) -> Service:
    modes = first_rows(
        warehouse,
        _MOST_MODES,
        "from failure_modes where cause is not null or component is not null "
        "order by criticality_rank nulls last, failures desc, subsystem, component, cause",
    )
    return Service(load_rankings(warehouse), one_row(warehouse, "from service_summary"), modes)


def load_rankings(warehouse: Warehouse) -> list[Ranking]:
    """The rankings at each level with several items, or else that of the subsystems."""
    rankings = []
    for level in _LEVELS:
        items = first_rows(
            warehouse,
            _MOST_BARS,
            "from service_ranking where level = $level "
            "order by delay_rank nulls last, stops_rank, subsystem, component, cause",
            level=level,
        )
        if any(row[level] is not None for row in items.rows):
            named = [{**row, "name": _name(row)} for row in items.rows]
            rankings.append(Ranking(level, Listing(named, items.hidden)))
    return [ranking for ranking in rankings if ranking.items.total > 1] or rankings[:1]


def _name(row: Row) -> str:
    if row["level"] == "cause":
        return label(row["cause"] or "(no cause given)")
    if row["level"] == "component":
        return group_label(row["subsystem"], row["component"] or "(no component)")
    return label(row["subsystem"])
