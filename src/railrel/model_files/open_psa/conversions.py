"""What becomes of the units that meet in an operation: converted, or left with a warning."""

import math
from collections.abc import Sequence
from enum import Enum

from railrel.model_files.open_psa.elements import Element
from railrel.model_files.open_psa.units import (
    NAMED,
    PLAIN,
    Unit,
    is_hours_in_a_year,
    product,
    same,
)
from railrel.wording import some_of

PRODUCTS = ("mul", "div", "gamma-deviate", "pow", "sqrt")
_POWERS_OF_TIME = {
    ("exponential", 2): (-1, 1),
    ("GLM", 4): (0, -1, -1, 1),
    ("Weibull", 4): (1, 0, 1, 1),
    ("periodic-test", 4): (-1, 1, 1, 1),
    ("periodic-test", 5): (-1, -1, 1, 1, 1),
}
_COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
_DEVIATES = ("uniform-deviate", "normal-deviate", "histogram")
_OF_LIKE_VALUES = ("add", "sub", "min", "max", "mean", "mod", "neg", "abs", *_COMPARISONS)


class _Doubt(Enum):
    SCALED = (
        "Units of time differ at {}, but the arithmetic there may be the file's own conversion, "
        "as by the operating hours in a year. So nothing is converted. To settle it, make the "
        'scaled rate or time a parameter with its true unit, such as unit="hours-1" or '
        'unit="years-1".'
    )
    PLAIN_AS_IT_STANDS = (
        "A plain number meets a value in years or fit at {}. Nothing is converted, so a plain time "
        "beside a rate per year counts as years. To settle it, make the number, or the product, a "
        'parameter with its true unit, such as unit="hours" or unit="years".'
    )
    PLAIN_IN_HOURS = (
        "A plain number stands among years and hours at {}, and is taken to be in hours, or per "
        'hour. To settle it, make it a parameter with its true unit, such as unit="hours" or '
        'unit="years".'
    )
    DECLARED = (
        "The unit declared at {} is not the one that its expression gives. The declared unit is "
        "believed, and nothing is converted. If that is wrong, declare the expression's own unit."
    )


