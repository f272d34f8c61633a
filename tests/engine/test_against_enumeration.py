"""Every result of the engine against the truth table of random structures."""

from collections import Counter
from math import prod

import numpy as np
import pytest

from railrel.systems.engine import Diagram, Effect, managers
from tests.engine.random_logic import RandomLogic

ORDINARY = [0.0, 0.01, 0.1, 0.25, 0.5, 0.7, 0.9, 1.0]
EXTREME = [1e-30, 1e-14, 3e-7, 1e-3, 0.3, 1 - 1e-12]


def close_to(expected, relative=1e-12):
    return pytest.approx([float(value) for value in expected], rel=relative, abs=0)


@pytest.fixture(scope="module", params=["walked", "exported"])
def cases(request):
    """Large diagrams are read out by another route, which half of the cases are made to take."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "exported":
            patch.setattr(managers, "_LARGEST_WALKED", 0)
        found = []
        for seed in range(250) if request.param == "walked" else range(1000, 1080):
            tree = RandomLogic(seed, is_coherent=seed % 3 == 0)
            diagram = Diagram(tree.logic, tree.roots)
            found += [(tree, diagram, root, truth) for root, truth in tree.cases()]
        yield found


def test_probability_and_its_complement_keep_their_digits(cases):
    for tree, diagram, root, truth in cases:
        occurs = np.stack([tree.probabilities(ORDINARY), tree.probabilities(EXTREME)], axis=1)
        (holds,), (fails,) = diagram.probabilities(occurs, roots=[root])
        expected = [tree.chance(truth, column) for column in occurs.T]
        assert holds == close_to(expected)
        assert fails == close_to([1 - value for value in expected])


@pytest.mark.parametrize("choices", [ORDINARY, EXTREME])
def test_conditional_probabilities_and_birnbaum(cases, choices):
    for tree, diagram, root, truth in cases:
        occurs = tree.probabilities(choices)
        rows = range(tree.event_count)
        given = [tree.chance(truth, occurs, {row: 1}) for row in rows]
        given_not = [tree.chance(truth, occurs, {row: 0}) for row in rows]
        found, found_not = diagram.conditionals(root, occurs)
        assert found == close_to(given)
        assert found_not == close_to(given_not)
        slopes, effects = diagram.birnbaum(root, occurs), diagram.effects(root)
        for row in rows:
            # Where an event works both ways, the two parts may truly cancel.
            slack = 1e-15 if effects[row] == Effect.BOTH else 0
            expected = float(given[row] - given_not[row])
            assert slopes[row] == pytest.approx(expected, rel=1e-9, abs=slack)


def test_effects(cases):
    for tree, diagram, root, truth in cases:
        expected = []
        for occurs in tree.states.T:
            raises, lowers = truth[occurs] > truth[~occurs], truth[occurs] < truth[~occurs]
            expected.append(Effect(int(raises.any()) + 2 * int(lowers.any())))
        assert diagram.effects(root) == expected
        assert diagram.is_coherent(root) == (max(expected) <= Effect.RAISES)


def test_cut_sets_are_counted_and_listed(cases):
    for tree, diagram, root, truth in cases:
        expected, cut_sets = tree.minimal_sets(truth), diagram.cut_sets(root)
        assert cut_sets.count == len(expected)
        assert cut_sets.count_by_order == Counter(map(len, expected))
        rows = range(tree.event_count)
        assert cut_sets.occurrences() == [sum(row in found for found in expected) for row in rows]
        occurs = tree.probabilities(ORDINARY)
        listed = cut_sets.most_probable(occurs, 1000)
        assert Counter(frozenset(found.events) for found in listed) == Counter(expected)
        best = sorted((prod(occurs[list(found)]) for found in expected), reverse=True)[:3]
        assert [found.probability for found in cut_sets.most_probable(occurs, 3)] == close_to(best)


def test_union_of_the_cut_sets_of_each_event(cases):
    for tree, diagram, root, truth in cases:
        occurs, minimal = tree.probabilities(ORDINARY + EXTREME), tree.minimal_sets(truth)
        expected = []
        for row in range(tree.event_count):
            union = np.zeros(len(truth), dtype=bool)
            for found in minimal:
                if row in found:
                    union |= tree.states[:, list(found)].all(axis=1)
            expected.append(tree.chance(union, occurs))
        assert diagram.cut_sets(root).union_probabilities(occurs) == close_to(expected)
