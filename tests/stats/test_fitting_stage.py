"""From a project file to the tables, the notes and the second opinion."""

from dataclasses import replace

import numpy as np
import pytest
from distributed import LocalCluster

from benchmarks.simulated_processes import life_tables, poisson, simulate
from railrel.errors import InputError
from railrel.operations.workers import open_mapper
from railrel.project.settings import load_project
from railrel.stats.analysis import Options, analyse
from railrel.stats.estimation import distributions
from railrel.stats.second_opinion import MOST_GROUPS, refit_sample
from railrel.steps.fits import fitting
from railrel.steps.fits.analysis import load_analysis
from railrel.steps.fits.fitting import tables
from railrel.steps.fitted_models import FITTED_TABLES, load_fitted_models
from railrel.steps.runner import evaluate_checks
from tests.pipeline_runs import build_tables

SETTINGS = """
confidence: 0.9
analysis:
  groups:
    - {subsystem: Doors, model: lognormal}
    - {subsystem: clocks, model: weibull}
    - {subsystem: relays, prior_mtbf: 5000, prior_weight: 2}
    - {subsystem: horns, prior_mtbf: 1000000, prior_weight: 5}
    - {subsystem: pumps, prior_mtbf: 100}
"""


def write_project(folder, settings):
    random = np.random.default_rng(1)
    failures = {
        "doors": (10 * random.weibull(3, 60)).cumsum(),
        "pumps": 1000 * np.sort(random.random(60)) ** (1 / 3),
        "clocks": np.arange(1, 11) * 100.0,
        "horns": [200, 450, 900],
        "relays": [],
        "lamps": [],
    }
    rows = [f"{name},A,{age},1" for name, ages in failures.items() for age in ages]
    rows += [f"{name},A,1000,0" for name in failures if name != "doors"]
    (folder / "ages.csv").write_text("\n".join(["subsystem,asset,age,event", *rows]))
    lives = [
        "fuses,5,1,6",
        "cages,100,0,900",
        *(f"cages,{t},1,1" for t in (40, 55, 65, 75, 85, 95)),
    ]
    (folder / "lives.csv").write_text("\n".join(["subsystem,lifetime,event,count", *lives]))
    (folder / "project.yaml").write_text(f"sources: [ages.csv, lives.csv]\n{settings}")
    return folder


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("fitting"), SETTINGS)
    return build_tables(folder, *FITTED_TABLES)


@pytest.fixture(scope="module")
def results(run):
    rows = run.warehouse.query("from reliability_parameters").iter_rows(named=True)
    return {row["subsystem"]: row for row in rows}


def warnings_of(run):
    return " ".join(note["message"] for note in run.notes if note["level"] == "warning")


def test_a_forced_model_is_used_where_it_has_an_estimate(run, results):
    assert (results["doors"]["model"], results["doors"]["decision"]) == ("lognormal", "forced")
    selected = "select model from model_fits where is_selected and subsystem = 'doors'"
    assert run.warehouse.value(selected) == "lognormal"
    assert (results["clocks"]["model"], results["clocks"]["mtbf"]) == ("hpp", 100)
    assert "has no estimate for clocks" in warnings_of(run)


def test_a_mean_life_that_rests_on_the_choice_of_model_is_warned_of(run, results):
    assert "The choice matters" in results["cages"]["reason"]
    assert "differ more than twofold for cages." in warnings_of(run)


def test_priors_are_used_for_constant_rates_and_doubted_aloud(run, results):
    assert results["relays"]["mtbf"] == pytest.approx((2 * 5000 + 1000) / 2)
    assert results["relays"]["observed_mtbf"] is None
    assert results["horns"]["observed_mtbf"] == pytest.approx(1000 / 3)
    assert "contradicts the prior MTBF of horns." in warnings_of(run)
    assert results["pumps"]["trend"] == "worsening"
    assert "prior is not used for pumps," in warnings_of(run)


