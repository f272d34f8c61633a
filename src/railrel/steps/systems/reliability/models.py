"""The project's system models, read, checked and bound to its fitted groups."""

import math
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

from railrel.errors import InputError
from railrel.model_files.loading import load_model
from railrel.model_files.yaml_format.reading import read_model
from railrel.notation.labels import label_key
from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.stage import Run
from railrel.steps.systems.common_cause import estimated_beta
from railrel.systems.binding import Fitted, bind, units_per_model_unit
from railrel.systems.checks import check_model
from railrel.systems.model import HOURS_IN, Beta, Event, FittedGroup, Gate, SystemModel
from railrel.wording import some_of
from railrel.yaml_document import YamlDocument

TOPIC = "systems"
DEFAULT_NAME = "All subsystems in series (default)"


def load_system_models(run: Run) -> tuple[SystemModel, ...]:
    """Call by `run.once`. Each model has its mission times."""
    entries = run.project.settings.systems
    fitted = run.once(load_fitted_models)
    if entries is None:
        models = _default_systems(run, fitted)
    else:
        models = [_read(run, index, entry) for index, entry in enumerate(entries)]
    first: dict[str, SystemModel] = {}
    for model in models:
        if first.setdefault(model.name, model) is not model:
            cause = f"the system of {first[model.name].place} is also called '{model.name}'"
            raise InputError(model.place, cause, "Give each system its own `name`.")
        for message in model.warnings:
            run.note("warning", TOPIC, f"{model.name}: {message}")
        for message in model.notes:
            run.note("assumption", TOPIC, f"{model.name}: {message}")
    betas = partial(_beta_from_log, run)
    bound = []
    for model in models:
        with run.unless_yet_to_come(f"The system '{model.name}'"):
            bound.append(bind(_with_project_times(run, model), fitted, betas, label_key))
    return tuple(bound)


def _read(run: Run, index: int, entry: Any) -> SystemModel:
    if isinstance(entry, dict):
        model = read_model([_inline_document(run, index, entry)])
        model = replace(model, name=model.name or f"system {index + 1}")
        check_model(model)
        return model
    files = [entry] if isinstance(entry, str) else entry
    for file in files:
        if not (run.project.folder / file).is_file():
            remedy = "Give the path of a model file from the project's folder."
            raise InputError(run.project.place("systems", index), f"'{file}' is not a file", remedy)
    return load_model([run.project.folder / file for file in files])


def _inline_document(run: Run, index: int, entry: dict[str, Any]) -> YamlDocument:
    """The part of the project file that holds the model, with that file's line numbers."""
    document = run.project.document
    if document is None:
        return YamlDocument(run.project.place("systems", index), _as_text(entry), {})
    prefix = ("systems", index) if ("systems", index) in document.lines else ("systems",)
    lines = {
        path[len(prefix) :]: line
        for path, line in document.lines.items()
        if path[: len(prefix)] == prefix
    }
    return YamlDocument(document.name, entry, lines)


def _as_text(data: Any) -> Any:
    """Settings from a program, with their scalars as a YAML document holds them."""
    if isinstance(data, dict):
        return {str(key): _as_text(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_as_text(item) for item in data]
    return None if data is None else str(data)


def _with_project_times(run: Run, model: SystemModel) -> SystemModel:
    hours = run.project.settings.mission_times
    if hours and model.time_unit not in HOURS_IN:
        message = (
            f"`mission_times` are hours, so they leave out '{model.name}', in {model.time_unit}."
        )
        run.note("info", TOPIC, message)
        return model
    times = (*model.mission_times, *(time / HOURS_IN[model.time_unit] for time in hours))
    return replace(model, mission_times=tuple(dict.fromkeys(times)))


def _beta_from_log(run: Run, name: str, place: str) -> Beta:
    estimate = estimated_beta(run, name, place)
    if estimate.beta is None:
        return Beta(None, f"the log gives no estimate for '{name}'", name)
    basis = f"estimated from the log, {estimate.lower:.2g} to {estimate.upper:.2g}"
    bounds = estimate.lower or 0.0, estimate.upper or 1.0
    return Beta(estimate.beta, basis, name, bounds, estimate.members)


def _default_systems(run: Run, fitted: Fitted) -> list[SystemModel]:
    """The chance of no failure at all: the one question that needs no knowledge of the design."""
    subsystems = [fit for (_, component), fit in fitted.items() if component is None]
    usable = [fit for fit in subsystems if fit.model and fit.failure_rate]
    usable = [fit for fit in usable if fit.assets_in_service or not fit.is_repairable]
    if not usable:
        run.note("info", TOPIC, "No system was solved: none is given, and no subsystem has a fit.")
        return []
    units = Counter("hours" if fit.units_per_hour else fit.time_unit for fit in usable)
    time_unit = units.most_common(1)[0][0]
    events, total_rate, longest = {}, 0.0, math.inf
    for fit in usable:
        if pace := units_per_model_unit(fit, time_unit):
            copies = fit.assets_in_service if fit.is_repairable else 1
            group = FittedGroup(fit.subsystem, has_stated_copies=True)
            events[fit.subsystem] = Event(fit.subsystem, group, copies=copies)
            total_rate += (
                (fit.current.rate if fit.current else fit.failure_rate or 0) * pace * copies
            )
            if fit.extrapolated_from and not fit.current:
                longest = min(longest, fit.extrapolated_from / pace)
    left_out = [fit.subsystem for fit in subsystems if fit.subsystem not in events]
    description = (
        "No system is given, so this is the chance that no asset of any subsystem fails, with no "
        "redundancy and no common cause. A life table counts as one new unit."
    )
    if left_out:
        description += f" Left out, for want of a fit in {time_unit}: {some_of(left_out)}."
    run.note("assumption", TOPIC, f"{description} Describe yours under `systems` in project.yaml.")
    has_times = run.project.settings.mission_times and time_unit in HOURS_IN
    # A round mission below the mean time between failures, where the curve has something to show,
    # and within the data.
    times = () if has_times else (min(10.0 ** math.floor(-math.log10(total_rate)), longest),)
    top = "system"
    while top in events:
        top = f"whole {top}"
    gates = {top: Gate(top, "series", tuple(events))}
    place = run.project.place("systems")
    return [
        SystemModel(DEFAULT_NAME, events, gates, (), (), times, time_unit, description, place=place)
    ]
