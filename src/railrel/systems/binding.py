"""A model bound to a log: fitted groups become laws in the model's time unit, betas get values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.families import family_named
from railrel.families.base import Trend
from railrel.systems.checks import check_copies, check_dependence
from railrel.systems.laws import changes_with_time
from railrel.systems.model import (
    DEFAULT_MISSION_HOURS,
    HOURS_IN,
    Beta,
    Distribution,
    Event,
    FittedGroup,
    FleetAges,
    Law,
    Rate,
    SystemModel,
)
from railrel.systems.scope import blocks_sharing_a_fleet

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
    for event in blocks_sharing_a_fleet(replace(model, events=events)):
        assert fitted and event.fitted
        group = replace(event.fitted, shares_fleet=True)
        events[event.name] = _bind_event(event, group, fitted[group.key], model.time_unit)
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
    group = replace(group, is_current=fit.current is not None and group.is_as_it_stands)
    copies = fit.assets_in_service if event.copies == "all" else event.copies
    if not copies:
        cause = f"no asset of '{fit.subsystem}' is in service at the end of the log"
        raise NotInLogError(event.place, cause, "Give `copies` as a number.")
    event = replace(event, law=None, copies=copies, fitted=group)
    if fit.model:
        rate = fit.current.rate if fit.current else None
        event = replace(event, law=fitted_law(event, fit, fit.parameters, rate, time_unit))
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
    event: Event,
    fit: "FittedModel",
    parameters: Mapping[str, Any],
    current_rate: Any,
    time_unit: str,
) -> Law:
    """The block's law at these parameters and this current rate of its fit. Both may be draws.

    The current rate is held constant, unless the log bears out a trend on the assets' ages. That
    trend keeps its shape, at the level at which their mean rate now is the current one.
    """
    group, place = event.fitted, event.place
    assert group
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
    if group.is_current:
        if not fit.is_trend_borne_out:
            return Rate(current_rate * pace, mttr)
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            level = np.log(current_rate / fit.mean_rate(parameters))
            assert issubclass(family, Trend)
            parameters = family(**parameters).intensified(level).parameters
    parameters = family.rescaled(parameters, pace)
    if family.has_constant_rate:
        return Rate(parameters["rate"], mttr)
    if not (group.is_as_it_stands and family.is_process):
        is_in_service = group.is_as_it_stands
        return Distribution(family.name, parameters, group.age or 0.0, 0.0, mttr, is_in_service)
    ages = tuple(age / pace for age in fit.ages)
    is_whole = event.copies == fit.assets_in_service
    fleet = FleetAges(ages, tuple(fit.ages.values()), is_whole, group.shares_fleet)
    return Distribution(
        family.name, parameters, ages[-1], mttr=mttr, fleet=fleet if len(ages) > 1 else None
    )
