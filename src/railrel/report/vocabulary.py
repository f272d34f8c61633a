"""The tables' identifiers in a reader's words."""

from dataclasses import dataclass

from railrel.families import MODELS, family_named
from railrel.families.base import (
    Trend,
)
from railrel.report.formats import words
from railrel.report.tables import Row
from railrel.wording import changed_since

_TERMS = {
    "laplace": "Laplace",
    "mil_hdbk_189": "MIL-HDBK-189",
    "lewis_robinson": "Lewis-Robinson",
    "kvaloy_lindqvist": "Kvaløy-Lindqvist",
    "serial_correlation_detrended": "serial correlation, detrended",
    "chi_square": "chi-square",
    "quasi_poisson": "quasi-Poisson",
    "wald": "Wald",
    "multiple_greek_letter": "multiple Greek letter",
    "mtbf": "MTBF",
}
_PATTERNS = {
    "no_exposure": "not observed",
    "no_failures": "no failures yet",
    "too_few_failures": "too few failures to tell",
    "unequal_assets": "some assets fail more",
    "correlated_gaps": "failures come in spells",
    "clustered": "failures come in bursts",
    "nothing_fits": "no model fits well",
    "distribution": "risk varies with time in use",
    "forced": "model set by the project",
    "gaps_unusable": "no trend found",
}
_UNTESTED = ("no_exposure", "no_failures", "too_few_failures", "forced")


@dataclass(frozen=True)
class _Question:
    text: str
    going_on: str
    """The answer that leads to the next question."""
    endings: dict[str, str]
    """The answer for each `decision` that is made here."""
    needs_repairs: bool = False


_QUESTIONS = (
    _Question(
        "Enough failures?",
        "Yes",
        {"no_exposure": "Not observed", "no_failures": "No failure", "too_few_failures": "Too few"},
    ),
    _Question(
        "A trend?",
        "Not established",
        {"trend": "Yes", "trend_without_curve": "Yes, but no curve fits"},
        needs_repairs=True,
    ),
    _Question(
        "Gaps independent and alike?",
        "Accepted",
        {
            "unequal_assets": "No, the assets differ",
            "correlated_gaps": "No, they are correlated",
            "clustered": "No, failures cluster",
            "gaps_unusable": "Too few are known",
        },
        needs_repairs=True,
    ),
    _Question(
        "A better fit than a constant rate?",
        "",
        {"distribution": "Yes", "constant_rate": "Not clearly", "nothing_fits": "Nothing fits"},
    ),
)


def term(identifier: str | None) -> str:
    if identifier in MODELS:
        return family_named(identifier).label
    return _TERMS.get(identifier or "", words(identifier))


def is_trend(model: str | None) -> bool:
    return model is not None and issubclass(family_named(model), Trend)


def pattern(group: Row) -> str:
    """A row of reliability_parameters in a few words for a manager."""
    direction, decision = group["direction"], group["decision"]
    if direction == "worse":
        return "getting worse"
    if direction == "better":
        # A fall that lies years back does not say that the rate is falling still.
        return "improved" if group.get("changed_since") else "improving"
    if direction == "unknown" and group["is_repairable"] and decision not in _UNTESTED:
        return "no clear direction"
    return _PATTERNS.get(decision, "steady")


def since(group: Row) -> str:
    """A row of current_reliability: how far and since when its failure rate has moved, if known."""
    ratio = group["change_ratio"]
    return changed_since(ratio, group["changed_since"]) if ratio else ""


def warns_of_fit(group: Row) -> bool:
    """Whether the current figure rests on a poor fit, and the pattern does not say so."""
    is_modelled = group["current_basis"] == "model"
    return bool(group["is_poor_fit"] and is_modelled and group["decision"] != "nothing_fits")


def leads_with_reliability(group: Row) -> bool:
    """Whether the current MTBF is a mean life that lies far past the data."""
    return bool(group["is_mtbf_extrapolated"] and group["current_basis"] == "model")


def objective(plan: Row) -> str:
    """A row of allocation_plans: what it is best for."""
    return "delay and MTBF together" if plan["objective"] == "combined" else term(plan["objective"])


def is_one_system(group: Row) -> bool:
    """A row of ranked_groups: whether all its failures count as those of a single system."""
    return bool(group["is_repairable"] and group["fleet_source"] == "one_system")


def assets(group: Row) -> str:
    """A row of ranked_groups: what its MTBF is taken over."""
    if is_one_system(group):
        return "as one system"
    return f"{group['asset_count']:,}{'' if group['is_repairable'] else ' unrepaired'}"


def mtbf_heading(groups: list[Row]) -> str:
    """What the MTBF of these rows of ranked_groups is."""
    if all(map(leads_with_reliability, groups)):
        return "Reliability of one unit within the data; the mean life lies far past them"
    if not any(group["is_repairable"] for group in groups):
        return "Mean life of one unit"
    if all(map(is_one_system, groups)):
        return "Mean time between failures anywhere in the subsystem"
    return "Mean time between failures of one asset"


def decision_path(group: Row) -> list[tuple[str, str]]:
    """The questions that led to the group's model, each with its answer."""
    path: list[tuple[str, str]] = []
    for question in _QUESTIONS:
        if ending := question.endings.get(group["decision"]):
            has_direction = group["decision"] == "trend"
            return [
                *path,
                (question.text, f"{ending}, {group['trend']}" if has_direction else ending),
            ]
        if group["is_repairable"] or not question.needs_repairs:
            path.append((question.text, question.going_on))
    return [("Chosen by the tests?", f"No, {_PATTERNS['forced']}")]
