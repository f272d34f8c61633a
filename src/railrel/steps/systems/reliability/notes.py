"""What the user must know of a system's figures: warnings, assumptions and remarks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.stage import NoteLevel, Run
from railrel.steps.systems.reliability.models import DEFAULT_NAME, TOPIC
from railrel.systems.binding import units_per_model_unit
from railrel.systems.descriptions import assumptions_of, span
from railrel.systems.laws import hazard_of
from railrel.systems.model import Array, Distribution, Event, FittedGroup, SystemModel
from railrel.systems.references import unused_events
from railrel.systems.results.cautions import assets_joined, dilution
from railrel.systems.results.study import Study
from railrel.systems.scope import fitted_blocks, is_whole_fleet, pooled_blocks
from railrel.wording import figure, group_name, some_of

_MOST_TREND_CHANGE = 2


def write_notes(run: Run, study: Study) -> None:
    model = study.model
    remarks = [note for top in study.tops for note in top.notes]
    remarks += [note for points in study.weak_points.values() for note in points.notes]
    cautions = [caution for own in study.cautions.values() for caution in own]
    _write(run, model, "warning", [*_warnings(model), *(c.text for c in cautions if c.is_warning)])
    mild = (caution.text for caution in cautions if not caution.is_warning)
    _write(run, model, "assumption", [*mild, *assumptions_of(model)])
    _write(run, model, "info", [*remarks, *study.notes])


def write_log_notes(run: Run, model: SystemModel) -> None:
    """On what the model takes from the log, which bears on its event trees too."""
    _write(run, model, "warning", [*_unstated_scope(model), *_diluted_betas(model)])
    _write(run, model, "assumption", [*_of_fits(model), *_held_trends(run, model)])
    _write_extrapolations(run, model)


def _held_trends(run: Run, model: SystemModel) -> Iterator[str]:
    fits = run.once(load_fitted_models)
    current = {name: fits[group.key] for name, group in _groups(model).items() if group.is_current}
    held = [name for name, f in current.items() if f.has_ageing_trend and not f.is_trend_borne_out]
    if held:
        yield (
            f"The log does not show that the trend of {some_of(held)} goes on, so the current rate "
            "is held for every asset. If it does, set the group's `model` under `analysis`."
        )


def _write_extrapolations(run: Run, model: SystemModel) -> None:
    """Of blocks whose mean life lies far past the data."""
    fits, on_the_tail, within = run.once(load_fitted_models), [], []
    for name, group in _groups(model).items():
        fit = fits[group.key]
        if not (fit.extrapolated_from and fit.model) or group.is_current:
            continue
        longest = fit.extrapolated_from / (units_per_model_unit(fit, model.time_unit) or 1)
        takes_mean = group.is_as_it_stands or group.mttr is not None or group.is_fuzzy
        if takes_mean or (group.age or 0) + max(model.mission_times) > longest:
            on_the_tail.append(f"{name} ({span(longest, model.time_unit)})")
        else:
            within.append(name)
    if on_the_tail:
        message = (
            f"The mean life lies far past the longest life observed for {some_of(on_the_tail)}. "
            "A repaired or in-service block takes its rate from that mean, and a longer mission "
            "follows the model's tail, so these figures may be far too good. Use a new unit and a "
            "mission within the data, or give the block a rate."
        )
        _write(run, model, "warning", [message])
    if within:
        message = f"The mission is within the data of {some_of(within)}, but the MTTF is far past."
        _write(run, model, "assumption", [message])


def write_correlation_note(run: Run, model: SystemModel, correlations: Array | None) -> None:
    if correlations is not None:
        mean = correlations[np.triu_indices_from(correlations, 1)].mean()
        message = (
            "The rates of its fitted groups move together in the log, with a mean correlation of "
            f"{mean:.2g}. The bounds allow for that."
        )
        _write(run, model, "info", [message])


def _write(run: Run, model: SystemModel, level: NoteLevel, messages: Iterable[str]) -> None:
    prefix = "Default system" if model.name == DEFAULT_NAME else model.name
    for message in messages:
        run.note(level, TOPIC, f"{prefix}: {message}")


def _unstated_scope(model: SystemModel) -> Iterator[str]:
    """Blocks that make up their whole fleet between them leave nothing out."""
    tops = model.top_names()
    in_event_trees_only = model.events.keys() - model.below(tops)
    partial = {
        name
        for nodes in (*([top] for top in tops), in_event_trees_only)
        for name, block in pooled_blocks(fitted_blocks(model, nodes)).items()
        if not is_whole_fleet(block)
    }
    singles = [
        f"{name} (of {group.assets_in_service:,})"
        for name, group in _groups(model).items()
        if group.counts == "assets" and name in partial and not group.has_stated_copies
        if group.assets_in_service > 1
    ]
    if singles:
        yield (
            "Without `copies`, one asset and not the whole fleet stands for "
            f"{some_of(singles)}. That fails far less often. Write `copies: all` for the fleet, "
            "or `copies: 1` if one asset is meant."
        )


def _diluted_betas(model: SystemModel) -> Iterator[str]:
    for group in model.dependences:
        for beta in group.betas():
            if beta.value is None or (factor := dilution(model, group, beta)) == 1:
                continue
            size = assets_joined(model, group)
            value = f"write `beta: {min(beta.value * factor, 1):.2g}`, or " if beta.value else ""
            yield (
                f"'{group.name}' joins {size:,} assets, but its beta from '{beta.estimate}' "
                f"spreads the coincidences over {beta.members:,.0f}. If common causes stay within "
                f"each set of {size:,}, as on one train, beta is {figure(factor, 2)} times too "
                f"low, and redundancy looks up to that much too good. If so, {value}"
                "list one set's assets as `members` under `common_cause`."
            )


def _groups(model: SystemModel) -> dict[str, FittedGroup]:
    return {name: event.fitted for name, event in model.events.items() if event.fitted}


def _warnings(model: SystemModel) -> Iterator[str]:
    groups = _groups(model)
    if unfitted := [name for name in groups if model.events[name].law is None]:
        yield (
            f"The log gives no estimate for {some_of(unfitted)}, so what depends on that has at "
            "most bounds on its reliability, which take the rate as constant. For the other "
            "figures, give the group a `prior_mtbf` under `analysis`, or the block a rate."
        )
    for dependence in model.dependences:
        if any(beta.value is None for beta in dependence.betas()):
            yield (
                f"The log gives no beta for '{dependence.name}', so its members have only the "
                "independent figures and the sweep. State a beta, or use a checklist."
            )
    if unused := unused_events(model):
        yield f"Nothing uses {some_of(unused)}. Add that to a gate, or remove it."
    for top in model.top_names():
        below = [groups[name] for name in model.below([top]) if name in groups]
        wholes = {group.subsystem for group in below if group.component is None}
        parts = [g for g in below if g.component is not None and g.subsystem in wholes]
        if parts:
            names = some_of(group_name(part.subsystem, part.component) for part in parts)
            yield (
                f"'{top}' holds {names} beside the whole subsystem, whose fit already counts those "
                "failures. Unless they are separate items, use the subsystem or its components."
            )
    mission = max(model.mission_times)
    if runaways := [name for name in groups if _outruns_log(model.events[name], mission)]:
        yield (
            f"The trend of {some_of(runaways)} changes the failure rate more than "
            f"{_MOST_TREND_CHANGE}-fold within the mission, beyond what the log has seen. Shorten "
            "the mission, or set the group's `model` under `analysis`."
        )


def _follows_trend(event: Event) -> bool:
    """From the end of observation on."""
    is_process = isinstance(event.law, Distribution) and event.law.model.is_process
    group = event.fitted
    return is_process and group is not None and group.is_as_it_stands


def _outruns_log(event: Event, mission: float) -> bool:
    """Only the oldest asset reaches ages that the log has not seen."""
    if not (_follows_trend(event) and isinstance(event.law, Distribution)):
        return False
    oldest = replace(event.law, fleet=None)
    least, most = sorted(hazard_of(oldest, np.array([0, mission])).current)
    return bool(most > _MOST_TREND_CHANGE * least)


def _of_fits(model: SystemModel) -> Iterator[str]:
    groups = _groups(model)
    events = [model.events[name] for name in groups if model.events[name].law]
    if current := [event.name for event in events if groups[event.name].is_current]:
        yield (
            f"The current failure rate, without its seasons, stands for {some_of(current)}. "
            "`rate_basis: model` takes the model of the whole log instead."
        )
    if modelled := [event.name for event in events if event.name not in current]:
        yield f"The model of the whole log stands for {some_of(modelled)}."
    if trends := [event.name for event in events if _follows_trend(event)]:
        yield (
            f"The trend of {some_of(trends)} goes on from the age of each asset in service, and "
            "in the MTTF without end. Blocks that leave some out take their assets at random."
        )
    betas = [beta for group in model.dependences for beta in group.betas() if not beta.estimate]
    has_repairs = any(group.mttr not in (None, "log") for group in groups.values())
    given = ["beta"] * bool(betas) + ["time to repair"] * has_repairs
    if model.from_log() and given:
        yield (
            "The bounds hold the uncertainty of what comes from the log, and not that of a given "
            f"{' or '.join(given)}."
        )
