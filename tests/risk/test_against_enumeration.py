from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railrel.risk import shannon_expansion
from tests.risk.models import solved
from tests.risk.random_models import EVENTS, cut, random_model, sampled_answers, top_probability

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=30)
generators = st.integers(0, 10**6).map(np.random.default_rng)


def assert_enclosed(model, random, draws):
    results = solved(model)
    (tree,) = results.trees
    for level, alpha in enumerate([0, 0.5, 1]):
        for _ in range(1 if alpha == 1 else draws):
            top, sequences, risk = sampled_answers(model, alpha, random)
            pairs = [(item.probability, sequences[item.name]) for item in tree.scenarios]
            pairs += [(tree.risk, risk), (tree.interval_risk, risk)]
            pairs += [(item.probability, top) for item in results.tops]
            for cuts, value in pairs:
                assert cuts.low[level] - 1e-12 <= value <= cuts.high[level] + 1e-12
                assert alpha < 1 or cuts.low[level] == cuts.high[level]


@seeded
@given(generators, st.booleans())
def test_inputs_inside_an_alpha_cut_give_results_inside_ours(random, has_common_cause):
    """At alpha 1 the cut is a point, so this also checks the crisp answers."""
    assert_enclosed(random_model(random, has_common_cause), random, draws=8)


@settings(seeded, max_examples=10)
@given(generators)
def test_the_bounds_hold_when_pivots_are_too_many_to_enumerate(random):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shannon_expansion, "MOST_ENUMERATED", 0)
        assert_enclosed(random_model(random), random, draws=8)


@settings(seeded, max_examples=12)
@given(generators)
def test_a_top_events_bounds_and_importances_are_those_of_the_corners(random):
    model = random_model(random)
    del model["event_trees"]
    model["alpha_steps"] = 2
    laws = {name: event["fuzzy"] for name, event in model["events"].items()}

    def extremes(alpha, **changed):
        ends = [set(cut(changed.get(name, laws[name]), alpha)) for name in EVENTS]
        values = [
            top_probability(model, dict(zip(EVENTS, at, strict=True))) for at in product(*ends)
        ]
        return np.array([min(values), max(values)])

    for top in solved(model).tops:
        assert (top.probability.low[0], top.probability.high[0]) == pytest.approx(extremes(0))
        item = top.importances[0]
        for measure, value in [
            (item.importance, 0),
            (item.uncertainty_importance, laws[item.event][1]),
        ]:
            moves = [extremes(alpha) - extremes(alpha, **{item.event: value}) for alpha in (0.5, 1)]
            assert measure == pytest.approx(sum(np.hypot(*move) * 0.5 for move in moves))
