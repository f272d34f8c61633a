"""What every registered model must pass. A new one needs only its entries in `peers`."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.simulated_processes import life_tables
from railrel.families import MODELS, family_named, names_where
from railrel.stats.analysis import Override, analyse
from railrel.stats.fleet.renewal import renewal_count
from railrel.systems.laws import hazard_of
from railrel.systems.model import Distribution
from railrel.systems.results.mttf import area_under
from tests.families import peers
from tests.families.peers import EXAMPLES, LIVES, area, life_log_likelihood, model_of
from tests.stats.samples import censored_units, estimates, one_group, triple

AGES = np.array([0.5, 20, 90, 250])
DISTRIBUTIONS = names_where(is_process=False)
SHAPED = names_where(is_process=False, has_constant_rate=False)
TRENDS = names_where(is_process=True, has_constant_rate=False)


def each(names):
    return pytest.mark.parametrize("name", names)


def each_example(names):
    cases = [(name, values) for name in names for values in EXAMPLES[name]]
    return pytest.mark.parametrize(("name", "values"), cases, ids=str)


def forced(name, histories):
    return analyse(histories, overrides={0: Override(name)})


def point_of(analysis, name):
    return np.array(list(estimates(analysis, name).values()))


def slope_and_curvature(function, point):
    """By central differences in the logarithms of the parameters."""
    steps = 1e-4 * np.eye(len(point))

    def at(move):
        return function(point * np.exp(move))

    slope = np.array([at(step) - at(-step) for step in steps]) / 2e-4
    curvature = [[at(a + b) - at(a - b) - at(b - a) + at(-a - b) for b in steps] for a in steps]
    return slope, np.array(curvature) / 4e-8


@each(MODELS)
def test_the_class_has_its_name_and_an_example_that_runs(name):
    family = family_named(name)
    names = vars(sys.modules[family.__module__])
    example = doctest.DocTestParser().get_doctest(family.__doc__, names, name, None, 0)
    outcome = doctest.DocTestRunner().run(example)
    assert (family.name, outcome.failed) == (name, 0)
    assert outcome.attempted


def test_the_contracts_allow_exactly_the_registered_models():
    fields = (Path(__file__).parents[2] / "data_contracts/_fields.yaml").read_text()
    listed = re.search(r"id: model\n.*?enum:\n((?: +- value: \w+\n)+)", fields, re.DOTALL)[1]
    assert tuple(re.findall(r"value: (\w+)", listed)) == MODELS


def test_an_unknown_name_or_parameter_raises():
    with pytest.raises(ValueError, match="no model is named 'weibul'"):
        family_named("weibul")
    with pytest.raises(ValueError, match="no model is named 'weibul'"):
        forced("weibul", life_tables([1, 2, 3]))
    with pytest.raises(TypeError, match="shape"):
        family_named("weibull")(mu=1, sigma=2)


def test_a_project_file_that_forces_a_model_loads_without_the_heavy_libraries(tmp_path):
    (tmp_path / "project.yaml").write_text(
        "sources: [{path: log.csv}]\nanalysis: {groups: [{subsystem: doors, model: gamma}]}"
    )
    code = (
        "import sys, pathlib; from railrel.project.settings import load_project; "
        "load_project(pathlib.Path(sys.argv[1])); "
        "print(*{'numpy', 'polars', 'scipy', 'duckdb'} & set(sys.modules))"
    )
    ran = subprocess.run([sys.executable, "-c", code, tmp_path], capture_output=True, text=True)
    assert (ran.stdout.strip(), ran.stderr) == ("", "")


def test_a_weibull_and_the_trends_are_solved_without_scipy():
    code = (
        "import sys, numpy; from railrel.systems.laws import hazard_of; "
        "from railrel.systems.model import Distribution as D; given = dict(shape=2, scale=9); "
        "laws = D('weibull', given), D('power_law', given), D('exponential', dict(rate=1)), "
        "D('log_linear', dict(intercept=0, slope=1)); "
        "[hazard_of(law, numpy.ones(1)) for law in laws]; print('scipy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


@each_example(MODELS)
def test_hazards_are_the_peers(name, values):
    model = model_of(name, values)
    assert model.hazard(AGES) == pytest.approx(peers.hazard(name, values, AGES), rel=1e-9)
    for age in (0.0, 70.0):
        expected = [peers.hazard_between(name, values, age, age + length) for length in AGES]
        assert model.hazard_over(np.full(4, age), AGES) == pytest.approx(expected, rel=1e-8)
        assert model.mission_hazard(age, AGES) == pytest.approx(expected, rel=1e-8)
        assert model.mission_hazard(age, np.zeros(1)) == 0
    rise = model.cumulative_hazard(AGES * (1 + 1e-5)) - model.cumulative_hazard(AGES * (1 - 1e-5))
    assert rise / (2e-5 * AGES) == pytest.approx(model.hazard(AGES), rel=1e-6)
    assert model.has_constant_rate <= (np.ptp(model.hazard(AGES)) == 0)


@each(MODELS)
def test_parameters_broadcast_against_ages(name):
    together = model_of(name, np.array(EXAMPLES[name]).T[:, :, None])
    for row, values in enumerate(EXAMPLES[name]):
        alone = model_of(name, values).cumulative_hazard(AGES)
        assert together.cumulative_hazard(AGES)[row] == pytest.approx(alone)
        assert together.take(row).cumulative_hazard(AGES) == pytest.approx(alone)


@each_example(MODELS)
def test_a_change_of_unit_leaves_the_chances_alone(name, values):
    model = model_of(name, values)
    in_days = type(model)(**model.rescaled(model.parameters, 24))
    assert in_days.cumulative_hazard(AGES / 24) == pytest.approx(model.cumulative_hazard(AGES))
    assert in_days.mtbf(3) == pytest.approx(model.mtbf(72) / 24)


@each_example(TRENDS)
def test_a_trend_has_a_direction_and_a_level_but_no_quantile(name, values):
    model = model_of(name, values)
    assert model.is_rising() == (peers.hazard(name, values, 2) > peers.hazard(name, values, 1))
    assert model.intensified(np.log(3)).hazard(AGES) == pytest.approx(3 * model.hazard(AGES))
    assert model.mtbf(90) == pytest.approx(1 / peers.hazard(name, values, 90))
    assert np.isnan(model.quantile(0.1))


@each_example(DISTRIBUTIONS)
def test_quantiles_and_moments_are_the_peers(name, values):
    model, law = model_of(name, values), LIVES[name](*values)

    def moment(power, start, end):
        return area(lambda time: time**power * law.pdf(time), start, end) / law.sf(0)

    assert model.quantile(0.1) == pytest.approx(law.ppf(0.1))
    mean, second = (moment(power, 0, 100) + moment(power, 100, np.inf) for power in (1, 2))
    assert model.mean_and_variation() == pytest.approx((mean, second / mean**2 - 1))
    below = np.array([moment(1, 0, age) for age in AGES])
    assert np.array(model.partial_means(AGES)) == pytest.approx(
        np.array([below, mean - below]), abs=1e-7
    )
    spent = np.array([area(law.sf, 0, age) for age in AGES]) / law.sf(0)
    assert model.restricted_mean(AGES) == pytest.approx(spent)
    cumulative, current = model.in_service_hazard(AGES[:3])
    assert np.exp(-cumulative) == pytest.approx(1 - spent[:3] / mean)
    assert current == pytest.approx(law.sf(AGES[:3]) / law.sf(0) / (mean - spent[:3]))


@each_example(DISTRIBUTIONS)
def test_fits_forecasts_and_systems_share_one_mean(name, values):
    model = model_of(name, values)
    block = Distribution(name, model.parameters)
    mttf = area_under(lambda times: np.exp(-hazard_of(block, times).cumulative))
    counts = [renewal_count(model, np.zeros(1), np.array([end]))[0].item() for end in (1e5, 2e5)]
    running = hazard_of(block, np.ones(1)).running.item()
    mean = float(model.mtbf(0.0))
    assert (mttf, 1 / running) == pytest.approx((mean, mean), rel=1e-8)
    assert 1e5 / (counts[1] - counts[0]) == pytest.approx(mean, rel=1e-4)


@each(SHAPED)
def test_its_probability_paper_makes_it_straight(name):
    model = model_of(name, EXAMPLES[name][0])
    paper, shares = model.paper, np.linspace(0.05, 0.95, 7)
    times = np.array([model.quantile(share) for share in shares])
    heights = [paper.height(share) for share in shares]
    straightness = np.corrcoef(np.log(times) if paper.has_log_time else times, heights)[0, 1]
    assert straightness > (1 - 1e-12 if paper.label == model.label else 0.99)


@each(names_where(has_constant_rate=False))
@pytest.mark.parametrize("part", ["failure_terms", "survival_terms"])
def test_the_likelihoods_derivatives_are_its_finite_differences(name, part):
    u, step = np.array([-1.5, -0.004, 0.3, 1.2]), 1e-4

    def terms(*move):
        theta = np.array([0.3, 0.4]) + step * np.array(move)
        return np.array(getattr(family_named(name), part)(np.tile(theta[:, None], 4), u, True))

    by_0, by_1 = ((terms(*move) - terms(*-move)) / (2 * step) for move in np.eye(2))
    differences = [by_0[0], by_1[0], by_0[1], by_1[1], by_1[2]]
    assert terms(0, 0)[1:] == pytest.approx(np.array(differences), abs=1e-5)


@each(DISTRIBUTIONS)
def test_a_life_is_fitted_at_the_top_of_its_likelihood(name):
    units = censored_units()
    found = forced(name, life_tables(**units))
    point = point_of(found, name)
    slope, curvature = slope_and_curvature(lambda v: life_log_likelihood(name, v, **units), point)
    assert found.fits[name].log_likelihood[0] == pytest.approx(
        life_log_likelihood(name, point, **units), abs=1e-8
    )
    assert slope == pytest.approx(0, abs=1e-4)
    law = LIVES[name](*point)
    assert found.mtbf.estimate[0] == pytest.approx(area(law.sf, 0, np.inf) / law.sf(0))
    assert found.b10.estimate[0] == pytest.approx(law.ppf(0.1))
    if name in SHAPED:
        reach = stats.norm.ppf(0.975) * np.sqrt(np.linalg.inv(-curvature)[1, 1])
        second = found.own_bounds[name][family_named(name).parameter_names[1]]
        assert triple(second) == pytest.approx(point[1] * np.exp([0, -reach, reach]), rel=1e-4)


@each(SHAPED)
@pytest.mark.parametrize("figure", ["mtbf", "b10"])
def test_bounds_are_the_extremes_of_the_likelihood_region(name, figure):
    units = censored_units()
    found = forced(name, life_tables(**units))
    point, edge = point_of(found, name), found.fits[name].log_likelihood[0] - 1.920729

    def value(move):
        model = model_of(name, point * np.exp(move))
        return model.mean() if figure == "mtbf" else model.quantile(0.1)

    def inside(move):
        return life_log_likelihood(name, point * np.exp(move), **units) - edge

    assert found.bounds_method[0] == "likelihood_ratio"
    for sign, bound in zip((1, -1), triple(getattr(found, figure))[1:], strict=True):
        best = optimize.minimize(
            lambda move, sign=sign: sign * value(move),
            [0.01, 0.01],
            constraints={"type": "ineq", "fun": inside},
            bounds=[(-1, 1)] * 2,
        )
        assert bound == pytest.approx(value(best.x), rel=3e-4)


@each(DISTRIBUTIONS)
def test_a_tie_is_a_gap_shorter_than_half_the_recording_step(name):
    ages = np.array([3, 3, 8, 10, 17, 17, 21, 33, 34.0])
    found = forced(name, one_group((0, 34, ages), resolution=[1.0]))
    gaps = np.diff(ages, prepend=0)

    def direct(values):
        law = LIVES[name](*values)
        return law.logpdf(gaps[gaps > 0]).sum() + 2 * law.logcdf(0.5)

    assert found.fits[name].log_likelihood[0] == pytest.approx(direct(point_of(found, name)))
    assert slope_and_curvature(direct, point_of(found, name))[0] == pytest.approx(0, abs=1e-5)


@each(SHAPED)
@pytest.mark.parametrize("shape", [0.5, 30])
def test_condensing_a_large_group_leaves_its_likelihood_alone(name, shape):
    life, limit = np.random.default_rng(1).weibull(shape, (2, 6000))
    sample = np.minimum(life, limit), life < limit
    found = forced(name, life_tables(*sample))
    direct = life_log_likelihood(name, point_of(found, name), *sample)
    assert found.fits[name].log_likelihood[0] == pytest.approx(direct, abs=1e-4)


@each(names_where(is_process=True))
def test_a_process_is_fitted_at_the_top_of_its_likelihood(name):
    assets = [(0, 10, [4, 7, 9.5]), (3, 14, [8, 11, 12, 13.5]), (6, 9, [])]
    found = forced(name, one_group(*assets))

    def direct(values):
        return sum(
            np.log(peers.hazard(name, values, np.array(ages))).sum()
            - peers.hazard_between(name, values, start, end)
            for start, end, ages in assets
        )

    assert found.fits[name].log_likelihood[0] == pytest.approx(direct(point_of(found, name)))
    assert slope_and_curvature(direct, point_of(found, name))[0] == pytest.approx(0, abs=1e-5)


@each(MODELS)
def test_simulated_data_give_back_the_parameters_and_a_good_fit(name):
    truth, random = EXAMPLES[name][0], np.random.default_rng(2)
    if name in LIVES:
        life = LIVES[name](*truth).rvs(4000, random)
        entry = random.uniform(0, 60, 4000) * (random.random(4000) < 0.3)
        end, seen = np.minimum(life, entry + 120), life > entry
        histories = life_tables(end[seen], (end == life)[seen], entry=entry[seen])
    else:
        # By thinning a constant rate that is above the intensity at every age.
        tries = [np.sort(random.uniform(0, 200, random.poisson(0.1 * 200))) for _ in range(300)]
        kept = [t[random.uniform(0, 0.1, len(t)) < peers.hazard(name, truth, t)] for t in tries]
        histories = one_group(*((0, 200, ages) for ages in kept))
    found = forced(name, histories)
    assert (found.model[0], found.is_poor_fit[0]) == (name, False)
    assert found.goodness_of_fit[name][0] > 0.01
    for parameter, true in zip(family_named(name).parameter_names, truth, strict=True):
        estimate, lower, upper = triple(found.own_bounds[name][parameter])
        assert abs(estimate - true) < upper - lower < 0.3 * abs(true)


def test_a_forced_normal_says_how_much_of_it_is_cut_off():
    lives = np.random.default_rng(0).exponential(100, 200)
    share = stats.norm(*stats.norm.fit(lives)).cdf(0)
    assert f"puts {share:.0%} of lives below zero" in forced("normal", life_tables(lives)).reason[0]
