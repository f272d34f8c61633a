"""Each group's selected model, from the tables of the fits step."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from railrel.families import family_named
from railrel.fitted import FittedModel, GroupKey, ParameterDraws
from railrel.stats.estimation.draws import Uncertainty
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql

FITTED_TABLES = ("groups", "reliability_parameters", "fit_covariances", "availability")


def load_fitted_models(run: Run) -> Mapping[GroupKey, FittedModel]:
    rows = run.warehouse.query(read_sql("fitted_models")).iter_rows(named=True)
    return {(row["subsystem"], row["component"]): _fitted_model(**row) for row in rows}


def _fitted_model(
    estimates: list[float] | None,
    uncertainty: dict[str, Any],
    ages: list[float] | None,
    age_counts: list[float] | None,
    **figures: Any,
) -> FittedModel:
    figures["ages"] = dict(zip(ages or (), age_counts or (), strict=True))
    if estimates is None:
        return FittedModel(model=None, parameters={}, draw=_no_draws, **figures)
    model = uncertainty["model"]
    parameters = dict(zip(family_named(model).parameter_names, estimates, strict=True))
    draw = Uncertainty(**uncertainty).draw
    return FittedModel(model=model, parameters=parameters, draw=draw, **figures)


def _no_draws(count: int, random: np.random.Generator) -> ParameterDraws:
    return {}
