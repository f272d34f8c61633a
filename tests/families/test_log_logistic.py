"""The log-logistic: only where it is forced, beside lifelines and SciPy, and its infinite mean."""

import lifelines
import numpy as np
import pytest
from scipy import stats

from benchmarks.simulated_processes import life_tables
from railrel.errors import InputError
from railrel.families.log_logistic import LogLogistic
from railrel.stats.analysis import Override, analyse
from railrel.stats.fleet.renewal import renewal_count
from tests.families.peers import area
from tests.report.pages import build_all, report_of
from tests.stats.samples import estimates, triple
from tests.systems.models import one_block, read

NAME = "log_logistic"
FORCED = {0: Override(NAME)}


def lives(shape, count, seed=0):
    return stats.fisk(shape, scale=100).rvs(count, np.random.default_rng(seed))


def test_it_agrees_with_lifelines_under_censoring_and_late_entry():
    life, entry = lives(2.5, 300), np.resize([0, 0, 30, 70.0], 300)
    life, entry = life[life > entry], entry[life > entry]
    end, is_failure = np.minimum(life, 160), life < 160
    found = analyse(life_tables(end, is_failure, entry=entry), overrides=FORCED)
    peer = lifelines.LogLogisticFitter().fit(end, is_failure, entry=entry)
    assert estimates(found, NAME) == pytest.approx(
        {"shape": peer.beta_, "scale": peer.alpha_}, rel=1e-4
    )
    assert found.fits[NAME].log_likelihood[0] == pytest.approx(peer.log_likelihood_)
    shape, _, upper = triple(found.own_bounds[NAME]["shape"])
    error = np.log(upper / shape) * shape / stats.norm.ppf(0.975)
    assert error == pytest.approx(peer.summary.loc["beta_", "se(coef)"], rel=1e-3)


def test_it_agrees_with_scipys_censored_fit():
    life = lives(1.6, 200)
    data = stats.CensoredData.right_censored(np.minimum(life, 90), life > 90)
    shape, _, scale = stats.fisk.fit(data, 2, floc=0, scale=90)
    found = analyse(life_tables(np.minimum(life, 90), life <= 90), overrides=FORCED)
    assert found.parameters(0) == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)


def test_it_changes_nothing_for_a_group_that_does_not_force_it():
    histories = life_tables(lives(3, (2, 400)))
    free, found = analyse(histories), analyse(histories, overrides=FORCED)
    assert list(found.fits[NAME].is_fitted) == [True, False]
    assert not free.fits[NAME].is_fitted.any()
    assert NAME not in free.model
    assert (found.reason[1], triple(found.mtbf, 1)) == (free.reason[1], triple(free.mtbf, 1))


def test_an_infinite_mean_is_said_and_the_tests_choose():
    histories = life_tables(lives(0.7, 200))
    found = analyse(histories, overrides=FORCED)
    assert "log-logistic set by the user has an infinite mean" in found.reason[0]
    assert triple(found.mtbf) == triple(analyse(histories).mtbf)
    assert not np.isfinite(triple(found.own_bounds[NAME]["mtbf"])).any()


@pytest.mark.parametrize(("count", "method"), [(40, "likelihood_ratio"), (400, "wald")])
def test_no_upper_bound_where_the_shape_may_be_one(count, method):
    life = stats.fisk(1.05, scale=100).ppf((np.arange(count) + 0.5) / count)
    found = analyse(life_tables(life), overrides=FORCED)
    mean, lower, upper = triple(found.mtbf)
    assert (found.bounds_method[0], upper) == (method, np.inf)
    assert 0 < lower < mean < np.inf


@pytest.mark.parametrize("shape", [0.3, 0.5, 1 - 1e-9, 1, 1 + 1e-9, 1.3, 2])
def test_the_restricted_mean_is_finite_whatever_the_shape(shape):
    times = np.array([0.01, 90, 110, 1e4])
    expected = [area(stats.fisk(shape, scale=100).sf, 0, time) for time in times]
    found = LogLogistic(shape=shape, scale=100).restricted_mean(times)
    assert found == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("shape", [1.1, 2.02, 4])
