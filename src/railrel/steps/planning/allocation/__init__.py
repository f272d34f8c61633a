"""Where the money should go: the chosen plan, the budget sweep and the front."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from railrel.planning.allocation import allocate
from railrel.planning.problem import Alternative, Plan, Problem
from railrel.planning.trade_offs import MOST_FRONT_PLANS, TradeOffs, trade_offs
from railrel.planning.uncertain_rates import sensitivity
from railrel.project.planning import Allocation
from railrel.steps.fitted_models import FITTED_TABLES
from railrel.steps.group_ids import with_group_ids
from railrel.steps.planning.allocation.from_log import TOPIC, Completed, completed
from railrel.steps.planning.allocation.offers import Offer, read_offers
from railrel.steps.planning.allocation.terms import cautions, problem_of
from railrel.steps.stage import Run, Stage
from railrel.wording import some_of

_TABLES = {
    "allocation_alternatives": (*FITTED_TABLES, "service_reliability"),
    "allocation_plans": ("allocation_alternatives",),
    "allocation_choices": ("allocation_plans",),
}

_Labelled = tuple[Plan, dict[str, Any]]


def _build(run: Run) -> None:
    settings = run.project.settings.allocation
    if settings:
        with run.unless_yet_to_come("The allocation"):
            _allocate(run, settings)
            return
    for table in _TABLES:
        run.warehouse.write(table)


def _allocate(run: Run, settings: Allocation) -> None:
    hours = run.project.settings.service.operating_hours_per_year
    warn = partial(run.note, "warning", TOPIC)
    offers = read_offers(run.project.folder / settings.alternatives.path, settings, warn)
    found = completed(run, offers, settings)
    alternatives = found.alternatives
    problem = problem_of(alternatives, settings, hours, run.project.place("allocation"))
    run.progress(f"Choosing among {len(alternatives):,} alternatives")
    chosen = allocate(problem)
    for caution in cautions(problem, chosen, hours):
        warn(caution)
    others = trade_offs(problem, settings.budgets)
    _note_trade_offs(run, others)
    _write_alternatives(run, offers, found, chosen)
    plans = _labelled(chosen, others, settings)
    plans[0][1].update(_uncertainty(run, problem, chosen, found))
    _write_plans(run, plans, settings.currency, hours)


def _uncertainty(run: Run, problem: Problem, chosen: Plan, found: Completed) -> dict[str, Any]:
    """The chosen plan's further columns, where some rates are from the log."""
    if not found.extremes:
        return {}
    moved = sensitivity(problem, chosen, found.extremes)
    run.note("info" if moved.is_firm else "assumption", TOPIC, moved.verdict)
    columns = {"is_firm": moved.is_firm, "note": moved.verdict}
    if found.extremes.keys().isdisjoint(chosen.choices):
        return columns
    return columns | {
        "mtbf_lower": moved.worst.mtbf,
        "mtbf_upper": moved.best.mtbf,
        "delay_lower": moved.best.delay,
        "delay_upper": moved.worst.delay,
    }


def _labelled(chosen: Plan, others: TradeOffs, settings: Allocation) -> list[_Labelled]:
    plans: list[_Labelled] = [
        (chosen, {"kind": "chosen", "objective": settings.objective, "budget": settings.budget})
    ]
    for point in others.sweep:
        labels = {
            "kind": "sweep",
            "objective": point.objective,
            "budget": point.budget,
            "delay_saved_per_cost": point.delay_saved_per_cost,
            "mtbf_gained_per_cost": point.mtbf_gained_per_cost,
        }
        if point.plan:
            plans.append((point.plan, labels))
    return plans + [(plan, {"kind": "front"}) for plan in others.front]


def _names(alternative: Alternative) -> dict[str, str | None]:
    return {
        "subsystem": alternative.subsystem,
        "component": alternative.component,
        "alternative": alternative.name,
    }


def _write_alternatives(run: Run, offers: Sequence[Offer], found: Completed, chosen: Plan) -> None:
    taken = set(chosen.choices)
    rows = [
        {
            **_names(alternative),
            "mtbf": 1 / alternative.failure_rate,
            "cost": alternative.cost,
            "delay": alternative.delay,
            "mttr": alternative.mttr,
            "is_fitted": None in (offer.mtbf, offer.delay),
            "is_chosen": alternative in taken,
            "rate_basis": found.bases.get(alternative),
        }
        for offer, alternative in zip(offers, found.alternatives, strict=True)
    ]
    run.warehouse.write("allocation_alternatives", with_group_ids(run.warehouse, rows))


def _write_plans(
    run: Run, plans: Sequence[_Labelled], currency: str | None, hours: float | None
) -> None:
    rows, choices = [], []
    for plan_id, (plan, labels) in enumerate(plans, start=1):
        figures = {
            "cost": plan.cost,
            "currency": currency,
            "delay": plan.delay,
            "failure_rate": plan.failure_rate,
            "mtbf": plan.mtbf,
            "punctuality": plan.punctuality(hours),
            "gap": plan.gap,
        }
        rows.append({"plan_id": plan_id, **labels, **figures})
        choices += [{"plan_id": plan_id, **_names(choice)} for choice in plan.choices]
    run.warehouse.write("allocation_plans", rows)
    run.warehouse.write("allocation_choices", with_group_ids(run.warehouse, choices))


def _note_trade_offs(run: Run, others: TradeOffs) -> None:
    too_small = [f"{point.budget:.15g}" for point in others.sweep if point.plan is None]
    if too_small:
        message = f"The sweep omits the budgets for which no plan was found: {some_of(too_small)}."
        run.note("info", TOPIC, message)
    if any(point.plan and not point.plan.is_optimal for point in others.sweep):
        message = "Some plans of the sweep are unproven: see their gap. Raise the time limit."
        run.note("warning", TOPIC, message)
    if not others.is_front_whole:
        message = (
            f"Listing the whole front would take more than {MOST_FRONT_PLANS:,} plans, so it "
            "shows only those of the sweep."
        )
        run.note("info", TOPIC, message)


STAGE = Stage("allocation", "planning", _TABLES, _build)
