"""The life and trend models: one class for each, and the registry that finds it by name.

To add a model, subclass `base.LifeDistribution` or `base.Trend` in a module of its own, and
register it here. A class is imported when it is first asked for, so that a project file loads
without NumPy and `railrel solve` starts without SciPy.
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from railrel.families.base import Family

_CLASSES = {
    "hpp": "constant_rate.HomogeneousPoisson",
    "power_law": "weibull.PowerLaw",
    "log_linear": "log_linear.LogLinear",
    "exponential": "constant_rate.Exponential",
    "weibull": "weibull.Weibull",
    "lognormal": "normal.Lognormal",
    "gamma": "gamma.Gamma",
    "normal": "normal.Normal",
    "log_logistic": "log_logistic.LogLogistic",
}

MODELS = tuple(_CLASSES)
"""The names in project files, model files and result tables, in the order of the tables' rows."""


@cache
def family_named(name: str) -> "type[Family]":
    if name not in _CLASSES:
        raise ValueError(f"no model is named {name!r}; the models are {', '.join(MODELS)}")
    module, class_name = _CLASSES[name].split(".")
    return getattr(import_module(f"{__name__}.{module}"), class_name)


def all_families() -> "list[type[Family]]":
    """In the order of `MODELS`. This loads SciPy."""
    return [family_named(name) for name in MODELS]


def names_where(**properties: bool) -> tuple[str, ...]:
    """The models whose classes have these properties. This loads SciPy.

    >>> names_where(is_process=True, has_constant_rate=False)
    ('power_law', 'log_linear')
    """
    return tuple(
        family.name
        for family in all_families()
        if all(getattr(family, key) == value for key, value in properties.items())
    )
