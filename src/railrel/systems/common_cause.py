"""The formulas of the dependence models: common-cause shares, hazard coupling, square root."""

from collections.abc import Sequence
from math import comb, expm1, log1p, prod

import numpy as np

from railrel.systems.model import Array, Beta, Dependence

_BISECTIONS = 64
_RUNAWAY = 1 - 1e-9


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
    """The blocks, and B with B[i, j] the share of block j's hazard that is added to block i.

    Drawn betas give a matrix for each draw, along the first axes.
    """
    names = list(dict.fromkeys(n for link in group.couplings for n in (link.source, link.target)))
    draws = np.broadcast_shapes(*(np.shape(value_of(beta)) for beta in group.betas()))
    matrix = np.zeros((*draws, len(names), len(names)))
    for link in group.couplings:
        matrix[..., names.index(link.target), names.index(link.source)] = value_of(link.beta)
    return names, matrix


def _spectral_radius(matrix: Array) -> Array:
    return np.abs(np.linalg.eigvals(matrix)).max(axis=-1)


def is_runaway(group: Dependence) -> bool:
    """Whether interactive failure feeds on itself without end: a spectral radius of 1 or more."""
    if group.kind != "interactive_failure":
        return False
    return bool(_spectral_radius(coupling_matrix(group)[1]) >= _RUNAWAY)


def added_hazards(group: Dependence) -> dict[str, dict[str, float]]:
    """By target and source: the share of the source's independent hazard that the target gains."""
    names, matrix = coupling_matrix(group)
    if group.kind == "interactive_failure":
        # A draw that would run away is held just short of it, where failure is all but certain.
        matrix /= np.maximum(_spectral_radius(matrix) / _RUNAWAY, 1)[..., None, None]
        # (I - B)^-1 - I, in the form that keeps small couplings and exact zeros.
        matrix = np.asarray(np.linalg.solve(np.eye(len(names)) - matrix, matrix), dtype=float)
    rows = matrix.tolist() if matrix.ndim == 2 else np.moveaxis(matrix, (-2, -1), (0, 1))
    return {
        target: {name: share for name, share in zip(names, row, strict=True) if np.any(share > 0)}
        for target, row in zip(names, rows, strict=True)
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
