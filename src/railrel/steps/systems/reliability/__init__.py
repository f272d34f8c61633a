"""System reliability, with and without common cause, from the fitted models."""

from functools import partial

import polars as pl

from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from railrel.steps.group_ids import with_group_ids
from railrel.steps.stage import Check, Finding, Run, Stage
from railrel.steps.systems.reliability.correlations import error_correlations
from railrel.steps.systems.reliability.models import load_system_models
from railrel.steps.systems.reliability.notes import (
    write_correlation_note,
    write_log_notes,
    write_notes,
)
from railrel.steps.systems.reliability.observed import observed_shares
from railrel.steps.systems.reliability.rows import ROWS_BY_TABLE, simulation_rows
from railrel.systems.model import SystemModel
from railrel.systems.results.study import Options, Study, study_system
from railrel.systems.uncertainty import drawn_model

# Of each of some sixty times, so that a sound simulation is doubted in under one run in 10,000.
_LEAST_LIKELY = 1e-7


def build(run: Run) -> None:
    models = run.once(load_system_models)
    for model in models:
        write_log_notes(run, model)
    studies = [_study(run, model) for model in models if model.top_names()]
    makers = dict(ROWS_BY_TABLE)
    makers["system_simulation"] = partial(
        simulation_rows, confidence=run.project.settings.confidence
    )
    for table, rows_of in makers.items():
        rows = [{"system": study.model.name, **row} for study in studies for row in rows_of(study)]
        if table == "system_nodes":
            rows = with_group_ids(run.warehouse, rows)
        run.warehouse.write(table, rows)


def _study(run: Run, model: SystemModel) -> Study:
    settings = run.project.settings
    limits = settings.system_analysis
    options = Options(
        limits.cut_set_limit,
        limits.uncertainty_draws,
        limits.simulation_runs,
        limits.node_limit,
        settings.confidence,
        settings.seed,
    )
    run.progress(f"Solving {model.name}")
    drawn = None
    if model.from_log():
        fitted = run.once(load_fitted_models)
        correlations = error_correlations(run, model.fitted_groups())
        write_correlation_note(run, model, correlations)
        drawn = drawn_model(
            model, fitted, options.draws, options.seed, options.confidence, correlations
        )
    study = study_system(model, drawn, options)
    study.observed = observed_shares(run, model)
    write_notes(run, study)
    return study


def _simulation_agrees(run: Run) -> Finding:
    from scipy import special

    pairs = run.warehouse.query(
        """
        select
            simulated.system, simulated.node, simulated.mission_time, simulated.runs,
            1 - simulated.availability as simulated_unavailability,
            exact.probability as exact_unavailability
        from system_simulation as simulated
        inner join system_reliability as exact using (system, node, mission_time)
        inner join systems using (system, node)
        where systems.is_availability_exact
        order by simulated.system, simulated.node, simulated.mission_time
        """
    )
    runs, exact = pairs["runs"].to_numpy(), pairs["exact_unavailability"].to_numpy()
    down = (pairs["simulated_unavailability"].to_numpy() * runs).round().astype(int)
    as_few, as_many = special.bdtr(down, runs, exact), special.bdtr(runs - down, runs, 1 - exact)
    apart = pairs.filter(pl.Series((as_few < _LEAST_LIKELY) | (as_many < _LEAST_LIKELY)))
    if apart.is_empty():
        return Finding(True, f"The simulation and the exact result agree at {len(pairs)} times.")
    return Finding(
        False,
        f"The simulated availability of '{apart['system'][0]}' is further from the exact one than "
        "chance allows",
        "The fault is railrel's: please report it with the model.",
        rows=apart.head(10),
    )


_SOURCES = (*FITTED_TABLES, "common_cause_estimates", "period_reliability")

STAGE = Stage(
    "systems",
    "systems",
    {
        **dict.fromkeys((*ROWS_BY_TABLE, "system_simulation"), _SOURCES),
        "system_reliability": (*_SOURCES, "failures", "observation_windows", "window_owners"),
    },
    build,
    (
        Check(
            "simulation_agrees",
            "system_simulation",
            "The simulated availability agrees with the exact one wherever both apply.",
            _simulation_agrees,
        ),
    ),
)
