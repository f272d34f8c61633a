"""Which arguments of each operation must agree in their unit, and the unit of its result."""

from collections.abc import Sequence

from railrel.model_files.open_psa.elements import Element
from railrel.model_files.open_psa.units import (
    HOURS,
    PLAIN,
    DoubtfulConversionError,
    Unit,
    conversion,
    product,
)

_POWERS_OF_TIME = {
    ("exponential", 2): (-1, 1),
    ("GLM", 4): (0, -1, -1, 1),
    ("Weibull", 4): (1, 0, 1, 1),
    ("periodic-test", 4): (-1, 1, 1, 1),
    ("periodic-test", 5): (-1, -1, 1, 1, 1),
}
_COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
_OF_LIKE_VALUES = (
    *("add", "sub", "min", "max", "mean", "mod", "neg", "abs", "ceil", "floor"),
    *("uniform-deviate", "normal-deviate", *_COMPARISONS),
)


def reconcile(
    element: Element, units: Sequence[Unit], exponent: float | None
) -> tuple[list[float], Unit]:
    """The factor for each argument, and the result's unit. `exponent` is that of a power."""
    tag, count = element.tag, len(units)
    if tag in ("mul", "gamma-deviate"):
        return [1.0] * count, product(units)
    if tag == "div":
        return [1.0] * count, product([units[0], *(unit.to_the(-1) for unit in units[1:])])
    pure = [unmixed(element, unit) for unit in units]
    factors, units = [factor for factor, _ in pure], [unit for _, unit in pure]
    if exponent is not None:
        return factors, units[0].to_the(exponent)
    powers: dict[int, float] = dict(enumerate(_POWERS_OF_TIME.get((tag, count), ())))
    like = _like_arguments(tag, count)
    timed = [at for at in (*like, *powers) if not units[at].is_plain]
    if len({units[at].base for at in timed}) < 2 and all(factors[at] == 1 for at in timed):
        kept = [units[at] for at in (timed or like) if at in like and tag not in _COMPARISONS]
        return factors, kept[0] if kept else PLAIN
    powers = powers or dict.fromkeys(like, units[timed[0]].power)
    if any(abs(units[at].power - powers[at]) > 1e-9 for at in timed):
        element.refuse(
            f"the units of the arguments of <{tag}> do not fit: a time stands for a rate, or the "
            "like",
            "Correct the `unit` of the parameters, or the order of the arguments.",
        )
    # The last argument in hours may be one that the file has itself converted, as mission / 8760.
    in_hours = [units[at] for at in timed if units[at].base == "hours"]
    hour = in_hours[-1].to_the(1 / in_hours[-1].power) if in_hours else HOURS
    for at in timed:
        if units[at].base != "hours":
            factors[at] *= _factor_to(element, units[at], hour.to_the(powers[at]))
    return factors, hour.to_the(powers[like[0]]) if like and tag not in _COMPARISONS else PLAIN


def unmixed(element: Element, unit: Unit) -> tuple[float, Unit]:
    """The factor that takes a product of different units, such as hours per year, to hours."""
    if unit.base:
        return 1.0, unit
    return _factor_to(element, unit, Unit(unit.power)), Unit(unit.power)


def _factor_to(element: Element, unit: Unit, wanted: Unit) -> float:
    try:
        return conversion(unit, wanted)
    except DoubtfulConversionError as doubt:
        element.refuse(
            f"two units of time meet here, and the factor {doubt.args[0]:.3g} may or may not be "
            "meant to convert between them",
            "Make the product a parameter of its own, and give that its true `unit`.",
        )


def _like_arguments(tag: str, count: int) -> list[int]:
    if tag in _OF_LIKE_VALUES:
        return list(range(count))
    if tag in ("ite", "switch"):
        return [*range(1, count - 1, 2), count - 1]
    if tag == "histogram":
        return [0, *range(1, count, 2)]
    return [0] if (tag, count) == ("lognormal-deviate", 3) else []
