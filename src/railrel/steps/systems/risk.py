"""Event trees and fuzzy top events of the project's system models."""

from collections.abc import Iterator
from dataclasses import replace

from railrel.risk import rows
from railrel.risk.fitted_events import fitted_triangles, tree_triangles
from railrel.risk.fuzzy import Cuts
from railrel.risk.results import FuzzyTop, RiskResults, SolvedTree
from railrel.risk.solving import FittedTriangles, solve_risk
from railrel.risk.variables import fuzzy_events
from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from railrel.steps.stage import Run, Stage
from railrel.steps.systems.reliability.models import load_system_models
from railrel.steps.systems.reliability.rows import basis_columns
from railrel.systems.event_trees.paths import referenced_names
from railrel.systems.model import SystemModel
from railrel.systems.results.cautions import Caution, counted_twice, is_material
from railrel.systems.results.solver import unquantified_names
from railrel.wording import some_of

PLOTTED_SEQUENCES = 100

_TOPIC = "risk"
_SOURCES = (*FITTED_TABLES, "common_cause_estimates")
_TABLES = (
    "risk_scenarios",
    "risk_totals",
    "fuzzy_alpha_cuts",
    "fuzzy_cut_sets",
    "fuzzy_importances",
)

_TableRows = Iterator[tuple[str, rows.Row]]


def build(run: Run) -> None:
    tables: dict[str, list[rows.Row]] = {table: [] for table in _TABLES}
    for model in run.once(load_system_models):
        results = _solve(run, model)
        for table, row in _result_rows(model, results) if results else ():
            tables[table].append({"system": model.name, **row})
    for table, found in tables.items():
        run.warehouse.write(table, found)


def _solve(run: Run, model: SystemModel) -> RiskResults | None:
    time, settings = model.mission_times[0], run.project.settings
    fits = run.once(load_fitted_models)
    triangles = fitted_triangles(model, fits, time, settings.confidence, settings.seed)
    solvable, in_trees = _with_solvable_trees(run, model), FittedTriangles()
    if settings.rate_basis == "current":
        in_trees = tree_triangles(solvable, fits, time, settings.confidence, settings.seed)
    if unbounded := (*triangles.unbounded, *in_trees.unbounded):
        run.note(
            "warning",
            _TOPIC,
            f"In '{model.name}', {some_of(unbounded)} stayed crisp for want of bounds "
            "on the fit, so the fuzzy results are too narrow. Give `fuzzy: [low, mode, high]`.",
        )
    if not (model.risk.event_trees or triangles.probabilities or fuzzy_events(model)):
        return None
    run.progress(f"Solving the event trees and fuzzy events of {model.name}")
    node_limit = settings.system_analysis.node_limit
    results = solve_risk(solvable, time, node_limit=node_limit, fitted=triangles, in_trees=in_trees)
    for top in results.tops:
        if top.remark:
            run.note("info", _TOPIC, f"{top.name} of '{model.name}'. {top.remark}")
    for tree in results.trees:
        for caution in _cautions(model, tree):
            message = f"Event tree '{tree.name}' of '{model.name}'. {caution.text}"
            run.note("warning" if caution.is_warning else "assumption", _TOPIC, message)
    return results


def _used_by(model: SystemModel, tree: str) -> list[str]:
    trees = tuple(one for one in model.risk.event_trees if one.name == tree)
    return [name for name, _ in referenced_names(replace(model.risk, event_trees=trees))]


def _cautions(model: SystemModel, tree: SolvedTree) -> Iterator[Caution]:
    if tree.caution:
        yield Caution(tree.caution, is_warning=True)
    if tree.lacks_log_bounds:
        text = (
            "Its range leaves out the uncertainty of what comes from the log, as that passes "
            "the node limit. Write `fuzzy: false` on the fitted events that matter least."
        )
        yield Caution(text, is_warning=True)
    below = set(model.below(_used_by(model, tree.name)))
    for group in model.dependences:
        if below.intersection(group.affected()) and (twice := counted_twice(model, group)):
            text = f"{twice} The results without common cause count them once."
            yield Caution(text, _is_moved_by_dependence(tree))


def _is_moved_by_dependence(tree: SolvedTree) -> bool:
    pairs = zip(tree.scenarios, (tree.independent or tree).scenarios, strict=True)
    return any(is_material(one.probability.mode, other.probability.mode) for one, other in pairs)


def _with_solvable_trees(run: Run, model: SystemModel) -> SystemModel:
    kept, unknown = [], unquantified_names(model)
    for tree in model.risk.event_trees:
        if missing := [name for name in _used_by(model, tree.name) if name in unknown]:
            run.note(
                "warning",
                _TOPIC,
                f"Event tree '{tree.name}' of '{model.name}' is not solved: there is no "
                f"probability for {some_of(missing)}. Supply the missing probability, fit or "
                "beta.",
            )
        else:
            kept.append(tree)
    return replace(model, risk=replace(model.risk, event_trees=tuple(kept)))


def _result_rows(model: SystemModel, results: RiskResults) -> _TableRows:
    for top in results.tops:
        yield from _top_rows(top)
    for tree in results.trees:
        basis = basis_columns(model, _used_by(model, tree.name))
        yield "risk_totals", {"event_tree": tree.name, **rows.total_row(tree, results), **basis}
        yield from _tree_rows(tree)


def _top_rows(top: FuzzyTop) -> _TableRows:
    yield from _cut_rows("top_event", None, top.name, top.probability)
    for row in rows.importance_rows(top):
        yield "fuzzy_importances", {"top_event": top.name, **row}
    for row in rows.cut_set_rows(top):
        events = {"events": ", ".join(row["events"]), "event_count": len(row["events"])}
        yield "fuzzy_cut_sets", {"top_event": top.name, **row, **events}


def _tree_rows(tree: SolvedTree) -> _TableRows:
    pairs = list(zip(tree.scenarios, rows.scenario_rows(tree), strict=True))
    for position, (scenario, row) in enumerate(pairs, 1):
        yield "risk_scenarios", {"sequence": scenario.name, "position": position, **row}
    if not tree.is_fuzzy:
        return
    yield from _cut_rows("total_risk", tree.name, tree.name, tree.risk)
    yield from _cut_rows("interval_total_risk", tree.name, tree.name, tree.interval_risk)
    for scenario, _ in sorted(pairs, key=lambda pair: pair[1]["rank"])[:PLOTTED_SEQUENCES]:
        yield from _cut_rows("sequence_probability", tree.name, scenario.name, scenario.probability)
        yield from _cut_rows("sequence_risk", tree.name, scenario.name, scenario.risk)


def _cut_rows(quantity: str, tree: str | None, name: str, cuts: Cuts | None) -> _TableRows:
    for row in rows.alpha_cut_rows(cuts) if cuts else ():
        yield "fuzzy_alpha_cuts", {"quantity": quantity, "event_tree": tree, "name": name, **row}


STAGE = Stage("risk", "systems", dict.fromkeys(_TABLES, _SOURCES), build)