def test_a_group_without_failures_has_a_bound_at_the_projects_confidence(results):
    lamps = results["lamps"]
    assert (lamps["mtbf"], lamps["mtbf_upper"], lamps["trend"]) == (None, None, None)
    assert lamps["mtbf_lower"] == pytest.approx(1000 / -np.log(0.05))


def test_later_stages_get_the_models_of_the_table(run, results):
    models = run.once(load_fitted_models)
    assert {key[0]: model.failure_rate for key, model in models.items()} == {
        name: row["failure_rate"] for name, row in results.items()
    }
    assert models["lamps", None].model is None
    assert models["relays", None].parameters == {"rate": pytest.approx(1 / 5500)}


@pytest.mark.parametrize(
    ("groups", "said"),
    [
        ("{subsystem: dors, model: hpp}", "Did you mean 'doors'"),
        ("{subsystem: doors, component: seal, model: hpp}", "no component 'seal'"),
        ("{subsystem: doors, model: wiebull}", "weibull"),
        ("{subsystem: fuses, model: power_law}", "this group is a life table"),
        ("{subsystem: doors}", "Add model or prior_mtbf"),
        ("{subsystem: doors, model: hpp, prior_weight: 2}", "Add prior_mtbf"),
        ("{subsystem: doors, model: gamma, prior_mtbf: 2}", "a prior is for a constant rate"),
        ("{subsystem: doors, prior_mtbf: 0}", "prior_mtbf"),
        ("[{subsystem: doors, model: hpp}, {subsystem: DOORS, model: gamma}]", "second time"),
    ],
)
def test_a_mistake_under_analysis_is_refused_with_its_place(run, tmp_path, groups, said):
    folder = write_project(tmp_path, f"analysis:\n  groups: {groups}\n")
    with pytest.raises(InputError, match=said) as refusal:
        load_analysis(replace(run, project=load_project(folder)))
    assert "project.yaml" in refusal.value.place


def test_the_second_opinion_passes_our_fits_and_catches_a_worse_one(run):
    assert "second_opinion" not in {note["topic"] for note in run.notes}
    analysis = run.once(load_analysis)
    weibull = analysis.fits["weibull"]
    fits = analysis.fits | {
        "weibull": replace(weibull, log_likelihood=weibull.log_likelihood - 0.01)
    }
    faulty = replace(
        run, notes=[], _shared=run._shared | {load_analysis: replace(analysis, fits=fits)}
    )
    check, finding = list(evaluate_checks(fitting.STAGE, faulty))[-1]
    assert (check.name, finding.passed) == ("second_opinion", False)
    assert set(finding.rows["model"]) == {"weibull"}
    assert "higher likelihood than railrel for" in warnings_of(faulty)


def test_the_second_opinion_reaches_large_groups_with_late_entry(monkeypatch):
    life = 1 + np.random.default_rng(1).weibull(2, (5, 5000))
    histories = life_tables(np.minimum(life, 2.5), life < 2.5, entry=1)
    analysis = analyse(histories)
    refits = refit_sample(histories, analysis, seed=1)
    assert len(refits) == 2 * MOST_GROUPS
    assert [refit.ours for refit in refits] == pytest.approx([r.theirs for r in refits], abs=1e-3)

    monkeypatch.setattr(distributions, "_has_spread", lambda sample: np.array([False]))
    assert all(refit.is_better for refit in refit_sample(histories, analysis, seed=1))


def test_batches_on_dask_workers_give_the_same_table(tmp_path):
    histories = simulate(poisson([1, 1, 2]), np.random.default_rng(1), groups=30, assets=4, end=20)
    with LocalCluster(
        n_workers=2, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        write_project(tmp_path, f"dask_scheduler: {cluster.scheduler_address}")
        with open_mapper(load_project(tmp_path)) as on_workers:
            spread = analyse(histories, map=on_workers, batch_rows=1500)
        assert cluster.scheduler.n_tasks >= 3
    here, there = (
        tables.reliability_parameters(a, Options()) for a in (analyse(histories), spread)
    )
    assert here.equals(there)
