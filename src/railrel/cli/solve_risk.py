"""What `railrel solve` prints of event trees and fuzzy top events."""

from collections.abc import Sequence
from typing import Any

from railrel.cli.solve_text import NO_EVENTS
from railrel.cli.terminal import Cell, print_paragraph, print_table
from railrel.risk import rows
from railrel.risk.fuzzy import Cuts
from railrel.risk.results import FuzzyTop, RiskResults, SolvedTree
from railrel.risk.solving import solve_risk as solve
from railrel.wording import counted

__all__ = ["extend_json", "print_text", "solve"]

_MOST_LINES = 10
_MOST_SEQUENCES = 20
_BASES = {
    "frequency": "expected counts over the mission",
    "initiating_event": "the initiating event's probability included",
    "demand": "given one demand",
}


def extend_json(output: dict[str, Any], results: RiskResults) -> None:
    tops = {top.name: top for top in results.tops}
    for entry in output["top_events"]:
        if top := tops.get(entry["name"]):
            entry.update(_top_object(top))
    output["sequences"] = [item for tree in results.trees for item in _sequence_objects(tree)]
    output["event_trees"] = [
        {
            "name": tree.name,
            **rows.total_row(tree, results),
            "caution": tree.caution or None,
            **_fuzzy_only(risk_alpha_cuts=tree.risk, interval_risk_alpha_cuts=tree.interval_risk),
        }
        for tree in results.trees
    ]


def print_text(results: RiskResults) -> None:
    for top in results.tops:
        _print_top(top)
    for tree in results.trees:
        _print_tree(tree, results.severity_unit)


def _top_object(top: FuzzyTop) -> dict[str, Any]:
    return {
        "alpha_cuts": rows.alpha_cut_rows(top.probability),
        "ranking_value": top.probability.ranking_value,
        "fuzzy_importances": rows.importance_rows(top),
        "fuzzy_cut_sets": rows.cut_set_rows(top),
        **({"fuzzy_remark": top.remark} if top.remark else {}),
    }


def _sequence_objects(tree: SolvedTree) -> list[dict[str, Any]]:
    return [
        {
            "name": item.name,
            **row,
            **_fuzzy_only(alpha_cuts=item.probability, risk_alpha_cuts=item.risk),
        }
        for item, row in zip(tree.scenarios, rows.scenario_rows(tree), strict=True)
    ]


def _fuzzy_only(**results: Cuts | None) -> dict[str, Any]:
    return {key: rows.alpha_cut_rows(c) for key, c in results.items() if c and not c.is_crisp}


def _print_top(top: FuzzyTop) -> None:
    _say(f"Fuzzy probability of {top.name}: ranking value {top.probability.ranking_value:.6g}")
    cuts = [tuple(row.values()) for row in rows.alpha_cut_rows(top.probability)]
    print()
    print_table(("alpha", "low", "high"), cuts)
    if top.cut_sets:
        heads = ("cut set", "ranking value", "low", "mode", "high")
        lines = [
            (", ".join(item.events) or NO_EVENTS, *_summary(item.probability))
            for item in top.cut_sets
        ]
        _print_first(heads, lines, _MOST_LINES)
    if top.remark:
        _say(top.remark, "  ")
    measures = [
        (item.event, item.importance, item.uncertainty_importance, item.description)
        for item in top.importances
    ]
    _print_first(("event", "importance (FII)", "uncertainty (FUI)", ""), measures, _MOST_LINES)


def _print_tree(tree: SolvedTree, unit: str) -> None:
    _say(
        f"Event tree {tree.name}: {counted(len(tree.scenarios), 'sequence')}, {_BASES[tree.basis]}"
    )
    if tree.description:
        print_paragraph(tree.description, "  ")
    columns = {
        "probability": True,
        "probability_independent": tree.independent,
        "probability_low": tree.is_fuzzy and not tree.risk,
        "probability_high": tree.is_fuzzy and not tree.risk,
        "frequency": tree.basis == "frequency",
        "severity_class": tree.risk,
        "risk": tree.risk,
        "ranking_value": tree.is_fuzzy,
    }
    shown = [name for name, is_shown in columns.items() if is_shown]
    ranked = sorted(
        zip(tree.scenarios, rows.scenario_rows(tree), strict=True), key=lambda pair: pair[1]["rank"]
    )
    lines = [(scenario.name, *(row[name] for name in shown)) for scenario, row in ranked]
    heads = ("sequence", *(name.replace("probability_", "").replace("_", " ") for name in shown))
    _print_first(heads, lines, _MOST_SEQUENCES)
    first = ranked[0][0]
    if len(first.paths) == 1 and first.paths[0]:
        _say(f"{first.name} is {first.paths[0]}", "  ")
    _print_totals(tree, unit)
    if tree.caution:
        _say(tree.caution, "  ")


def _print_totals(tree: SolvedTree, unit: str) -> None:
    if not (tree.risk and tree.interval_risk):
        return
    label = "Total risk at the modes" if tree.is_fuzzy else "Total risk"
    _say(f"{label}: {tree.risk.mode:.6g} {unit}", "  ")
    if tree.independent and tree.independent.risk:
        print_paragraph(f"Without common cause: {tree.independent.risk.mode:.6g} {unit}", "  ")
    if tree.is_fuzzy:
        totals: list[Sequence[Cell]] = [
            ("each fork adds up to one", *_summary(tree.risk)),
            ("interval arithmetic", *_summary(tree.interval_risk)),
        ]
        print()
        print_table(("bounds", "ranking value", "low", "mode", "high"), totals)


def _summary(cuts: Cuts) -> tuple[float, ...]:
    return cuts.ranking_value, float(cuts.low[0]), cuts.mode, float(cuts.high[0])


def _say(text: str, indent: str = "") -> None:
    print()
    print_paragraph(text, indent)


def _print_first(heads: Sequence[str], lines: Sequence[Sequence[Any]], limit: int) -> None:
    print()
    print_table(heads, lines[:limit])
    if len(lines) > limit:
        print(f"  and {len(lines) - limit:,} more with --json")
