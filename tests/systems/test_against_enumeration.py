"""Random models agree with a sum over all their states, written from the definitions."""

import random
from itertools import combinations, product
from math import comb, prod, sqrt

import pytest
from pytest import approx

from tests.systems.models import solve

NAMES = "abcdef"


def random_gate(rng, kinds, depth=2):
    kind = rng.choice(kinds)
    count = {"not": 1, "xor": 2, "inhibit": 2}.get(kind, rng.randint(2, 4))
    inputs = [
        random_gate(rng, kinds, depth - 1) if depth and rng.random() < 0.4 else name
        for name in rng.sample(NAMES, count)
    ]
    if kind == "inhibit":
        return {kind: inputs[0], "condition": inputs[1]}
    return {kind: inputs, **({"k": rng.randint(1, count)} if "_" in kind else {})}


def is_failed(gate, failed):
    if isinstance(gate, str):
        return gate in failed
    kind, inputs = next(iter(gate.items()))
    if kind == "network":
        return not connects(inputs, failed)
    inputs = [inputs, gate["condition"]] if kind == "inhibit" else inputs
    down = sum(is_failed(item, failed) for item in inputs)
    if kind in ("and", "parallel", "inhibit"):
        return down == len(inputs)
    if kind == "k_out_of_n":
        return len(inputs) - down < gate["k"]
    return {"not": down == 0, "xor": down == 1}.get(kind, down >= gate.get("k", 1))


def connects(links, failed):
    ways = []
    for link in (link for link in links if link["block"] not in failed):
        ends = link.get("between") or [link["from"], link["to"]]
        ways += [ends, ends[::-1]] if "between" in link else [ends]
    reached = {"in"}
    for _ in ways:
        reached |= {end for start, end in ways if start in reached}
    return "out" in reached


def states(causes):
    """Each set of failed events with its probability, from independent (events, probability)."""
    for occurs in product([False, True], repeat=len(causes)):
        pairs = list(zip(causes, occurs, strict=True))
        failed = {name for (names, _), is_on in pairs if is_on for name in names}
        yield failed, prod(p if is_on else 1 - p for (_, p), is_on in pairs)


def chance(gate, weighted_states):
    return sum(weight for failed, weight in weighted_states if is_failed(gate, failed))


def random_tree(seed, kinds=("and", "or", "at_least", "not", "xor", "inhibit")):
    rng = random.Random(seed)
    events = {name: round(rng.uniform(0.02, 0.3), 3) for name in NAMES}
    return rng, random_gate(rng, kinds), events


@pytest.mark.parametrize("seed", range(25))
def test_fault_trees(seed):
    _, gate, events = random_tree(seed)
    top = solve({"gates": {"top": gate}, "events": events})
    assert top["probability"] == approx(chance(gate, states(events.items())), abs=1e-13)
    for cut in top["cut_sets"]:
        given = [state for state in states(events.items()) if state[0] >= set(cut["events"])]
        assert cut["probability"] == approx(chance(gate, given))
        assert cut["importance"] == approx(cut["probability"] / top["probability"])
    assert all((item["criticality"] or 0) <= 1 for item in top["importances"])


@pytest.mark.parametrize("seed", range(15))
def test_diagrams_with_their_cut_sets_and_importances(seed):
    _, gate, events = random_tree(seed, ("series", "parallel", "k_out_of_n"))
    top = solve({"diagram": {"top": gate}, "blocks": events})
    every = list(states(events.items()))
    total = chance(gate, every)
    cuts = [failed for failed, _ in every if is_failed(gate, failed)]
    minimal = [cut for cut in cuts if not any(other < cut for other in cuts)]
    assert top["probability"] == approx(total)
    assert sorted(sorted(c["events"]) for c in top["cut_sets"]) == sorted(map(sorted, minimal))
    for item in top["importances"]:
        name = item["event"]
        given, given_not = (chance(gate, states({**events, name: p}.items())) for p in (1, 0))
        union = sum(w for failed, w in every if any(name in c and c <= failed for c in minimal))
        assert item["birnbaum"] == approx(given - given_not)
        assert item["criticality"] == approx((given - given_not) * events[name] / total)
        assert item["fussell_vesely"] == approx(union / total)
        assert item["risk_achievement_worth"] == approx(given / total)
        assert item["risk_reduction_worth"] == (approx(total / given_not) if given_not else None)


