"""The chosen plan of investments, and what other budgets would buy."""

from dataclasses import dataclass
from itertools import accumulate

from railrel.report.drawing import axes
from railrel.report.drawing.chart import Chart, as_steps
from railrel.report.drawing.svg import Plot
from railrel.report.labels import label
from railrel.report.tables import Listing, Row, all_rows, column, first_rows, one_row, split_by
from railrel.warehouse.database import Warehouse

CHOSEN_ALTERNATIVES = (
    "from allocation_alternatives where is_chosen order by cost desc, subsystem, component"
)
_MOST_CHOICES = 200
_MOST_BUDGETS = 40
_AXIS_NAMES = {"delay": "Delay (train hours a year)", "mtbf": "MTBF of the system (hours)"}


@dataclass(frozen=True)
class Allocation:
    chosen: Row
    cheapest: Row
    choices: Listing
    sweep: Listing
    plots: list[Plot]


def load_allocation(warehouse: Warehouse) -> Allocation | None:
    plans = load_plans(warehouse)
    if "chosen" not in plans:
        return None
    choices = first_rows(warehouse, _MOST_CHOICES, CHOSEN_ALTERNATIVES)
    (chosen,) = plans["chosen"]
    sweep = [plan for plan in plans.get("sweep", []) if plan["objective"] == chosen["objective"]]
    cheapest = cheapest_plan(warehouse)
    return Allocation(
        chosen, cheapest, choices, Listing(sweep).first(_MOST_BUDGETS), front_plots(plans)
    )


def cheapest_plan(warehouse: Warehouse) -> Row:
    return one_row(warehouse, "from allocation_plans order by cost, delay")


def load_plans(warehouse: Warehouse) -> dict[str, list[Row]]:
    """By kind, the cheapest first."""
    return split_by(all_rows(warehouse, "from allocation_plans order by cost, plan_id"), "kind")


def front_plots(plans: dict[str, list[Row]]) -> list[Plot]:
    return [_front_plot(plans, measure) for measure in _AXIS_NAMES] if "chosen" in plans else []


def _front_plot(plans: dict[str, list[Row]], measure: str) -> Plot:
    (chosen,) = plans["chosen"]
    every = sorted((plan for kind in plans.values() for plan in kind), key=lambda p: p["cost"])
    costs, values = column(every, "cost"), column(every, measure)
    currency = f" ({label(chosen['currency'])})" if chosen["currency"] else ""
    chart = Chart(
        axes.linear_axis(f"Life-cycle cost{currency}", [*costs, chosen["budget"]], from_zero=False),
        y := axes.linear_axis(_AXIS_NAMES[measure], values, from_zero=False),
    )
    best = list(accumulate(values, min if measure == "delay" else max))
    step_costs, step_values = as_steps(costs, best)
    chart.line(step_costs, step_values, "blue", "Best for the money")
    front = plans.get("front", [])
    chart.dots(column(front, "cost"), column(front, measure), "grey", "On the front")
    chart.line([chosen["budget"]] * 2, [y.low, y.high], "grey dashed", "Budget")
    chart.dots([chosen["cost"]], [chosen[measure]], "orange large", "Chosen")
    title = f"{'Delay' if measure == 'delay' else 'MTBF'} against cost"
    caption = "On the front are the plans that no other beats in cost, delay and MTBF at once."
    return Plot(title, chart.svg(title), caption if measure == "delay" else "")
