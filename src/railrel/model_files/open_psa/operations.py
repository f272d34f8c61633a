"""What each operation of an Open-PSA expression computes, on numbers or arrays of them."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from railrel.systems.model import PeriodicTest


class Operation(NamedTuple):
    least: int
    most: int | None
    compute: Callable[..., Any]
    """Gives NaN for arguments outside its domain."""


def _folded(function: Callable[[Any, Any], Any]) -> Operation:
    return Operation(1, None, lambda *values: reduce(function, values))


def _valid(result: Any, *conditions: Any) -> Any:
    return np.where(reduce(np.logical_and, conditions), result, np.nan)


def _exponential(rate: Any, time: Any) -> Any:
    return _valid(-np.expm1(-rate * time), rate >= 0, time >= 0)


def _repairable(initial: Any, rate: Any, repair: Any, time: Any) -> Any:
    total = rate + repair
    settled = np.where(total > 0, np.divide(rate, total), 0) * -np.expm1(-total * time)
    result = settled + initial * np.exp(-total * time)
    return _valid(result, initial >= 0, initial <= 1, rate >= 0, repair >= 0, time >= 0)


def _weibull(scale: Any, shape: Any, shift: Any, time: Any) -> Any:
    hazard = np.power(np.maximum(time - shift, 0) / scale, shape)
    return _valid(-np.expm1(-hazard), scale > 0, shape > 0, shift >= 0, time >= 0)


def periodic_test(rate: float, *others: float) -> PeriodicTest | None:
    """From the arguments before the time: rate, perhaps a repair rate, interval and first test."""
    *repair, interval, first_test = others
    if min(rate, first_test) < 0 or min([interval, *repair]) <= 0:
        return None
    return PeriodicTest(rate, interval, first_test, 1 / repair[0] if repair else 0.0)


def _tested(*arguments: Any) -> Any:
    from railrel.systems import laws

    law, times = periodic_test(*arguments[:-1]), np.asarray(arguments[-1], dtype=float)
    if law is None:
        return times + np.nan
    return _valid(laws.states_from(laws.hazard_of(law, times), law, times).failed, times >= 0)


def _lognormal_mean(first: Any, second: Any, level: Any = None) -> Any:
    if level is None:
        return _valid(np.exp(first + np.square(second) / 2), second > 0)
    return _valid(first, first > 0, second >= 1, level > 0, level < 1)


def standard_histogram_mean(lower: Any, *bins: Any) -> float:
    """As the standard has it: each bin's expression, weighted by the bin's width."""
    return float(np.average(bins[1::2], weights=np.diff([lower, *bins[::2]])))


def _histogram_mean(lower: Any, *bins: Any) -> Any:
    """As SCRAM has it: the middle of each bin, weighted by the bin's expression."""
    total, weighted, is_valid = 0.0, 0.0, True
    for upper, weight in zip(bins[::2], bins[1::2], strict=True):
        total, weighted = total + weight, weighted + weight * (lower + upper) / 2
        is_valid, lower = is_valid & (upper > lower) & (weight >= 0), upper
    return _valid(np.divide(weighted, total), is_valid)


def _switch(*arguments: Any) -> Any:
    *cases, result = arguments
    for condition, value in zip(cases[-2::-2], cases[::-2], strict=True):
        result = np.where(np.isnan(condition), np.nan, np.where(condition != 0, value, result))
    return result


def _truth(test: Callable[..., Any], least: int, most: int | None) -> Operation:
    """A test of an undefined value is undefined, and not false."""
    return Operation(
        least, most, lambda *values: _valid(test(*values), *[~np.isnan(v) for v in values])
    )


_FUNCTIONS = ("abs", "acos", "asin", "atan", "cos", "cosh", "exp", "log", "log10", "sin", "sinh")
_COMPARISONS = {
    "eq": np.equal,
    "df": np.not_equal,
    "lt": np.less,
    "gt": np.greater,
    "leq": np.less_equal,
    "geq": np.greater_equal,
}

BUILT_INS = {
    "exponential": Operation(2, 2, _exponential),
    "GLM": Operation(4, 4, _repairable),
    "Weibull": Operation(4, 4, _weibull),
    "periodic-test": Operation(4, 5, _tested),
}
OPERATIONS = {
    **BUILT_INS,
    **{name: Operation(1, 1, getattr(np, name)) for name in _FUNCTIONS},
    **{name: Operation(1, 1, getattr(np, name)) for name in ("tan", "tanh", "sqrt", "ceil")},
    "floor": Operation(1, 1, np.floor),
    "neg": Operation(1, 1, np.negative),
    "pi": Operation(0, 0, lambda: np.pi),
    "add": _folded(np.add),
    "sub": _folded(np.subtract),
    "mul": _folded(np.multiply),
    "div": _folded(np.divide),
    "min": _folded(np.minimum),
    "max": _folded(np.maximum),
    "mean": Operation(1, None, lambda *values: sum(values) / len(values)),
    "mod": Operation(2, 2, np.fmod),
    "pow": Operation(2, 2, np.power),
    "not": _truth(np.logical_not, 1, 1),
    "and": _truth(lambda *values: reduce(np.logical_and, values, np.True_), 1, None),
    "or": _truth(lambda *values: reduce(np.logical_or, values, np.False_), 1, None),
    **{name: _truth(test, 2, 2) for name, test in _COMPARISONS.items()},
    "ite": Operation(3, 3, _switch),
    "switch": Operation(1, None, _switch),
    # A random deviate stands for its mean, as in any point estimate.
    "uniform-deviate": Operation(2, 2, lambda low, high: _valid((low + high) / 2, low <= high)),
    "normal-deviate": Operation(2, 2, lambda mean, sigma: _valid(mean, sigma >= 0)),
    "lognormal-deviate": Operation(2, 3, _lognormal_mean),
    "gamma-deviate": Operation(2, 2, lambda k, scale: _valid(k * scale, k > 0, scale > 0)),
    "beta-deviate": Operation(2, 2, lambda a, b: _valid(np.divide(a, a + b), a > 0, b > 0)),
    "histogram": Operation(2, None, _histogram_mean),
}
