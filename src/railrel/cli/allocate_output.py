"""What `railrel allocate` prints."""

import json
from collections.abc import Sequence
from typing import Any

from railrel.cli.terminal import print_table
from railrel.planning.problem import Alternative, Plan, Problem
from railrel.planning.trade_offs import SweepPoint, TradeOffs

_AIMS = {
    "delay": "least delay",
    "mtbf": "highest MTBF",
    "combined": "best combined score",
    "cost": "least cost",
}


def print_json(problem: Problem, plan: Plan, hours: float | None, others: TradeOffs | None) -> None:
    result = {"objective": problem.objective, "budget": problem.limits.budget}
    answer: dict[str, Any] = {**_plan_object(problem, plan, hours), **result}
    if others:
        answer["sweep"] = [
            {
                "objective": point.objective,
                "budget": _tidy(point.budget),
                **_plan_object(problem, point.plan, hours),
                "delay_saved_per_cost": point.delay_saved_per_cost,
                "mtbf_gained_per_cost": point.mtbf_gained_per_cost,
            }
            for point in others.sweep
            if point.plan
        ]
        answer["front"] = [_plan_object(problem, one, hours) for one in others.front]
        answer["is_front_whole"] = others.is_front_whole
    print(json.dumps(answer, indent=2, allow_nan=False))


def print_tables(
    problem: Problem, plan: Plan, hours: float | None, others: TradeOffs | None
) -> None:
    budget = problem.limits.budget
    within = "" if budget is None else f" within a budget of {budget:,.15g}"
    proof = "proven optimal" if plan.is_optimal else f"gap {100 * plan.gap:.2g}%"
    print(f"The {_AIMS[problem.objective]}{within} ({proof})\n")
    rows = [
        (choice.item, choice.name, 1 / choice.failure_rate, choice.cost, choice.delay)
        for choice in _in_table_order(problem, plan)
    ]
    heads = ("", "alternative", "MTBF (h)", "cost", "delay (train h/year)")
    print_table(heads, [*rows, ("system", "", plan.mtbf, plan.cost, plan.delay)])
    if (punctuality := plan.punctuality(hours)) is not None:
        print(f"\nPunctuality: {punctuality:.3%}")
    if others:
        for objective in dict.fromkeys(point.objective for point in others.sweep):
            print(f"\nWhat other budgets buy: the {_AIMS[objective]}\n")
            _print_sweep([point for point in others.sweep if point.objective == objective])


def _print_sweep(points: Sequence[SweepPoint]) -> None:
    heads = ("budget", "cost", "delay", "MTBF (h)", "delay saved/cost", "MTBF gained/cost", "gap")
    rows = []
    for point in points:
        if plan := point.plan:
            gains = (point.delay_saved_per_cost, point.mtbf_gained_per_cost)
            rows.append((point.budget, plan.cost, plan.delay, plan.mtbf, *gains, plan.gap))
    print_table(heads, rows)


def _plan_object(problem: Problem, plan: Plan, hours: float | None) -> dict[str, Any]:
    choices = [
        {
            "subsystem": choice.subsystem,
            "component": choice.component,
            "alternative": choice.name,
            "mtbf": _tidy(1 / choice.failure_rate),
            "cost": choice.cost,
            "delay": choice.delay,
        }
        for choice in _in_table_order(problem, plan)
    ]
    return {
        "choices": choices,
        "cost": _tidy(plan.cost),
        "delay": _tidy(plan.delay),
        "mtbf": _tidy(plan.mtbf),
        "failure_rate": plan.failure_rate,
        "punctuality": plan.punctuality(hours),
        "is_optimal": plan.is_optimal,
        "gap": plan.gap,
    }


def _in_table_order(problem: Problem, plan: Plan) -> list[Alternative]:
    chosen = {(choice.subsystem, choice.component): choice for choice in plan.choices}
    items = dict.fromkeys((offer.subsystem, offer.component) for offer in problem.alternatives)
    return [chosen[item] for item in items]


def _tidy(value: float) -> float:
    """Without the last bits of a binary sum, which could show a cost above its budget."""
    return float(f"{value:.15g}")
