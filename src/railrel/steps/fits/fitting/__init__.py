"""Trend tests, fitted models and the reliability parameters of every group."""

from dataclasses import asdict

import numpy as np
import polars as pl

from railrel.families.constant_rate import Exponential
from railrel.stats.analysis import Analysis
from railrel.stats.histories import Flags
from railrel.stats.model_choice.extrapolation import FAR_PAST
from railrel.stats.second_opinion import refit_sample
from railrel.steps.fits.analysis import load_analysis, options_of, overrides_of
from railrel.steps.fits.current import current_columns
from railrel.steps.fits.fitting import tables
from railrel.steps.fits.group_tables import load_group_rows
from railrel.steps.fits.histories import HISTORY_TABLES, load_histories
from railrel.steps.stage import Check, Finding, NoteLevel, Run, Stage
from railrel.wording import group_name, some_of


def build(run: Run) -> None:
    analysis, options = run.once(load_analysis), options_of(run)
    groups = run.once(load_group_rows)
    for table, frame in (
        ("trend_tests", tables.trend_tests(analysis, options)),
        ("model_fits", tables.model_fits(analysis)),
        ("model_parameters", tables.model_parameters(analysis)),
    ):
        names = groups.select("subsystem", "component")[frame["group_id"]]
        run.warehouse.write(table, names.hstack(frame))
    names = groups.select("subsystem", "component", "time_unit")
    parameters = names.hstack(tables.reliability_parameters(analysis, options))
    parameters = current_columns(run, parameters)
    run.warehouse.write("reliability_parameters", parameters)
    run.warehouse.write("fit_covariances", tables.fit_covariances(analysis))
    _leave_notes(run, analysis, (parameters["current_basis"] == "tracked").to_numpy())


def _leave_notes(run: Run, analysis: Analysis, is_tracked: Flags) -> None:
    is_refused, has_prior = np.zeros((2, len(analysis.model)), dtype=bool)
    for group, override in overrides_of(run).items():
        is_refused[group] = override.model not in (None, analysis.model[group])
        has_prior[group] = override.prior_mtbf is not None
    # The current rate answers some doubts about the model, unless the project asks for the model.
    is_relied_on = ~is_tracked | (run.project.settings.rate_basis == "model")
    is_untested = analysis.decision == "too_few_failures"
    is_bound_only = (analysis.decision == "no_failures") & ~analysis.uses_prior
    is_far = analysis.extrapolation.is_mean_far & ~is_tracked
    is_rate_known = analysis.uses_prior | (
        (analysis.decision == "forced") & (analysis.model == Exponential.name)
    )
    notes: list[tuple[NoteLevel, str, Flags, str]] = [
        (
            "warning",
            "extrapolation",
            is_far & ~is_rate_known,
            f"The mean life of {{}} is over {FAR_PAST} times the longest life observed, so it "
            "comes from the model's tail and not from the data. Rely on the reliability within "
            "the ages observed (reliability_at_longest in reliability_parameters). If you know "
            "the rate to be constant, set the model to exponential under analysis.groups.",
        ),
        (
            "warning",
            "forced model",
            is_refused & ~analysis.has_infinite_mean,
            "The model set under analysis.groups has no estimate for {}, so the tests chose. "
            "Remove the setting or name another model.",
        ),
        (
            "warning",
            "forced model",
            analysis.has_infinite_mean,
            "The model set under analysis.groups has an infinite mean for {}, and so no MTBF or "
            "failure rate. The tests chose instead; its parameters are in model_parameters. "
            "Remove the setting or name another model.",
        ),
        (
            "warning",
            "prior",
            has_prior & ~analysis.uses_prior,
            "The prior is not used for {}, as the log rules out a constant rate. Remove it, or "
            "force a constant rate.",
        ),
        (
            "warning",
            "prior",
            analysis.contradicts_prior,
            "The log contradicts the prior MTBF of {}. Check its unit, or lower prior_weight.",
        ),
        (
            "warning",
            "poor fit",
            analysis.is_poor_fit,
            "The model of the whole log fits poorly for {}. Look at the plots for a change in time "
            "or a mix of failure modes, and split the group or shorten the window.",
        ),
        (
            "warning",
            "rival model",
            analysis.rests_on_choice,
            "The data cannot decide between models whose MTBFs differ more than twofold for {}. "
            "Rely on the bounds, or set the model under analysis.groups if you know how it fails.",
        ),
        (
            "warning",
            "recent change",
            analysis.is_out_of_date & is_relied_on,
            "The end of the log departs from the model of {}, so the MTBF may not be today's. The "
            "reason in reliability_parameters gives the counts. If the change will last, start the "
            "observation later.",
        ),
        (
            "warning",
            "possible trend",
            analysis.may_hide_trend & is_relied_on,
            "The mean rate is given for {}, though the tests show a trend, because failures come "
            "in spells that could mimic one. Look at the plot; if the trend is real, set the model "
            "to log_linear under analysis.groups.",
        ),
        (
            "assumption",
            "forced model",
            analysis.decision == "forced",
            "The user set the model of {}.",
        ),
        ("assumption", "prior", analysis.uses_prior, "A prior MTBF is part of the figures of {}."),
        (
            "assumption",
            "few failures",
            is_untested,
            "A constant rate is assumed, for want of failures to test it, for {}.",
        ),
        (
            "info",
            "no failures",
            is_bound_only,
            "With no failure, there is only a bound on the MTBF of {}. A prior_mtbf under "
            "analysis.groups would give an estimate.",
        ),
    ]
    for level, topic, applies, message in notes:
        if applies.any():
            groups = run.once(load_group_rows).filter(applies)
            subsystem = groups["subsystem"][0] if groups["subsystem"].n_unique() == 1 else None
            run.note(level, topic, message.format(_listed(groups)), subsystem)


def _listed(groups: pl.DataFrame) -> str:
    return some_of(group_name(*key) for key in groups.select("subsystem", "component").iter_rows())


def _no_higher_likelihood(run: Run) -> Finding:
    refits = refit_sample(
        run.once(load_histories), run.once(load_analysis), run.project.settings.seed
    )
    if not refits:
        return Finding(True, "No group has a sample that the reliability package can refit.")
    better = [asdict(refit) for refit in refits if refit.is_better]
    if not better:
        return Finding(True, f"The reliability package bettered none of {len(refits)} fits.")
    rows = pl.DataFrame(better).fill_nan(None)
    names = run.once(load_group_rows).select("subsystem", "component")[rows["group"]]
    return Finding(
        False,
        f"The reliability package found a higher likelihood than railrel for {_listed(names)}.",
        "Do not rely on these fits, and please report them with the data.",
        rows=names.hstack(rows.drop("group")),
    )


STAGE = Stage(
    name="fitting",
    group="statistics",
    tables={
        "trend_tests": HISTORY_TABLES,
        "model_fits": (*HISTORY_TABLES, "trend_tests"),
        "model_parameters": ("model_fits",),
        "reliability_parameters": (
            "trend_tests",
            "model_fits",
            "model_parameters",
            "monthly_exposure",
        ),
        "fit_covariances": ("model_parameters",),
    },
    build=build,
    checks=(
        Check(
            "second_opinion",
            "model_fits",
            "The reliability package finds no higher likelihood on a sample of the groups.",
            _no_higher_likelihood,
        ),
    ),
)