class Conversions:
    """Gives the factors that values need, and remembers where it was in doubt."""

    def __init__(self) -> None:
        self._doubts: dict[_Doubt, list[str]] = {}

    def warnings(self) -> tuple[str, ...]:
        return tuple(doubt.value.format(some_of(at)) for doubt, at in self._doubts.items())

    def as_declared(self, element: Element, unit: Unit, is_copy: bool) -> tuple[float, Unit]:
        """A declared unit is believed as it stands. Only a copy of a parameter is converted."""
        declared = NAMED.get(element.attributes.get("unit", ""))
        if declared is None:
            return 1.0, unit
        ratio = unit.over(declared)
        if same(ratio.power, 0) and not ratio.is_in_hours and not ratio.may_be_converted:
            if is_copy and not unit.log_factors:
                return math.exp(ratio.log_scale), declared
            self._doubt(element, _Doubt.DECLARED)
        return 1.0, declared

    def as_number(self, element: Element, unit: Unit) -> float:
        """The factor for a value that should have no unit, such as a rate times a time."""
        if unit.is_in_hours or unit.is_converted:
            return 1.0
        # No time is counted in billions of hours, so a plain time beside a fit is in hours.
        if not (same(unit.power, 0) or (unit.is_in_fit and unit.log_factors)):
            self._doubt(element, _Doubt.PLAIN_AS_IT_STANDS)
        elif unit.may_be_converted:
            self._doubt(element, _Doubt.SCALED)
        else:
            return math.exp(unit.log_scale)
        return 1.0

    def reconcile(
        self, element: Element, values: Sequence[object], units: Sequence[Unit]
    ) -> tuple[list[float], Unit]:
        """The factor for each argument, and the result's unit."""
        tag, count = element.tag, len(units)
        if (unit := _of_product(tag, values, units)) is not None:
            return [1.0] * count, unit
        like = _like_arguments(tag, units)
        law = _POWERS_OF_TIME.get((tag, count), ())
        meeting = like or [at for at, power in enumerate(law) if power]
        factors = {
            at: self.as_number(element, units[at]) for at in range(count) if at not in meeting
        }
        # Zero is the same in every unit.
        given = {at: units[at] for at in meeting if values[at] != 0}
        timed = [unit for unit in given.values() if not unit.is_plain]
        unit = PLAIN
        if law and timed:
            last = count - 1
            if last in given and given[last].is_plain and any(u.is_in_fit for u in timed):
                given[last] = given[last]._replace(power=1)
            factors |= self._meet(element, given, dict(enumerate(law)))[0]
        elif any(not same(u.power, 0) for u in timed):
            power = next(u.power for u in timed if not same(u.power, 0))
            found, unit = self._meet(element, given, dict.fromkeys(given, power))
            factors |= found
        elif timed and len({(round(u.log_scale, 6), u.is_converted) for u in given.values()}) == 1:
            # Hours per year stay so in a sum, as the file may yet divide it by 8760.
            unit = max(timed, key=lambda u: u.own_conversion)
        else:
            factors |= {at: self.as_number(element, u) for at, u in given.items()}
        return [factors.get(at, 1.0) for at in range(count)], PLAIN if tag in _COMPARISONS else unit

    def _meet(
        self, element: Element, given: dict[int, Unit], powers: dict[int, float]
    ) -> tuple[dict[int, float], Unit]:
        """Rates and times that must agree. In doubt about one of them, none is converted."""
        timed = {at: unit for at, unit in given.items() if not unit.is_plain}
        in_hours = [unit for unit in timed.values() if unit.is_in_hours]
        if len(in_hours) == len(timed):
            return {}, in_hours[-1]
        if misfits := [at for at, unit in timed.items() if not same(unit.power, powers[at])]:
            is_law = (element.tag, len(powers)) in _POWERS_OF_TIME
            if is_law and in_hours and any(_is_inverted(timed[at], powers[at]) for at in misfits):
                element.refuse(
                    f"the units of the arguments of <{element.tag}> do not fit: a time stands for "
                    "a rate, or the like",
                    "Correct the `unit` of the parameters, or the order of the arguments.",
                )
            self._doubt(element, _Doubt.SCALED)
            return {}, PLAIN
        base = in_hours[-1] if in_hours else max(timed.values(), key=lambda u: u.own_conversion)
        logs = {}
        for at, unit in timed.items():
            ratio = unit.over(base.to_the(powers[at] / base.power))
            is_half_done = ratio.is_in_hours and unit.is_converted != base.is_converted
            if is_half_done or (ratio.may_be_converted and not ratio.is_converted):
                self._doubt(element, _Doubt.SCALED)
                return {}, base
            logs[at] = 0 if ratio.is_in_hours or ratio.is_converted else ratio.log_scale
        is_converting = any(logs.values())
        if element.tag not in _DEVIATES and any(
            _leaves_open(unit, given[at]._replace(power=powers[at]), is_converting)
            for unit in timed.values()
            for at in given.keys() - timed.keys()
        ):
            doubt = _Doubt.PLAIN_IN_HOURS if is_converting else _Doubt.PLAIN_AS_IT_STANDS
            self._doubt(element, doubt)
        if not is_converting:
            return {}, base
        to_hours = 0 if base.is_converted else base.log_scale / base.power
        factors = {at: math.exp(log + to_hours * powers[at]) for at, log in logs.items()}
        return factors, base if in_hours else Unit(base.power)

    def _doubt(self, element: Element, doubt: _Doubt) -> None:
        self._doubts.setdefault(doubt, []).append(element.place)


def _is_inverted(unit: Unit, power: float) -> bool:
    return unit in NAMED.values() and not unit.is_in_hours and unit.power == -power


def _leaves_open(unit: Unit, plain: Unit, is_converting: bool) -> bool:
    """Whether a plain rate or time beside this unit could be in hours as well as in that unit."""
    if unit.is_in_hours or unit.is_converted or (unit.is_in_fit and is_converting):
        return False
    return not unit.over(plain.to_the(unit.power / plain.power)).is_converted


def _of_product(tag: str, values: Sequence[object], units: Sequence[Unit]) -> Unit | None:
    if tag == "sqrt":
        return units[0].to_the(0.5)
    if tag == "pow":
        exponent = values[1] if units[1].is_in_hours else None
        return units[0].to_the(exponent) if isinstance(exponent, float) else None
    if tag not in PRODUCTS:
        return None
    signs = [-1 if tag == "div" and at else 1 for at in range(len(units))]
    unit = product(map(Unit.to_the, units, signs))
    if abs(unit.power) > 1 and not unit.is_in_hours:
        # A rate per year over 8760 "hours" is a conversion, and not a rate per hour squared.
        pairs = zip(values, units, strict=True)
        units = [Unit.of_plain(8760) if is_hours_in_a_year(*pair) else pair[1] for pair in pairs]
        converted = product(map(Unit.to_the, units, signs))
        return converted if converted.is_converted else unit
    return unit


def _like_arguments(tag: str, units: Sequence[Unit]) -> list[int]:
    count = len(units)
    if tag in ("ite", "switch"):
        return [*range(1, count - 1, 2), count - 1]
    if tag == "histogram":
        return [0, *range(1, count, 2)]
    if tag in _OF_LIKE_VALUES or tag in _DEVIATES:
        return list(range(count))
    is_rounded_time = tag in ("ceil", "floor") and not same(units[0].power, 0)
    return [0] if is_rounded_time or (tag, count) == ("lognormal-deviate", 3) else []
