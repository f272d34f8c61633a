"""The figures of each node over time, and which of them the model defines."""

from collections.abc import Sequence

import numpy as np

from railrel.errors import InputError
from railrel.systems.laws import changes_with_time, is_repaired
from railrel.systems.model import Array, Curve, Law, SystemModel
from railrel.systems.results.solver import Solver, Solvers

CURVE_STEPS = 60


def measure_of(laws: Sequence[Law | None]) -> str:
    """Probability, unreliability or unavailability. A `Curve` may hold repairs, so is the last."""
    if any(is_repaired(law) or isinstance(law, Curve) for law in laws):
        return "unavailability"
    return "unreliability" if any(map(changes_with_time, laws)) else "probability"


def why_no_life(solvers: Solvers, node: str) -> str | None:
    """Why the node has no reliability or MTTF, if that is so."""
    laws = solvers.adjusted.model.laws_below([node])
    if not any(map(changes_with_time, laws)):
        return None
    if any(isinstance(law, Curve) for law in laws):
        return "it rests on a given function of time, which may or may not hold repairs"
    # Judged on the user's gates: an exclusion brings in negations that undo nothing.
    return None if solvers.independent.only_worsens(node) else "a further failure can undo it"


def curve_times(model: SystemModel, steps: int = CURVE_STEPS) -> Array:
    """The stated times, among even steps up to the last of them if anything changes with time."""
    stated = model.mission_times
    if not any(changes_with_time(event.law) for event in model.events.values()):
        return np.unique(stated)
    even = np.array([float(f"{time:.12g}") for time in np.linspace(0, max(stated), steps + 1)])
    is_stated = np.isclose(even[:, None], stated, rtol=1e-9, atol=0).any(axis=1)
    return np.unique(np.concatenate([even[~is_stated], stated]))


def node_curves(solvers: Solvers, times: Array) -> dict[str, Array]:
    """By figure, adjusted and independent: a row per node, with NaN where it is not defined."""
    model, nodes = solvers.adjusted.model, solvers.adjusted.nodes
    has_repair = np.c_[[measure_of(model.laws_below([node])) == "unavailability" for node in nodes]]
    has_life = np.c_[[why_no_life(solvers, node) is None for node in nodes]]

    def curves_of(solver: Solver) -> dict[str, Array]:
        states = solver.probabilities(times)
        lives = unrepaired_probabilities(solver, times) if (has_repair & has_life).any() else states
        return {
            "probability": states[0],
            "unreliability": np.where(has_life, lives[0], np.nan),
            "reliability": np.where(has_life, lives[1], np.nan),
            "availability": np.where(has_repair, states[1], np.nan),
        }

    adjusted = curves_of(solvers.adjusted)
    independent = curves_of(solvers.independent) if model.dependences else adjusted
    return {**adjusted, **{f"{name}_independent": curve for name, curve in independent.items()}}


def unrepaired_probabilities(
    solver: Solver, times: Array, model: SystemModel | None = None
) -> tuple[Array, Array]:
    """The chances of failed and working without repair. NaN if exclusive events then exceed 1."""
    try:
        return solver.probabilities(times, with_repair=False, model=model)
    except InputError:
        unknown = np.full((len(solver.nodes), len(times)), np.nan)
        return unknown, unknown
