"""The object that `railrel solve --json` prints, and from which its text is written.

What a plain probability does not need is imported when it is asked for.
"""

from typing import Any, NamedTuple

from railrel.solver_limits import DEFAULT_NODE_LIMIT
from railrel.systems.model import SystemModel
from railrel.systems.references import unused_events
from railrel.systems.results.curves import curve_times, node_curves
from railrel.systems.results.solver import Solver, Solvers, number
from railrel.systems.results.top_events import solve_top
from railrel.wording import some_of

Object = dict[str, Any]

# Fussell-Vesely importance takes a union of cut sets for each event, which grows much faster than
# the diagram does.
_MOST_NODES_FOR_IMPORTANCE = 5000
_SIMULATION_CONFIDENCE = 0.95


class Request(NamedTuple):
    with_cut_sets: bool
    limit: int
    with_importance: bool
    curve_steps: int
    runs: int
    seed: int
    node_limit: int | None


def solution_of(model: SystemModel, request: Request) -> Object:
    tops = model.top_names()
    solvers = Solvers.of(model, tops, request.node_limit or DEFAULT_NODE_LIMIT)
    entries = {name: _top_event(solvers, name, request) for name in tops}
    solution: Object = {
        "model": model.name,
        "mission_time": model.mission_times[0],
        "time_unit": model.time_unit,
        "top_events": list(entries.values()),
        "sequences": [],
        "assumptions": [],
        "notes": [*(f"Warning: {text}" for text in model.warnings), *model.notes],
    }
    if unused := unused_events(model):
        solution["notes"].append(f"No result depends on {some_of(unused)}.")
    if model.dependences:
        _add_sweep(entries, solvers)
    if model.dependences or any(entry["measure"] != "probability" for entry in entries.values()):
        from railrel.systems.descriptions import assumptions_of

        solution["assumptions"] = assumptions_of(model)
    if request.curve_steps or request.runs or len(model.mission_times) > 1:
        _add_curves(entries, solvers, request)
    return solution


def _top_event(solvers: Solvers, name: str, request: Request) -> Object:
    model = solvers.adjusted.model
    result = solve_top(solvers, name)
    entry = {
        "name": name,
        "description": (model.gates.get(name) or model.events[name]).description,
        "measure": result.measure,
        **result.adjusted._asdict(),
        **{f"{key}_independent": value for key, value in result.independent._asdict().items()},
        "is_availability_exact": result.is_availability_exact,
        "has_dependence": bool(model.dependences),
        "cut_set_count": None,
        "notes": result.notes,
    }
    if request.with_cut_sets:
        _add_weak_points(entry, solvers.adjusted, request)
    return entry


def _add_weak_points(entry: Object, solver: Solver, request: Request) -> None:
    from railrel.systems.results.weak_points import find_weak_points

    is_small = solver.diagram.node_count <= _MOST_NODES_FOR_IMPORTANCE
    points = find_weak_points(
        solver, entry["name"], request.limit, request.with_importance or is_small
    )
    if not (request.with_importance or is_small):
        points.notes.append("The tree is large, so importances are given only with --importance.")
    entry.update(
        cut_set_count=points.cut_set_count,
        cut_set_counts_by_order=points.counts_by_order,
        cut_sets=[cut_set._asdict() for cut_set in points.cut_sets],
        critical_path=points.critical_path,
        importances=[item._asdict() for item in points.importances],
        notes=[*entry["notes"], *points.notes],
    )


def _add_sweep(entries: dict[str, Object], solvers: Solvers) -> None:
    from railrel.systems.results.beta_sweep import sweep_betas

    for point in sweep_betas(solvers, tuple(entries)):
        fields = point._asdict()
        entries[fields.pop("node")].setdefault("beta_sweep", []).append(fields)


def _add_curves(entries: dict[str, Object], solvers: Solvers, request: Request) -> None:
    times = curve_times(solvers.adjusted.model, request.curve_steps)
    curves = node_curves(solvers, times)
    for row, entry in enumerate(entries.values()):
        entry["curve"] = [
            {"time": time, **{name: number(curve[row, column]) for name, curve in curves.items()}}
            for column, time in enumerate(times.tolist())
        ]
        if request.runs and entry["probability"] is not None:
            _add_simulation(entry, solvers.adjusted.model, request)


def _add_simulation(entry: Object, model: SystemModel, request: Request) -> None:
    from railrel.systems.results.outages import NotSimulatedError
    from railrel.systems.results.simulation import simulate

    times = curve_times(model, request.curve_steps)
    try:
        simulated = simulate(model, entry["name"], times, request.seed, request.runs)
    except NotSimulatedError as error:
        entry["notes"].append(f"'{entry['name']}' was not simulated: {error}.")
        return
    figures = simulated.figures(_SIMULATION_CONFIDENCE)
    entry["simulation"] = [
        {"time": time, **{name: values[column].item() for name, values in figures.items()}}
        for column, time in enumerate(times.tolist())
    ]
