"""Alternatives completed from the fitted results, and scaled from one asset to its fleet."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.fitted import FittedModel, GroupKey
from railrel.notation.labels import find_label, label_key
from railrel.planning.problem import HOURS_PER_YEAR, Alternative
from railrel.planning.uncertain_rates import Extremes
from railrel.project.planning import Allocation
from railrel.project.records import usual_unit_name
from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.planning.allocation.offers import Offer
from railrel.steps.stage import Run
from railrel.steps.time_units import CALENDAR_HOURS
from railrel.wording import group_name, some_of

TOPIC = "allocation"

_WIDEST = 1e6
"""The factor that stands for a bound of 0 or infinity, as a plan's rates must be finite."""


@dataclass(frozen=True)
class Completed:
    alternatives: list[Alternative]
    """One for each offer, with its rate per hour over the whole fleet."""
    extremes: dict[Alternative, Extremes] = field(default_factory=dict)
    """Of those whose rate is from the log."""
    bases: dict[Alternative, str] = field(default_factory=dict)
    """Whether that rate is the current one, or the model's."""


@dataclass(frozen=True)
class _Group:
    model: FittedModel
    delay_per_failure_minutes: float | None

    @property
    def name(self) -> str:
        return group_name(self.model.subsystem, self.model.component)

    @property
    def basis(self) -> str:
        return "current" if self.model.current else "model"

    def rates(self, place: str) -> tuple[float, float, float]:
        """Of one asset: the rate to plan with, and its two bounds."""
        model = self.model
        if model.current:
            return model.current.rate, model.current.lower, model.current.upper
        rate = model.failure_rate or model.failure_rate_upper
        if not rate:
            cause = f"{self.name} has no fitted failure rate ({model.reason.rstrip('.')})"
            raise NotInLogError(place, cause, "Give the mtbf.")
        lower = max(model.failure_rate_lower or 0, rate / _WIDEST)
        return rate, lower, model.failure_rate_upper or rate * _WIDEST

    def in_own_unit(self, mtbf: float, offer: Offer) -> float:
        own = self.model.time_unit
        if offer.mtbf_unit is None or usual_unit_name(offer.mtbf_unit) == own:
            return mtbf
        if offer.mtbf_unit == "hours" and own in (*CALENDAR_HOURS, "operating_hours"):
            return mtbf / CALENDAR_HOURS.get(own, 1)
        raise InputError(
            offer.place,
            f"the mtbf is in {offer.mtbf_unit}, and the log counts {self.name} in {own}",
            f"Give it in {own}. If the rows differ in unit, name the column just mtbf.",
        )

    def usage_per_hour(self, place: str) -> float:
        """What all its assets together run in an hour, in the group's unit of time."""
        if self.model.units_per_hour is None:
            cause = f"it is not known how many {self.model.time_unit} an asset of {self.name} runs"
        elif not self.model.assets_in_service:
            cause = f"{self.name} has no asset in service"
        else:
            return self.model.assets_in_service * self.model.units_per_hour
        remedy = "Set `mtbf_of: fleet`, and give the hours between failures of the whole fleet."
        raise NotInLogError(place, cause, remedy)


def completed(run: Run, offers: Sequence[Offer], settings: Allocation) -> Completed:
    if settings.mtbf_of != "asset" and all(None not in (o.mtbf, o.delay) for o in offers):
        return Completed([offer.alternative() for offer in offers])
    groups = _groups(run)
    pairs = [(offer, groups.get(_key(offer.subsystem, offer.component))) for offer in offers]
    for offer, group in pairs:
        _refuse_unless_known(offer, group, groups, settings)
    _refuse_unclear_basis(run, pairs, settings)
    found = Completed([])
    for offer, group in pairs:
        if group and offer.mtbf is None:
            kept, *extremes = (_kept(offer, group, rate) for rate in group.rates(offer.place))
            found.extremes[kept], found.bases[kept] = Extremes(*extremes), group.basis
            found.alternatives.append(kept)
        else:
            found.alternatives.append(_offered(offer, group, settings))
    _note_assumptions(run, pairs, settings)
    return found


def _key(subsystem: str, component: str | None) -> GroupKey:
    return label_key(subsystem), component and label_key(component)


def _groups(run: Run) -> dict[GroupKey, _Group]:
    models = run.once(load_fitted_models)
    delays = run.warehouse.query(
        "select subsystem, component, delay_per_failure_minutes from service_reliability"
    )
    return {
        _key(subsystem, component): _Group(models[subsystem, component], delay)
        for subsystem, component, delay in delays.iter_rows()
    }


