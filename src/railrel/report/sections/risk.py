"""Event trees and fuzzy top events."""

from dataclasses import dataclass

from railrel.report.drawing import axes
from railrel.report.drawing.chart import Chart
from railrel.report.drawing.svg import Plot
from railrel.report.labels import label
from railrel.report.tables import Listing, Row, all_rows, column, first_rows
from railrel.warehouse.database import Warehouse

_MOST_DETAILED = 12
_MOST_RANKED = 10
_COLOURS = ("blue", "orange dashed", "green", "red dashed")
_WIDE_SPREAD = 30
"""From this ratio of the highest value to the lowest, the axis is logarithmic."""


@dataclass(frozen=True)
class EventTree:
    total: Row
    sequences: Listing
    plots: list[Plot]


@dataclass(frozen=True)
class FuzzyTop:
    system: str
    name: str
    widest: Row
    narrowest: Row
    plot: Plot
    importances: Listing
    cut_sets: Listing


@dataclass(frozen=True)
class Risk:
    trees: list[EventTree]
    fuzzy_tops: list[FuzzyTop]
    hidden: int

    def __bool__(self) -> bool:
        return bool(self.trees or self.fuzzy_tops)


def load_risk(warehouse: Warehouse) -> Risk:
    totals = first_rows(warehouse, _MOST_DETAILED, "from risk_totals order by rowid")
    tops = first_rows(
        warehouse,
        _MOST_DETAILED,
        "select system, name from fuzzy_alpha_cuts where quantity = 'top_event' "
        "group by system, name order by min(rowid)",
    )
    return Risk(
        [_event_tree(warehouse, total) for total in totals.rows],
        [_fuzzy_top(warehouse, top["system"], top["name"]) for top in tops.rows],
        totals.hidden + tops.hidden,
    )


def _event_tree(warehouse: Warehouse, total: Row) -> EventTree:
    key = {"system": total["system"], "tree": total["event_tree"]}
    of_tree = "where system = $system and event_tree = $tree"
    sequences = first_rows(
        warehouse, _MOST_RANKED, f"from risk_scenarios {of_tree} order by rank, position", **key
    )
    if not total["is_fuzzy"]:
        return EventTree(total, sequences, [])
    cuts = all_rows(warehouse, f"from fuzzy_alpha_cuts {of_tree} order by alpha", **key)
    has_risk = total["risk"] is not None
    risk_name = f"Risk ({label(total['severity_unit'] or 'severity')})"
    quantity = "sequence_risk" if has_risk else "sequence_probability"
    leading = {
        f"Sequence {label(name)}": [
            c for c in cuts if (c["quantity"], c["name"]) == (quantity, name)
        ]
        for name in column(sequences.rows[: len(_COLOURS)], "sequence")
    }
    totals = {
        name: [cut for cut in cuts if cut["quantity"] == kind]
        for name, kind in (
            ("Forks add up to one", "total_risk"),
            ("Interval arithmetic", "interval_total_risk"),
        )
    }
    plots = [
        membership_plot(title, name, curves)
        for title, name, curves in (
            ("Total risk", risk_name, totals),
            ("The leading sequences", risk_name if has_risk else "Probability", leading),
        )
        if any(curves.values())
    ]
    return EventTree(total, sequences, plots)


def _fuzzy_top(warehouse: Warehouse, system: str, name: str) -> FuzzyTop:
    cuts = all_rows(
        warehouse,
        "from fuzzy_alpha_cuts where system = $system and name = $name and quantity = 'top_event' "
        "order by alpha",
        system=system,
        name=name,
    )
    importances, cut_sets = (
        first_rows(
            warehouse,
            _MOST_RANKED,
            f"from {table} where system = $system and top_event = $name order by {order}",
            system=system,
            name=name,
        )
        for table, order in (
            ("fuzzy_importances", "importance_rank, event"),
            ("fuzzy_cut_sets", "rank"),
        )
    )
    plot = membership_plot("Membership of the top event", "Probability", {"": cuts})
    return FuzzyTop(system, name, cuts[0], cuts[-1], plot, importances, cut_sets)


def membership_plot(title: str, quantity: str, curves: dict[str, list[Row]]) -> Plot:
    """Each curve is a fuzzy number's alpha-cuts, by rising alpha."""
    values = [cut[end] for cuts in curves.values() for cut in cuts for end in ("low", "high")]
    is_wide = 0 < min(values) * _WIDE_SPREAD < max(values)
    x = axes.log_axis(quantity, values) if is_wide else axes.linear_axis(quantity, values)
    chart = Chart(x, axes.linear_axis("Membership (alpha)", [1]))
    for (name, cuts), style in zip(curves.items(), _COLOURS, strict=False):
        alphas = column(cuts, "alpha")
        ends = column(cuts, "low") + column(cuts, "high")[::-1]
        chart.line(ends, alphas + alphas[::-1], style, name)
    caption = "The peak is the most plausible value; the base spans all that the inputs allow."
    return Plot(title, chart.svg(title), caption)