def test_renewal_counts_agree_with_simulation(shape):
    counts = (lives(shape, (4000, 60)).cumsum(axis=1) <= 3000).sum(axis=1)
    mean, variance = renewal_count(
        LogLogistic(shape=shape, scale=100), np.zeros(1), np.array([3000.0])
    )
    assert mean.item() == pytest.approx(counts.mean(), rel=0.02)
    assert variance.item() == pytest.approx(counts.var(), rel=0.15)


def test_a_block_with_an_infinite_mean_has_a_reliability_but_no_mttf():
    top = one_block({"distribution": NAME, "shape": 0.8, "scale": 100}, 50)
    assert top["reliability"] == pytest.approx(stats.fisk(0.8, scale=100).sf(50))
    assert top["mttf"] is None
    assert "the mean is infinite" in " ".join(top["notes"])


@pytest.mark.parametrize(
    ("more", "rest"),
    [
        (", state: in_service", ""),
        (", mttr: 5", ""),
        ("", "dependence: {g: {beta_factor: [a, b], beta: 0.1}}"),
        ("", "event_trees: {t: {frequency: a, tree: {sequence: s}}}"),
    ],
)
def test_nothing_may_rest_on_the_long_run_rate_of_an_infinite_mean(more, rest):
    a = f"{{distribution: {NAME}, shape: 1, scale: 100{more}}}"
    with pytest.raises(InputError, match="mean life of 'a' is infinite"):
        read(f"top: a\nblocks: {{a: {a}, b: {{rate: 0.01, mttr: 1}}}}\n{rest}")


def test_from_the_project_file_to_the_report(tmp_path):
    gaps = {"doors": lives(3, (8, 25)), "pumps": lives(3, (8, 25), 1), "fans": lives(0.6, (8, 25))}
    rows = [
        f"{name},u{asset},{age},1"
        for name, of_assets in gaps.items()
        for asset, ages in enumerate(of_assets.cumsum(axis=1))
        for age in ages
    ]
    (tmp_path / "log.csv").write_text("\n".join(["subsystem,asset,age,event", *rows]))
    (tmp_path / "model.yaml").write_text(
        "name: m\ntop: a\nmission_time: 50\nblocks: {a: {fitted: doors}}"
    )
    (tmp_path / "project.yaml").write_text(
        "sources: [log.csv]\nsystems: [model.yaml]\nanalysis: {groups: "
        f"[{{subsystem: doors, model: {NAME}}}, {{subsystem: fans, model: {NAME}}}]}}"
    )
    run = build_all(tmp_path)
    ask = run.warehouse.query

    def of_doors(table):
        return ask(f"from {table} where subsystem = 'doors'")

    shape, _, scale = stats.fisk.fit(gaps["doors"].ravel(), 3, floc=0, scale=100)
    law = stats.fisk(shape, scale=scale)
    fits = ask(f"select subsystem, mtbf from model_fits where model = '{NAME}'")
    assert dict(fits.rows()) == {"doors": pytest.approx(law.mean(), rel=1e-4), "fans": None}
    assert any("infinite mean for fans" in note["message"] for note in run.notes)

    curve = of_doors("survival_curves")
    assert curve["fitted_survival"].to_numpy() == pytest.approx(law.sf(curve["time"]), abs=1e-4)
    last = of_doors("cumulative_failures").row(-1, named=True)
    assert last["fitted_failures"] == pytest.approx(last["age"] / law.mean(), abs=1)
    forecast = of_doors("forecasts").row(0, named=True)
    assert forecast["predicted_failures"] == pytest.approx(
        forecast["assets_in_service"] * forecast["horizon"] / law.mean(), rel=0.1
    )

    top = ask("from systems where system = 'm'").row(0, named=True)
    assert top["reliability"] == pytest.approx(1 - area(law.sf, 0, 50) / law.mean(), rel=1e-4)
    assert top["reliability_lower"] < top["reliability"] < top["reliability_upper"]
    assert "on log-logistic paper" in report_of(run).all("body")[0].text
