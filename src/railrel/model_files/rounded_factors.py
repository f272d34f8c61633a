"""Shares that miss a sum of 1 only because they were rounded for print."""

from dataclasses import replace
from decimal import Decimal

from railrel.systems.checks.dependence import SHARE_KINDS, SUM_TOLERANCE
from railrel.systems.model import SystemModel

_MOST_ROUNDING = 0.005 + 1e-12


def with_factors_scaled(model: SystemModel) -> SystemModel:
    """A sum that rounding cannot account for is left for `check_model` to refuse."""
    groups, notes = [], list(model.notes)
    for group in model.dependences:
        total = sum(group.factors)
        if group.kind in SHARE_KINDS and SUM_TOLERANCE < abs(total - 1) <= _rounding(group.factors):
            notes.append(
                f"The factors of '{group.name}' add up to {total:.6g}, as if rounded, so they are "
                "scaled to add up to 1."
            )
            groups.append(replace(group, factors=tuple(factor / total for factor in group.factors)))
        else:
            groups.append(group)
    return replace(model, dependences=tuple(groups), notes=tuple(notes))


def _rounding(factors: tuple[float, ...]) -> float:
    """Half a unit in the last place of each factor."""
    places = (int(Decimal(repr(factor)).as_tuple().exponent) for factor in factors if factor)
    return min(sum(10.0**place / 2 for place in places) + 1e-12, _MOST_ROUNDING)