@pytest.mark.parametrize("seed", range(15))
def test_networks(seed):
    rng, _, events = random_tree(seed)
    junctions = ["in", "x", "y", "z", "out"]
    links = [{"between": junctions[n : n + 2], "block": NAMES[n]} for n in range(4)]
    for _ in range(4):
        start, end = rng.sample(junctions, 2)
        ends = {"between": [start, end]} if rng.random() < 0.5 else {"from": start, "to": end}
        links.append({**ends, "block": rng.choice(NAMES)})
    gate = {"network": links}
    top = solve({"diagram": {"top": gate}, "blocks": events})
    assert top["probability"] == approx(chance(gate, states(events.items())))


ALPHAS = [0.9, 0.07, 0.03]
# Each with Q1, Q2 and Q3 for a total of 0.2, by the formulas of NUREG/CR-5485.
SUBSET_MODELS = [
    ({"beta_factor": None, "beta": 0.1}, [0.18, 0, 0.02]),
    ({"multiple_greek_letter": None, "factors": [0.1, 0.3]}, [0.18, 0.007, 0.006]),
    ({"alpha_factor": None, "factors": ALPHAS, "staggered": True}, [0.18, 0.007, 0.006]),
    (
        {"alpha_factor": None, "factors": ALPHAS, "staggered": False},
        [0.18 / 1.13, 0.014 / 1.13, 0.018 / 1.13],
    ),
    ({"phi_factor": None, "factors": ALPHAS}, [0.18, 0.014, 0.006]),
    ({"basic_parameter": None, "factors": [0.15, 0.02, 0.01]}, [0.15, 0.02, 0.01]),
]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("group", "levels"), SUBSET_MODELS)
def test_common_cause_groups(seed, group, levels):
    _, gate, events = random_tree(seed)
    events.update(dict.fromkeys("abc", 0.2))
    group = {key: list("abc") if value is None else value for key, value in group.items()}
    top = solve({"gates": {"top": gate}, "events": events, "dependence": {"group": group}})
    causes = [(names, q) for k, q in enumerate(levels, 1) for names in combinations("abc", k)]
    causes += [(name, events[name]) for name in "def"]
    assert top["probability"] == approx(chance(gate, states(causes)))
    assert top["probability_independent"] == approx(chance(gate, states(events.items())))


@pytest.mark.parametrize("seed", range(10))
def test_exclusive_and_square_root_events_anywhere_in_a_tree(seed):
    _, gate, p = random_tree(seed)
    groups = {"one": {"mutually_exclusive": list("abc")}, "two": {"square_root": list("de")}}
    top = solve({"gates": {"top": gate}, "events": p, "dependence": groups})
    both = sqrt(p["d"] * p["e"] * min(p["d"], p["e"]))
    parts = [
        {"a": p["a"], "b": p["b"], "c": p["c"], "": 1 - p["a"] - p["b"] - p["c"]},
        {"de": both, "d": p["d"] - both, "e": p["e"] - both, "": 1 - p["d"] - p["e"] + both},
        {"f": p["f"], "": 1 - p["f"]},
    ]
    joint = [
        (set("".join(names for names, _ in choice)), prod(weight for _, weight in choice))
        for choice in product(*(part.items() for part in parts))
    ]
    assert top["probability"] == approx(chance(gate, joint))


@pytest.mark.parametrize("probabilities", [(0.1, 0.2, 0.3), (1e-9, 1e-6, 1e-7, 1e-8), (1, 1, 0.5)])
def test_square_root_of_many_members(probabilities):
    events = dict(zip(NAMES, probabilities, strict=False))
    names = list(events)
    model = {"gates": {"top": {"and": names}}, "events": events}
    top = solve({**model, "dependence": {"group": {"square_root": names}}})
    expected = sqrt(prod(probabilities) * min(probabilities))
    assert top["probability"] == approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("copies", "needed"), [(5, 5), (5, 3), (5, 1), (100, 90)])
def test_copies_are_binomial(copies, needed):
    block = {"probability": 0.07, "copies": copies, "needed": needed}
    top = solve({"top": "cars", "blocks": {"cars": block}})
    fewer = (comb(copies, n) * 0.93**n * 0.07 ** (copies - n) for n in range(needed))
    assert top["probability"] == approx(sum(fewer))


def test_a_tree_deeper_than_the_stack():
    gates = {f"g{n}": {"or": [f"g{n + 1}", "a"]} for n in range(1500)}
    assert solve({"gates": gates, "events": {"a": 0.5, "g1500": 0.5}})["probability"] == 0.75
