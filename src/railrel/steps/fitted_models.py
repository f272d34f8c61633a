"""Each group's selected model, from the tables of the fits step."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from railrel.families import family_named
from railrel.fitted import CurrentRate, FittedModel, GroupKey, ParameterDraws
from railrel.stats.current.mixture import RateMixture
from railrel.stats.estimation.draws import Uncertainty
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql

FITTED_TABLES = (
    "groups",
    "reliability_parameters",
    "fit_covariances",
    "current_rate_mixtures",
    "availability",
)


def load_fitted_models(run: Run) -> Mapping[GroupKey, FittedModel]:
    basis = run.project.settings.rate_basis
    rows = run.warehouse.query(read_sql("fitted_models"), rate_basis=basis).iter_rows(named=True)
    return {(row["subsystem"], row["component"]): _fitted_model(**row) for row in rows}


def _fitted_model(
    estimates: list[float] | None,
    uncertainty: dict[str, Any],
    ages: list[float] | None,
    age_counts: list[float] | None,
    tracked: dict[str, Any] | None,
    **figures: Any,
) -> FittedModel:
    figures["ages"] = dict(zip(ages or (), age_counts or (), strict=True))
    if estimates is None:
        return FittedModel(model=None, parameters={}, draw=_no_draws, **figures)
    model = uncertainty["model"]
    parameters = dict(zip(family_named(model).parameter_names, estimates, strict=True))
    draw = Uncertainty(**uncertainty).draw
    current = _current_rate(**tracked) if tracked else None
    return FittedModel(model=model, parameters=parameters, draw=draw, current=current, **figures)


def _current_rate(rate: float, lower: float, upper: float, **mixture: list[float]) -> CurrentRate:
    arrays = {name: np.array(values) for name, values in mixture.items()}
    return CurrentRate(rate, lower, upper, RateMixture(**arrays).quantiles)


def _no_draws(count: int, random: np.random.Generator) -> ParameterDraws:
    return {}
