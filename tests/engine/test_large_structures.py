"""Structures too large to enumerate: closed forms, the choice of order, and the node limit."""

import math
import subprocess
import sys

import numpy as np
import pytest
from scipy.stats import binom

from railrel.systems.engine import Diagram, Logic, TooLargeError, building
from railrel.systems.engine.limits import MOST_ENTANGLED_EVENTS
from tests.engine.random_logic import RandomLogic, tangle


def probability(logic, root, chance, **options):
    diagram = Diagram(logic, [root], **options)
    return diagram.probabilities(np.full(len(logic.events), chance))[0].item()


def test_a_vote_of_hundreds_is_binomial():
    logic = Logic()
    root = logic.at_least(120, map(logic.event, range(200)))
    assert probability(logic, root, 0.1) == pytest.approx(binom.sf(119, 200, 0.1), rel=1e-11, abs=0)
    assert Diagram(logic, [root]).cut_sets(root).count_by_order == {120: math.comb(200, 120)}


def two_in_a_row(size):
    logic = Logic()
    events = [logic.event(n) for n in range(size)]
    return logic, logic.any_of(logic.all_of(events[n : n + 2]) for n in range(size - 1))


def test_the_longest_chain_of_shared_events_is_solved():
    last_works, last_failed = 1.0, 0.0
    for _ in range(MOST_ENTANGLED_EVENTS):
        last_works, last_failed = 0.995 * (last_works + last_failed), 0.005 * last_works
    found = probability(*two_in_a_row(MOST_ENTANGLED_EVENTS), 0.005)
    assert found == pytest.approx(1 - last_works - last_failed, rel=1e-9)


def test_a_longer_chain_is_refused():
    with pytest.raises(TooLargeError, match="20,001 events are tied together"):
        probability(*two_in_a_row(MOST_ENTANGLED_EVENTS + 1), 0.005)


def test_an_order_is_found_where_the_authors_own_is_hopeless():
    """In the order of the first gate, the second needs 2 ** 40 nodes."""
    logic = Logic()
    left, right = ([logic.event((side, n)) for n in range(40)] for side in "lr")
    some_pair = logic.any_of(logic.all_of(pair) for pair in zip(left, right, strict=True))
    root = logic.all_of([logic.at_least(2, left + right), some_pair])
    found = probability(logic, root, 0.1, node_limit=100_000)
    assert found == pytest.approx(1 - 0.99**40, rel=1e-12)


@pytest.mark.parametrize("rank", range(4))
def test_every_order_gives_the_enumerated_probability(rank, monkeypatch):
    def one_attempt(module, plain, limit):
        orders = building.ranked_orders(module)
        yield building._Attempt(orders[rank % len(orders)], 10_000)

    monkeypatch.setattr(building, "_attempts", one_attempt)
    for seed in range(40):
        tree = RandomLogic(seed)
        occurs = tree.probabilities([0.1, 0.3, 0.8])
        expected = [float(tree.chance(truth, occurs)) for _, truth in tree.cases()]
        found, _ = Diagram(tree.logic, tree.roots).probabilities(occurs)
        assert found == pytest.approx(expected, rel=1e-12)


def test_a_limit_gives_the_exact_result_or_none():
    logic, root = tangle(24)
    exact, outcomes = probability(logic, root, 0.1), set()
    for limit in (1, 30, 300, 1000, 3000, 30_000):
        try:
            assert probability(logic, root, 0.1, node_limit=limit) == pytest.approx(
                exact, rel=1e-12
            )
            outcomes.add("solved")
        except TooLargeError as error:
            assert f"within the limit of {limit:,} decision-diagram nodes" in error.cause
            outcomes.add("refused")
    assert outcomes == {"solved", "refused"}


def test_cut_sets_beyond_the_limit_leave_the_probability():
    logic = Logic()
    root = logic.at_least(20, map(logic.event, range(40)))
    diagram = Diagram(logic, [root], node_limit=2000)
    with pytest.raises(TooLargeError, match="the minimal cut sets cannot be computed exactly"):
        diagram.cut_sets(root)
    assert diagram.probabilities(np.full(40, 0.5))[0] == pytest.approx(binom.sf(19, 40, 0.5))


def test_a_refusal_makes_a_bounded_number_of_nodes(monkeypatch):
    """Time goes with the nodes made, so this bounds it without a clock."""
    capacities = []

    def recorded(capacity, *others, kind=building.BCDDManager):
        capacities.append(capacity)
        return kind(capacity, *others)

    monkeypatch.setattr(building, "BCDDManager", recorded)
    with pytest.raises(TooLargeError, match=r"the model: .* lasted for \d+ of the \d+ gates"):
        probability(*tangle(300), 0.1, node_limit=50_000)
    assert 0 < sum(capacities) < 6 * 50_000


def test_dead_nodes_count_towards_the_limit():
    """Else a tree could go on for any time by collecting garbage, and by luck of timing."""
    logic = Logic()
    events = [logic.event(n) for n in range(60)]
    root = logic.at_least(30, [logic.xor([events[n], events[n - 1]]) for n in range(60)])
    final_size = Diagram(logic, [root]).node_count
    with pytest.raises(TooLargeError):
        Diagram(logic, [root], node_limit=final_size + 200)


REFUSE_AND_MEASURE = """
import re
from pathlib import Path
from railrel.systems.engine import Diagram, TooLargeError
from tests.engine.random_logic import tangle

def peak():
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])

logic, root = tangle(300)
before = peak()
try:
    Diagram(logic, [root], node_limit=500_000)
except TooLargeError:
    print(peak() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_a_refusal_stays_within_its_memory(pytestconfig):
    command = [sys.executable, "-c", REFUSE_AND_MEASURE]
    grown = int(subprocess.check_output(command, cwd=pytestconfig.rootpath))
    assert grown < 100 * 500_000
