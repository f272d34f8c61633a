"""The formulas of the dependence models: common-cause shares, hazard coupling, square root."""

from collections.abc import Sequence
from math import comb, expm1, log1p, prod

import numpy as np

from railrel.systems.model import Array, Beta, Dependence

_BISECTIONS = 64


def value_of(beta: Beta | None) -> float:
    """Beta, or 0 if the log gave none. That 0 only builds the structure, and reaches no figure."""
    return 0.0 if beta is None or beta.value is None else beta.value


def subset_shares(group: Dependence, size: int) -> dict[int, float]:
    """Q_k / Q_total by k, for the event that fails one given subset of k of `size` members."""
    if group.kind == "beta_factor":
        return {1: 1 - value_of(group.beta), size: value_of(group.beta)}
    factors = group.factors
    levels = range(1, size + 1)
    if group.kind == "phi_factor":
        shares = list(factors)
    elif group.kind == "basic_parameter":
        shares = [factor / basic_parameter_total(factors) for factor in factors]
    else:
        if group.kind == "multiple_greek_letter":
            letters = (*factors, 0.0)
            involved = [prod(letters[: k - 1]) * (1 - letters[k - 1]) for k in levels]
        elif group.is_staggered:
            involved = list(factors)
        else:
            mean_size = sum(k * factors[k - 1] for k in levels)
            involved = [k * factors[k - 1] / mean_size for k in levels]
        shares = [involved[k - 1] / comb(size - 1, k - 1) for k in levels]
    return {k: share for k, share in zip(levels, shares, strict=True) if share > 0}


def probability_kept(group: Dependence, size: int, own: float, least: float) -> float:
    """A member's probability after common causes take their shares of the `least` member's."""
    causes = {k: share * least for k, share in subset_shares(group, size).items()}
    causes[1] = causes.get(1, 0.0) + own - least
    if max(causes.values()) >= 1:
        return 1.0
    return -expm1(sum(comb(size - 1, k - 1) * log1p(-cause) for k, cause in causes.items()))


def basic_parameter_total(factors: Sequence[float]) -> float:
    return sum(comb(len(factors) - 1, k) * factor for k, factor in enumerate(factors))


def coupling_matrix(group: Dependence) -> tuple[list[str], Array]:
    """The blocks, and B with B[i, j] the share of block j's hazard that is added to block i."""
    names = list(dict.fromkeys(n for link in group.couplings for n in (link.source, link.target)))
    matrix = np.zeros((len(names), len(names)))
    for link in group.couplings:
        matrix[names.index(link.target), names.index(link.source)] = value_of(link.beta)
    return names, matrix


def is_runaway(group: Dependence) -> bool:
    """Whether interactive failure feeds on itself without end: a spectral radius of 1 or more."""
    if group.kind != "interactive_failure":
        return False
    return bool(np.abs(np.linalg.eigvals(coupling_matrix(group)[1])).max() >= 1 - 1e-9)


def added_hazards(group: Dependence) -> dict[str, dict[str, float]]:
    """By target and source: the share of the source's independent hazard that the target gains."""
    names, matrix = coupling_matrix(group)
    if group.kind == "interactive_failure":
        # (I - B)^-1 - I, in the form that keeps small couplings and exact zeros.
        matrix = np.asarray(np.linalg.solve(np.eye(len(names)) - matrix, matrix), dtype=float)
    return {
        target: {source: share for source, share in zip(names, row, strict=True) if share > 0}
        for target, row in zip(names, matrix.tolist(), strict=True)
    }


def square_root_shock(failed: Array) -> Array:
    """The chance z of a shock to all members that makes P(all fail) = sqrt(product x least).

    Members, along the first axis, keep their probabilities p. P(all fail) is then
    z + (1 - z) prod((p - z) / (1 - z)), which rises from the product at z = 0 to the least p.
    """
    least = failed.min(axis=0)
    wanted = np.prod(np.sqrt(failed), axis=0) * np.sqrt(least)
    low, high = np.zeros_like(wanted), np.minimum(wanted, 1 - 1e-16)
    for _ in range(_BISECTIONS):
        shock = (low + high) / 2
        joint = shock + (1 - shock) * np.prod((failed - shock) / (1 - shock), axis=0)
        low, high = np.where(joint < wanted, shock, low), np.where(joint < wanted, high, shock)
    return np.minimum(low, least)
