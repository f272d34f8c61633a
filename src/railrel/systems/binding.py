"""A model bound to a log: fitted groups become laws in the model's time unit, betas get values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.families import family_named
from railrel.systems.checks import check_copies, check_dependence
from railrel.systems.laws import changes_with_time
from railrel.systems.model import (
    DEFAULT_MISSION_HOURS,
    HOURS_IN,
    Beta,
    Distribution,
    Event,
    FittedGroup,
    Law,
    Rate,
    SystemModel,
)

if TYPE_CHECKING:
    # That module loads numpy.random, which `railrel solve` need not wait for.
    from railrel.fitted import FittedModel, GroupKey

Fitted = Mapping["GroupKey", "FittedModel"]
BetaSource = Callable[[str, str], Beta]
"""Gives a beta from the name of its estimate, and the place in the model that asks for it."""

_NEEDS_A_LOG = (
    "List the model under `systems` in project.yaml and use `railrel run`, or give a number."
)


def bind(
    model: SystemModel,
    fitted: Fitted | None = None,
    betas: BetaSource | None = None,
    normalise: Callable[[str], str] = str,
) -> SystemModel:
    """The model ready to be solved. Groups are found by their names under `normalise`.

    An event whose group has no estimate is left without a law.
    """
    events = dict(model.events)
    for name, event in model.events.items():
        if isinstance(event.law, FittedGroup):
            if fitted is None:
                raise InputError(event.place, "a fitted group needs a log", _NEEDS_A_LOG)
            fit = _find_group(event.law, fitted, normalise, event.place)
            events[name] = _bind_event(event, event.law, fit, model.time_unit)
    groups = tuple(
        group.with_betas(partial(_bind_beta, betas=betas, place=group.place))
        for group in model.dependences
    )
    model = replace(model, events=events, dependences=groups)
    check_dependence(model)
    return replace(model, mission_times=model.mission_times or (_default_time(model),))


def units_per_model_unit(fit: "FittedModel", time_unit: str) -> float | None:
    """How far the group's clock moves in one unit of the model's, if that is known."""
    if fit.time_unit == time_unit:
        return 1.0
    if time_unit in HOURS_IN and fit.units_per_hour:
        return fit.units_per_hour * HOURS_IN[time_unit]
    return None


def _default_time(model: SystemModel) -> float:
    if model.time_unit in HOURS_IN:
        return DEFAULT_MISSION_HOURS / HOURS_IN[model.time_unit]
    if any(changes_with_time(event.law) for event in model.events.values()):
        cause = f"a model in {model.time_unit} has no default mission"
        raise InputError(model.place, cause, "Add `mission_time`.")
    return 1.0


def _bind_beta(beta: Beta, betas: BetaSource | None, place: str) -> Beta:
    if beta.estimate is None:
        return beta
    if betas is None:
        raise InputError(place, "a beta `from_log` needs a log", _NEEDS_A_LOG)
    return betas(beta.estimate, place)


def _find_group(
    group: FittedGroup, fitted: Fitted, normalise: Callable[[str], str], place: str
) -> "FittedModel":
    if (group.subsystem, group.component) in fitted:
        return fitted[group.subsystem, group.component]

    def find(given: str, names: list[str], what: str) -> str:
        for name in names:
            if normalise(name) == normalise(given):
                return name
        raise NotInLogError(place, f"the log has no {what} '{given}'", valid_choices(given, names))

    subsystem = find(group.subsystem, sorted({key[0] for key in fitted}), "subsystem")
    if group.component is None:
        return fitted[subsystem, None]
    components = sorted(part for owner, part in fitted if owner == subsystem and part is not None)
    return fitted[subsystem, find(group.component, components, f"{subsystem} component")]


def _bind_event(event: Event, group: FittedGroup, fit: "FittedModel", time_unit: str) -> Event:
    group = replace(
        group,
        subsystem=fit.subsystem,
        component=fit.component,
        state=group.state or ("in_service" if fit.is_repairable else "new"),
        counts="units" if not fit.is_repairable else "systems" if fit.is_one_system else "assets",
        assets_in_service=fit.assets_in_service,
    )
    copies = fit.assets_in_service if event.copies == "all" else event.copies
    if not copies:
        cause = f"no asset of '{fit.subsystem}' is in service at the end of the log"
        raise NotInLogError(event.place, cause, "Give `copies` as a number.")
    law = fitted_law(group, fit, fit.parameters, time_unit, event.place) if fit.model else None
    event = replace(event, law=law, copies=copies, fitted=group)
    check_copies(event)
    return event


def _mttr_from_log(fit: "FittedModel", time_unit: str, place: str) -> float | None:
    if not fit.parameters:
        return None
    if time_unit not in HOURS_IN:
        cause = f"the log's downtimes are in hours, but the model is in {time_unit}"
        raise InputError(place, cause, f"Give `mttr` as a number of {time_unit}.")
    if not fit.mttr_hours:
        cause = f"the log has no downtimes for '{fit.component or fit.subsystem}'"
        raise NotInLogError(place, cause, "Give `mttr` as a number, or map a downtime column.")
    return fit.mttr_hours / HOURS_IN[time_unit]


def fitted_law(
    group: FittedGroup,
    fit: "FittedModel",
    parameters: Mapping[str, Any],
    time_unit: str,
    place: str,
) -> Law:
    """The block's law at these parameters of its fit, which may be draws."""
    pace = units_per_model_unit(fit, time_unit)
    if pace is None:
        raise InputError(
            place,
            f"'{fit.subsystem}' is fitted in {fit.time_unit}, but the model is in {time_unit}",
            f"Set the model's `time_unit` to {fit.time_unit}, or say in project.yaml how much an "
            "asset is used per day.",
        )
    family = family_named(fit.model or "")
    mttr = _mttr_from_log(fit, time_unit, place) if group.mttr == "log" else group.mttr
    parameters = family.rescaled(parameters, pace)
    if family.has_constant_rate:
        return Rate(parameters["rate"], mttr)
    is_in_service = group.is_as_it_stands
    age = fit.end_age / pace if is_in_service and family.is_process else group.age or 0.0
    return Distribution(
        family.name,
        parameters,
        age=age,
        mttr=mttr,
        is_in_service=is_in_service and not family.is_process,
    )
