"""An analysis laid out as the tables of tests, fits and parameters.

Each function gives a frame with `group_id` in place of the group's name.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from railrel.families import MODELS, family_named
from railrel.stats.analysis import Analysis, Options
from railrel.stats.estimation.fit import Bounded
from railrel.stats.histories import Flags

_ALWAYS_LISTED = ("laplace", "mil_hdbk_189", "lewis_robinson", "serial_correlation")
_TESTS_OF_GAPS = ("lewis_robinson", "serial_correlation")
_UNTESTED = ("no_exposure", "no_failures", "too_few_failures")


def trend_tests(analysis: Analysis, options: Options) -> pl.DataFrame:
    parts = []
    for test, outcome in analysis.tests.items():
        is_made = np.isfinite(outcome.p_value)
        level = options.misfit_level if test == "clustering" else options.significance
        columns = {
            "test": test,
            "statistic": outcome.statistic,
            "degrees_of_freedom": outcome.degrees_of_freedom,
            "p_value": outcome.p_value,
            "is_significant": _only(is_made, outcome.p_value < level),
            "note": _only(~is_made, _why_untested(analysis, test)),
        }
        parts.append(_rows(analysis.is_repairable & (is_made | (test in _ALWAYS_LISTED)), columns))
    return _stacked(parts)


def model_fits(analysis: Analysis) -> pl.DataFrame:
    parts = []
    for model in MODELS:
        fit = analysis.fits[model]
        times = np.where(analysis.is_repairable, "gaps", "lifetimes").astype(object)
        columns = {
            "model": model,
            "fitted_to": "failure_ages" if fit.family.is_process else times,
            # No failure is certain at a rate of 0.
            "log_likelihood": np.where(analysis.failures > 0, fit.log_likelihood, 0.0),
            "aicc": fit.aicc,
            "is_selected": analysis.model == model,
            "is_near_tie": analysis.is_near_tie[model],
            "goodness_of_fit_p": analysis.goodness_of_fit[model],
            **_with_bounds("mtbf", analysis.own_bounds[model]["mtbf"]),
        }
        parts.append(_rows(_is_listed(analysis, model), columns))
    lowest = pl.col("aicc").min().over("group_id", "fitted_to")
    return _stacked(parts).with_columns(delta_aicc=pl.col("aicc") - lowest)


def model_parameters(analysis: Analysis) -> pl.DataFrame:
    parts = []
    for model in MODELS:
        for name in family_named(model).parameter_names:
            own = analysis.own_bounds[model][name]
            ratio = analysis.likelihood_ratio_bounds.get(model, {}).get(name)
            columns = {
                "model": model,
                "parameter": name,
                "estimate": own.estimate,
                "lower": own.lower,
                "upper": own.upper,
                "likelihood_ratio_lower": ratio.lower if ratio else np.nan * own.lower,
                "likelihood_ratio_upper": ratio.upper if ratio else np.nan * own.upper,
            }
            parts.append(_rows(_is_listed(analysis, model), columns))
    return _stacked(parts)


def reliability_parameters(analysis: Analysis, options: Options) -> pl.DataFrame:
    is_tested = (
        analysis.is_repairable
        & ~np.isin(analysis.decision, _UNTESTED)
        & (analysis.failures >= options.minimum_failures)
        & (np.isfinite(analysis.tests["laplace"].p_value) | (analysis.trend != 0))
    )
    trend = np.array(["none", "worsening", "improving"], dtype=object)[analysis.trend]
    near_ties = np.full(len(trend), "", dtype=object)
    for model in MODELS:
        near_ties[analysis.is_near_tie[model]] += f", {model}"
    is_observed = (analysis.failures > 0) & (analysis.exposure > 0)
    columns = {
        "model": analysis.model,
        "reason": analysis.reason,
        "decision": analysis.decision,
        "trend": _only(is_tested, trend),
        "failures": np.round(analysis.failures).astype(np.int64),
        "exposure": analysis.exposure,
        **_with_bounds("mtbf", analysis.mtbf),
        **_with_bounds("failure_rate", analysis.failure_rate),
        "observed_mtbf": analysis.exposure / np.where(is_observed, analysis.failures, np.nan),
        **_with_bounds("b10", analysis.b10),
        "confidence": options.confidence,
        "bounds_method": analysis.bounds_method,
        "dispersion": analysis.dispersion,
        "near_ties": near_ties,
        "goodness_of_fit_p": np.select(
            [analysis.model == model for model in MODELS],
            [analysis.goodness_of_fit[model] for model in MODELS],
            np.nan,
        ),
        "is_poor_fit": analysis.is_poor_fit,
        "end_age": analysis.end_age,
        "is_mtbf_extrapolated": analysis.extrapolation.is_mean_far,
        "is_b10_extrapolated": analysis.extrapolation.is_b10_past,
        "longest_life": analysis.extrapolation.longest_life,
        **_with_bounds("reliability_at_longest", analysis.extrapolation.reliability),
    }
    return (
        _rows(np.ones(len(trend), dtype=bool), columns)
        .with_columns(pl.col("near_ties").str.strip_prefix(", "))
        .with_columns(pl.col("model", "bounds_method", "near_ties").replace("", None))
    )


def fit_covariances(analysis: Analysis) -> pl.DataFrame:
    rows = [
        {
            "group_id": group,
            "estimates": [*found.values()],
            **vars(analysis.uncertainty(group)),
            "ages": [*(analysis.service_ages[group] or {})],
            "age_counts": [*(analysis.service_ages[group] or {}).values()],
        }
        for group in range(len(analysis.model))
        if (found := analysis.parameters(group))
    ]
    lists = dict.fromkeys(("ages", "age_counts"), pl.List(pl.Float64)) if rows else None
    return pl.DataFrame(rows, schema_overrides=lists).fill_nan(None)


def _is_listed(analysis: Analysis, model: str) -> Flags:
    is_bound_only = (analysis.model == model) & (analysis.decision == "no_failures")
    return analysis.fits[model].is_fitted | is_bound_only


def _why_untested(analysis: Analysis, test: str) -> np.ndarray:
    reasons = ["The group has no failure.", "Too few failures have a known age."]
    if test in _TESTS_OF_GAPS:
        reasons[1:] = [
            "The assets have too few complete gaps, or the gaps are all equal.",
            "Too many failures share a recorded time for a test on the gaps.",
        ]
    position = (analysis.failures > 0) * (1 + (analysis.is_coarse & (test in _TESTS_OF_GAPS)))
    return np.array(reasons, dtype=object)[position]


def _only(keep: Flags, values: np.ndarray) -> np.ndarray:
    """NULL for the other groups."""
    return np.where(keep, values, np.array(None))


def _with_bounds(name: str, figure: Bounded) -> dict[str, np.ndarray]:
    return {name: figure.estimate, f"{name}_lower": figure.lower, f"{name}_upper": figure.upper}


def _rows(keep: Flags, columns: Mapping[str, Any]) -> pl.DataFrame:
    """The kept groups' rows, with NULL for NaN and infinity."""
    series = [pl.Series("group_id", np.flatnonzero(keep))]
    for name, values in columns.items():
        if not isinstance(values, np.ndarray):
            series.append(pl.Series(name, [values]).new_from_index(0, len(series[0])))
        elif values.dtype == object:
            kind = pl.Boolean if name.startswith("is_") else pl.String
            series.append(pl.Series(name, values[keep].tolist(), dtype=kind))
        elif values.dtype == float:
            kept = values[keep]
            series.append(pl.Series(name, np.where(np.isinf(kept), np.nan, kept), nan_to_null=True))
        else:
            series.append(pl.Series(name, values[keep]))
    return pl.DataFrame(series)


def _stacked(parts: list[pl.DataFrame]) -> pl.DataFrame:
    return pl.concat(parts).sort("group_id", maintain_order=True)