def _refuse_unless_known(
    offer: Offer, group: _Group | None, groups: dict[GroupKey, _Group], settings: Allocation
) -> None:
    if offer.mtbf is None and not find_label(offer.name, settings.keep):
        raise InputError(
            offer.place,
            "there is no mtbf",
            f"Give it, or name the alternative '{next(iter(settings.keep), 'keep')}' to take the "
            "fitted one.",
        )
    if group is None and None in (offer.mtbf, offer.delay):
        name = group_name(offer.subsystem, offer.component)
        raise NotInLogError(
            offer.place,
            f"the {'mtbf' if offer.mtbf is None else 'delay'} is empty, and the log has no {name}",
            f"Give it, or name a group of the log. "
            f"{valid_choices(name, (known.name for known in groups.values()))}",
        )


def _refuse_unclear_basis(
    run: Run, pairs: Sequence[tuple[Offer, _Group | None]], settings: Allocation
) -> None:
    """A supplier's MTBF of one door beside the fitted rate of 400 would win every time."""
    if settings.mtbf_of is not None:
        return
    for offer, group in pairs:
        if group and None in (offer.mtbf, offer.delay):
            model = group.model
            if (model.assets_in_service, model.units_per_hour) != (1, 1):
                raise InputError(
                    run.project.place("allocation"),
                    f"{group.name} has {model.assets_in_service:,} in service, with time in "
                    f"{model.time_unit}, so the table's MTBFs can be read in two ways",
                    f"Set `mtbf_of: asset` if they are per asset in {model.time_unit}, or "
                    "`mtbf_of: fleet` if they are hours between failures of all assets together.",
                )


def _kept(offer: Offer, group: _Group, rate: float) -> Alternative:
    mtbf = 1 / (rate * group.usage_per_hour(offer.place))
    mttr = group.model.mttr_hours if offer.mttr is None else offer.mttr
    return _with_delay(replace(offer, mttr=mttr), group, mtbf)


def _offered(offer: Offer, group: _Group | None, settings: Allocation) -> Alternative:
    if group is None or offer.mtbf is None:
        return offer.alternative()
    if settings.mtbf_of != "asset":
        return _with_delay(offer, group, offer.mtbf)
    mtbf = group.in_own_unit(offer.mtbf, offer) / group.usage_per_hour(offer.place)
    return _with_delay(replace(offer, mtbf_unit="hours"), group, mtbf)


def _with_delay(offer: Offer, group: _Group, mtbf: float) -> Alternative:
    delay = offer.delay
    if delay is None:
        if group.delay_per_failure_minutes is None:
            cause = f"the delay is empty, and no failure of {group.name} has a recorded one"
            raise NotInLogError(offer.place, cause, "Give it, in train hours a year.")
        delay = HOURS_PER_YEAR / mtbf * group.delay_per_failure_minutes / 60
    return replace(offer, mtbf=mtbf, delay=delay).alternative()


def _note_assumptions(
    run: Run, pairs: Sequence[tuple[Offer, _Group | None]], settings: Allocation
) -> None:
    kept = [group for offer, group in pairs if group and offer.mtbf is None]
    is_per_asset = settings.mtbf_of == "asset"
    remarks = {
        "What is kept fails at its current rate, over all its assets in service": [
            group.name for group in kept if group.basis == "current"
        ],
        "What is kept fails at the rate of its model of the whole log when observation ended, over "
        "all its assets in service": [group.name for group in kept if group.basis == "model"],
        "What has never failed is kept at the upper bound of its rate": [
            group.name for group in kept if not group.model.failure_rate
        ],
        "An empty delay is the alternative's failures per year times the log's delay per failure": [
            group.name for offer, group in pairs if group and offer.delay is None
        ],
        "The table's MTBFs are per asset, and are scaled to the assets in service": [
            f"{group.name} ({group.model.assets_in_service:,}, in {group.model.time_unit})"
            for _, group in pairs
            if group and is_per_asset
        ],
    }
    for remark, names in remarks.items():
        if names:
            run.note("assumption", TOPIC, f"{remark}: {some_of(names)}.")
    if far := [g.name for g in kept if g.model.extrapolated_from and g.basis == "model"]:
        run.note(
            "warning",
            TOPIC,
            f"What is kept of {some_of(far)} takes a mean life far past the longest life observed, "
            "so keeping it may look far too good. Give its mtbf in the table of alternatives.",
        )
    unknown = [group_name(offer.subsystem, offer.component) for offer, group in pairs if not group]
    if unknown and is_per_asset:
        run.note(
            "warning",
            TOPIC,
            f"The log has no {some_of(unknown)}, so each is taken as one asset with its MTBF in "
            "hours. If it is a fleet, correct its name or give the fleet's MTBF.",
        )
