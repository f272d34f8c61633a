"""Everything that the pipeline stores about one system."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.engine import TooLargeError
from railrel.systems.model import Array, SystemModel
from railrel.systems.references import dependents
from railrel.systems.results.beta_sweep import SweepPoint, sweep_betas
from railrel.systems.results.bounds import bounds
from railrel.systems.results.cautions import Caution, cautions
from railrel.systems.results.curves import curve_times, node_curves, why_no_life
from railrel.systems.results.outages import NotSimulatedError
from railrel.systems.results.replay import Observed
from railrel.systems.results.simulation import Simulated, simulate
from railrel.systems.results.solver import Solver, Solvers, unquantified_names
from railrel.systems.results.top_events import TopResult, solve_top
from railrel.systems.results.weak_points import WeakPoints, find_weak_points

MOST_NODES_SOLVED = 500
# The bounds take every draw of every fit at every time, so many fits get a coarser curve.
_MANY_FITS = 20
_COARSE_STEPS = 20


class Options(NamedTuple):
    cut_set_limit: int
    draws: int
    simulation_runs: int | None
    node_limit: int
    confidence: float
    seed: int


@dataclass
class Study:
    model: SystemModel
    nodes: tuple[str, ...]
    times: Array
    tops: list[TopResult]
    curves: dict[str, Array] = field(default_factory=dict)
    """By the name of the figure, each of shape (nodes, times), and NaN where there is none."""
    weak_points: dict[str, WeakPoints] = field(default_factory=dict)
    sweep: list[SweepPoint] = field(default_factory=list)
    simulations: dict[str, Simulated] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: dict[str, list[Caution]] = field(default_factory=dict)
    """By top event: why its figure may be wrong, and by how much."""
    observed: dict[tuple[str, float], Observed] = field(default_factory=dict)
    """By top event and mission time: the share of such missions that the log shows to be free."""


def study_system(model: SystemModel, drawn: SystemModel | None, options: Options) -> Study:
    """`drawn` is the model with draws of what it takes from the log, if anything."""
    tops = model.top_names()
    solvers = _solvers(model, options.node_limit)
    results = [solve_top(solvers, top) for top in tops]
    fits = sum(event.fitted is not None for event in model.events.values())
    times = curve_times(model, _COARSE_STEPS) if fits > _MANY_FITS else curve_times(model)
    study = Study(model, solvers.adjusted.nodes, times, results)
    if len(study.nodes) < len(model.below(tops)):
        study.notes.append(
            f"The model is large, so only the {len(study.nodes)} nodes nearest the top have "
            "figures of their own. The top events are exact all the same."
        )
    _add_curves(study, solvers)
    if drawn:
        _add_bounds(study, solvers.adjusted, drawn, options)
    study.sweep = sweep_betas(solvers, tops)
    for top in results:
        study.cautions[top.name] = list(cautions(solvers.adjusted, top.name))
        study.weak_points[top.name] = find_weak_points(
            solvers.adjusted, top.name, options.cut_set_limit
        )
        if top.adjusted.availability is not None and options.simulation_runs != 0:
            _add_simulation(study, top.name, options)
    return study


def _solvers(model: SystemModel, node_limit: int) -> Solvers:
    tops = model.top_names()
    nodes = dict.fromkeys(tops)
    level = list(tops)
    while level and len(nodes) < MOST_NODES_SOLVED:
        inputs = (
            item for name in level if name in model.gates for item in model.gates[name].inputs
        )
        level = [name for name in dict.fromkeys(inputs) if name not in nodes]
        nodes.update(dict.fromkeys(level[: MOST_NODES_SOLVED - len(nodes)]))
    try:
        return Solvers.of(model, list(nodes), node_limit)
    except TooLargeError:
        # Every node that is asked for hinders the simplification of the tree.
        return Solvers.of(model, tops, node_limit)


def _add_curves(study: Study, solvers: Solvers) -> None:
    study.curves = node_curves(solvers, study.times)
    frequencies = study.curves["failure_frequency"] = np.full_like(
        study.curves["probability"], np.nan
    )
    for top in study.tops:
        is_timed = top.measure != "probability" and top.adjusted.probability is not None
        if is_timed and why_no_life(solvers, top.name) is None:
            frequency = solvers.adjusted.frequency(top.name, study.times)
            frequencies[study.nodes.index(top.name)] = frequency


def _add_bounds(study: Study, solver: Solver, drawn: SystemModel, options: Options) -> None:
    model = study.model
    uncertain = dependents(model, model.from_log())
    is_given = np.c_[[node not in uncertain for node in study.nodes]]
    absences = {name: np.isnan(study.curves[name]) for name in ("reliability", "availability")}
    if bounded_only := solver.unquantified - unquantified_names(drawn):
        # A group that never failed has no estimate, but its rate has bounds.
        solvers = Solvers.of(drawn, study.nodes, options.node_limit)
        solver = solvers.adjusted
        for row, node in enumerate(study.nodes):
            if node in bounded_only:
                absences["reliability"][row] = why_no_life(solvers, node) is not None
    for figure, has_no_figure in absences.items():
        is_absent = has_no_figure | is_given
        if is_absent.all():
            continue
        with_repair = figure == "availability"
        try:
            limits = bounds(
                solver, drawn, options.draws, study.times, options.confidence, with_repair
            )
        except InputError as error:
            study.notes.append(f"The {figure} has no bounds: for some draws, {error.cause}.")
            continue
        lower, upper = np.where(is_absent, np.nan, limits)
        estimate = study.curves[figure]
        lower = np.where(estimate < lower, estimate, lower)
        upper = np.where(estimate > upper, estimate, upper)
        if (np.isnan(lower) & ~is_absent).any():
            study.notes.append(f"The {figure} lacks some bounds: a fit is too loose to draw from.")
        study.curves[f"{figure}_lower"], study.curves[f"{figure}_upper"] = lower, upper


def _add_simulation(study: Study, top: str, options: Options) -> None:
    try:
        study.simulations[top] = simulate(
            study.model, top, study.times, options.seed, options.simulation_runs
        )
    except NotSimulatedError as error:
        study.notes.append(f"'{top}' was not simulated: {error}.")
