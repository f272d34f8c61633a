"""The rows that one system's study gives to each table."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from railrel.steps.systems.reliability.models import DEFAULT_NAME
from railrel.systems.descriptions import describe_dependence, describe_event
from railrel.systems.model import Event, Gate, House, SystemModel
from railrel.systems.results.solver import number
from railrel.systems.results.study import Study
from railrel.systems.scope import rate_basis_of, scope_of

Row = dict[str, Any]

_BOUNDS = ("reliability_lower", "reliability_upper", "availability_lower", "availability_upper")
_NODE_FIGURES = ("probability", "probability_independent", "reliability", "reliability_independent")


def basis_columns(model: SystemModel, nodes: list[str]) -> Row:
    return {"scope": scope_of(model, nodes), "rate_basis": rate_basis_of(model, nodes)}


def _at_mission(study: Study, node: str, figures: tuple[str, ...]) -> Row:
    if node not in study.nodes:
        return {}
    cell = study.nodes.index(node), np.searchsorted(study.times, study.model.mission_times[0])
    return {name: number(study.curves[name][cell]) for name in figures if name in study.curves}


def _headlines(study: Study) -> Iterator[Row]:
    model = study.model
    for top in study.tops:
        points = study.weak_points[top.name]
        below = set(model.below([top.name]))
        groups = [group for group in model.dependences if below.intersection(group.affected())]
        count = points.cut_set_count
        cautions = (caution.text for caution in study.cautions[top.name])
        notes = [*cautions, *top.notes, *points.notes, *study.notes]
        yield {
            "node": top.name,
            "description": model.description or None,
            "is_default": model.name == DEFAULT_NAME,
            "mission_time": model.mission_times[0],
            "time_unit": model.time_unit,
            "measure": top.measure,
            **top.adjusted._asdict(),
            **{f"{name}_independent": value for name, value in top.independent._asdict().items()},
            **_at_mission(study, top.name, _BOUNDS),
            "is_availability_exact": top.is_availability_exact,
            "cut_set_count": float(count) if count is not None and count < 1e308 else None,
            "dependence": " ".join(dict.fromkeys(map(describe_dependence, groups))) or None,
            "note": " ".join(notes) or None,
            **basis_columns(model, [top.name]),
        }


def _curves(study: Study) -> Iterator[Row]:
    model, tops = study.model, study.model.top_names()
    for row, node in enumerate(study.nodes):
        figures = {
            name: np.where(np.isfinite(values[row]), values[row].astype(object), None)
            for name, values in study.curves.items()
        }
        scope = scope_of(model, [node])
        for column, time in enumerate(study.times.tolist()):
            share, basis = study.observed.get((node, time), (None, None))
            yield {
                "node": node,
                "is_top": node in tops,
                "mission_time": time,
                "time_unit": model.time_unit,
                "is_stated_time": time in model.mission_times,
                **{name: values[column] for name, values in figures.items()},
                "observed_reliability": share,
                "scope": scope,
                "observed_basis": basis,
            }


def _nodes(study: Study) -> Iterator[Row]:
    model, tops = study.model, study.model.top_names()
    critical = {node for points in study.weak_points.values() for node in points.critical_path}
    for position, name in enumerate(model.below(tops), 1):
        is_gate = name in model.gates
        yield {
            "node": name,
            "position": position,
            "is_top": name in tops,
            "is_on_critical_path": name in critical,
            **(
                _gate(model.gates[name]) if is_gate else _event(model.events[name], model.time_unit)
            ),
            **_at_mission(study, name, _NODE_FIGURES),
            **({} if is_gate else basis_columns(model, [name])),
        }


def _gate(gate: Gate) -> Row:
    return {
        "kind": gate.kind,
        "k": gate.k,
        "is_inline": gate.is_inline,
        "description": gate.description or None,
    }


def _event(event: Event, time_unit: str) -> Row:
    kind = "undeveloped" if event.is_undeveloped else "event"
    return {
        "kind": "house" if isinstance(event.law, House) else kind,
        "k": event.needed,
        "copies": event.copies,
        "is_inline": False,
        "description": event.description or None,
        "law": describe_event(event, time_unit),
        "subsystem": event.fitted and event.fitted.subsystem,
        "component": event.fitted and event.fitted.component,
    }


def _links(study: Study) -> Iterator[Row]:
    model = study.model
    for gate in (model.gates[n] for n in model.below(model.top_names()) if n in model.gates):
        for position, link in enumerate(gate.links, 1):
            yield {
                "node": gate.name,
                "position": position,
                "input": link.block,
                "start_junction": link.start,
                "end_junction": link.end,
                "is_one_way": link.is_one_way,
            }
        for position, name in enumerate(() if gate.links else gate.inputs, 1):
            yield {"node": gate.name, "position": position, "input": name}


def _dependence(study: Study) -> Iterator[Row]:
    for group in study.model.dependences:
        members = [(name, None, group.beta) for name in group.members]
        couplings = [(link.target, link.source, link.beta) for link in group.couplings]
        for member, source, beta in (*members, *couplings):
            yield {
                "dependence": group.name,
                "member": member,
                "source": source,
                "model": group.kind,
                "beta": beta and beta.value,
                "basis": beta and beta.basis,
                "factors": ", ".join(f"{factor:g}" for factor in group.factors) or None,
                "meaning": describe_dependence(group),
            }


def _importances(study: Study) -> Iterator[Row]:
    events = study.model.events
    for top, points in study.weak_points.items():
        for rank, item in enumerate(points.importances, 1):
            description = events[item.event].description if item.event in events else None
            yield {"node": top, "rank": rank, "description": description or None, **item._asdict()}


def _cut_sets(study: Study) -> Iterator[Row]:
    for top, points in study.weak_points.items():
        for rank, cut_set in enumerate(points.cut_sets, 1):
            yield {
                "node": top,
                "rank": rank,
                "events": ", ".join(cut_set.events),
                "event_count": len(cut_set.events),
                "probability": cut_set.probability,
                "importance": cut_set.importance,
            }


def _sweep(study: Study) -> Iterator[Row]:
    return (point._asdict() for point in study.sweep)


def simulation_rows(study: Study, confidence: float) -> Iterator[Row]:
    for top, simulated in study.simulations.items():
        figures = {"mission_time": study.times, **simulated.figures(confidence)}
        for column in range(len(study.times)):
            values = {name: float(values[column]) for name, values in figures.items()}
            yield {"node": top, "runs": simulated.runs, **values}


ROWS_BY_TABLE: dict[str, Callable[[Study], Iterator[Row]]] = {
    "systems": _headlines,
    "system_reliability": _curves,
    "system_nodes": _nodes,
    "system_links": _links,
    "system_dependence": _dependence,
    "system_importance": _importances,
    "system_cut_sets": _cut_sets,
    "system_beta_sweep": _sweep,
}
