"""Results as flat records, which the tables and the JSON output share."""

from typing import Any

from railrel.risk.fuzzy import Cuts
from railrel.risk.results import FuzzyTop, RiskResults, SolvedTree

Row = dict[str, Any]


def ranks(values: list[float]) -> list[int]:
    """1 for the greatest. Values that differ only by rounding share a rank."""
    rounded = [float(f"{value:.10e}") for value in values]
    first: dict[float, int] = {}
    for rank, value in enumerate(sorted(rounded, reverse=True), 1):
        first.setdefault(value, rank)
    return [first[value] for value in rounded]


def alpha_cut_rows(cuts: Cuts) -> list[Row]:
    levels = zip(cuts.alphas.tolist(), cuts.low.tolist(), cuts.high.tolist(), strict=True)
    return [{"alpha": alpha, "low": low, "high": high} for alpha, low, high in levels]


def scenario_rows(tree: SolvedTree) -> list[Row]:
    values = [scenario.ranking_value for scenario in tree.scenarios]
    apart = (tree.independent or tree).scenarios
    return [
        {
            "event_tree": tree.name,
            "description": scenario.description or None,
            "path": " | ".join(scenario.paths),
            **_corners("probability", scenario.probability),
            "probability_independent": independent.probability.mode,
            **_corners("frequency", scenario.frequency),
            "severity_class": scenario.severity_class,
            "severity": scenario.severity.mode if scenario.severity else None,
            **_corners("risk", scenario.risk),
            "ranking_value": value,
            "rank": rank,
        }
        for scenario, independent, value, rank in zip(
            tree.scenarios, apart, values, ranks(values), strict=True
        )
    ]


def total_row(tree: SolvedTree, results: RiskResults) -> Row:
    independent, interval = (tree.independent or tree).risk, tree.interval_risk
    return {
        "description": tree.description or None,
        "mission_time": results.time,
        "basis": tree.basis,
        "initiating_event": tree.initiating_event,
        "sequence_count": len(tree.scenarios),
        "severity_unit": results.severity_unit or None,
        "is_fuzzy": tree.is_fuzzy,
        **_corners("risk", tree.risk),
        "risk_independent": independent.mode if independent else None,
        "ranking_value": tree.risk.ranking_value if tree.risk else None,
        "interval_risk_low": float(interval.low[0]) if interval else None,
        "interval_risk_high": float(interval.high[0]) if interval else None,
        "interval_ranking_value": interval.ranking_value if interval else None,
    }


def cut_set_rows(top: FuzzyTop) -> list[Row]:
    return [
        {
            "rank": rank,
            "events": list(cut_set.events),
            **_corners("probability", cut_set.probability),
            "ranking_value": cut_set.probability.ranking_value,
        }
        for rank, cut_set in enumerate(top.cut_sets, 1)
    ]


def importance_rows(top: FuzzyTop) -> list[Row]:
    by_importance = ranks([item.importance for item in top.importances])
    by_uncertainty = ranks([item.uncertainty_importance for item in top.importances])
    return [
        {
            "event": item.event,
            "description": item.description or None,
            **_corners("probability", item.probability),
            "basis": item.basis or None,
            "fuzzy_importance": item.importance,
            "uncertainty_importance": item.uncertainty_importance,
            "importance_rank": first,
            "uncertainty_rank": second,
        }
        for item, first, second in zip(top.importances, by_importance, by_uncertainty, strict=True)
    ]


def _corners(name: str, cuts: Cuts | None) -> Row:
    values = (cuts.mode, float(cuts.low[0]), float(cuts.high[0])) if cuts else (None,) * 3
    return dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))
