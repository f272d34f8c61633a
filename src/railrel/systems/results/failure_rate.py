"""The rate at which a node fails, given that it works."""

import numpy as np

from railrel.systems.laws import UNBOUNDED_FREQUENCY, is_repaired, states_from
from railrel.systems.model import Array, PeriodicTest
from railrel.systems.quantification import Evaluation, Quantifier
from railrel.systems.results.between_tests import common_cycle, quadrature
from railrel.systems.results.solver import Solver
from railrel.systems.structure import Variable

_SETTLING_REPAIRS = 40
"""After so many MTTRs, nothing is left of an item's state at time 0."""
_UNDERFLOW = 1e-200


def failure_rate(solver: Solver, node: str, mission: float) -> float | None:
    """The node's failure frequency over its chance of working, if it only worsens.

    Hazards, and the items that are not repaired, are taken at the mission time. Repaired items
    are in their long-run state, and where some are tested both terms are means over whole
    cycles. None if a cycle has too many tests, and NaN if the node cannot be working.
    """
    repaired = [law for law in solver.model.laws_below([node]) if is_repaired(law)]
    tested = [law for law in repaired if isinstance(law, PeriodicTest)]
    slowest: float = max((getattr(law, "mttr", 0.0) for law in repaired), default=0.0)
    settled = _SETTLING_REPAIRS * slowest
    batches: list[tuple[Array, Array]] | None = [(np.array([float(settled)]), np.ones(1))]
    if tested:
        settled += max(law.first_test + law.interval for law in tested)
        cycle = common_cycle([law.interval for law in tested])
        batches = quadrature(solver, node, settled, settled + cycle)
    if batches is None:
        return None
    parts = [_rates(solver, node, np.full_like(times, mission), times) for times, _ in batches]
    log_working, rates = np.concatenate(parts, axis=1)
    if not np.isfinite(log_working.max()):
        return np.nan
    weights = np.concatenate([own for _, own in batches]) * np.exp(log_working - log_working.max())
    rate = np.where(weights > 0, rates, 0) @ weights / weights.sum()
    return float(rate) if rate < UNBOUNDED_FREQUENCY else np.nan


def _rates(solver: Solver, node: str, times: Array, repair_times: Array) -> tuple[Array, Array]:
    """The logarithm of the chance of working, and the rate of failures given that."""
    root, states = solver.roots[node], solver.states(times, repair_times=repair_times)
    working = solver.diagram.probabilities(states.failed, states.working, [root])[1][0]
    if working.min() > _UNDERFLOW:
        return np.log(working), solver.frequency_in(node, states) / working

    quantifier = Quantifier(solver.model, solver.structure)
    evaluation = Evaluation(quantifier, times)
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log([states.failed, states.working])
        slopes = np.zeros_like(logs)
        for row in solver.varying_rows(node):
            variable = solver.structure.variables[solver.variables[row]]
            failed = np.maximum(states.failed[row], _UNDERFLOW)
            logs[0, row], slopes[0, row] = np.log(failed), states.frequency[row] / failed
            slopes[1, row] = -states.frequency[row] / states.working[row]
            if quantifier.has_hazard(variable):
                logs[1, row], rate = _own_rates(evaluation, variable, repair_times)
                slopes[1, row] = -rate
    log_working, slope = solver.diagram.log_spared(root, logs, slopes)
    return log_working, np.maximum(-slope, 0)


def _own_rates(
    evaluation: Evaluation, variable: Variable, repair_times: Array
) -> tuple[Array, Array]:
    """`_rates` of one variable, from its hazard."""
    hazard, copies = evaluation.cause(variable)
    fleet, repair = evaluation.fleet(variable), evaluation.quantifier.repair_of(variable.units)
    hazards, parts = zip(
        *(evaluation.causes_by_age(variable) if fleet else [(hazard, 1.0)]), strict=True
    )
    shares = np.array(parts)[:, None]
    rates = np.array([one.running if repair else one.current for one in hazards])
    if repair:
        logs = np.log([states_from(one, repair, repair_times).working for one in hazards])
    else:
        logs = -np.array([one.cumulative for one in hazards])
    if fleet and not fleet.are_all_in(copies):
        # Each copy is an asset taken at random, and one that still works is likely a good one.
        log_one = np.logaddexp.reduce(logs + np.log(shares))
        return copies * log_one, copies * (shares * np.exp(logs - log_one) * rates).sum(axis=0)
    return copies * (shares * logs).sum(axis=0), copies * (shares * rates).sum(axis=0)
