from itertools import product

import numpy as np
import pytest

from railrel.errors import InputError
from railrel.risk import shannon_expansion, top_events
from tests.risk.models import corners, solved

SCALE = "rating_scales: {words: {rare: [0, 0.1, 0.2], often: [0.3, 0.7, 0.8]}}\n"
PAIR = "events: {a: {fuzzy: [0.1, 0.2, 0.4]}, b: {fuzzy: [0.1, 0.2, 0.4]}}\n"


def top_of(source):
    (top,) = solved(source).tops
    return top


def single(fuzzy):
    return f"{SCALE}top: a\nevents:\n  a: {{fuzzy: {fuzzy}}}\n"


@pytest.mark.parametrize(
    ("fuzzy", "expected"),
    [
        ("[0.1, 0.2, 0.5]", (0.1, 0.2, 0.5)),
        ("{value: 0.03, error_factor: 3}", (0.01, 0.03, 0.09)),
        ("{scale: words, ratings: [rare, rare, often]}", (0.1, 0.3, 0.4)),
        ("{scale: words, ratings: [rare, often], weights: [2, 1]}", (0.1, 0.3, 0.4)),
        ("{scale: words, ratings: {x: rare, y: often}, weights: {y: 1, x: 2}}", (0.1, 0.3, 0.4)),
    ],
)
def test_each_way_to_write_a_triangle(fuzzy, expected):
    assert corners(top_of(single(fuzzy)).probability) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("fuzzy", "message"),
    [
        ("[0.3, 0.2, 0.5]", "low 0.3 is above mode 0.2"),
        ("[0.1, 0.6, 0.5]", "mode 0.6 is above high 0.5"),
        ("[0.1, 0.2]", "three values, not 2"),
        ("[-0.1, 0.2, 0.3]", "out of range"),
        ("[0.1, 0.2, .inf]", "expected a number"),
        ("{value: 0.5, error_factor: 3}", "reaches 1.5"),
        ("{value: 0.1, error_factor: 0.5}", "out of range"),
        ("{value: 0.1}", "'error_factor' is missing"),
        ("{scale: word, ratings: [rare]}", "Did you mean 'words'"),
        ("{scale: words, ratings: [rar]}", "Did you mean 'rare'"),
        ("{scale: words, ratings: []}", "empty"),
        ("{scale: words, ratings: [rare], weights: [1, 2]}", "do not match"),
        ("{scale: words, ratings: [rare], weights: [0]}", "every weight is 0"),
    ],
)
def test_a_bad_triangle_is_refused_with_its_place(fuzzy, message):
    with pytest.raises(InputError, match=message) as refusal:
        solved(single(fuzzy))
    assert refusal.value.place.startswith("model.yaml, line 4 (events.a.fuzzy")


def test_crisp_and_fuzzy_inputs_mix():
    top = top_of(
        "events: {a: {fuzzy: [0.1, 0.2, 0.4]}, b: {rate: 0.001}}\ngates: {g: {and: [a, b]}}"
    )
    assert corners(top.probability) == pytest.approx(np.array([0.1, 0.2, 0.4]) * -np.expm1(-1))
    assert {item.event: item.uncertainty_importance > 0 for item in top.importances} == {
        "a": True,
        "b": False,
    }


def test_a_negated_event_takes_its_other_end():
    top = top_of(PAIR + "gates: {g: {and: [a, {not: b}]}}")
    assert corners(top.probability) == pytest.approx((0.1 * 0.6, 0.2 * 0.8, 0.4 * 0.9))


def test_copies_share_their_events_triangle():
    block = "top: a\nevents: {a: {fuzzy: [0.1, 0.2, 0.4], copies: 3%s}}"
    ends = np.array([0.1, 0.2, 0.4])
    assert corners(top_of(block % "").probability) == pytest.approx(1 - (1 - ends) ** 3)
    assert corners(top_of(block % ", needed: 1").probability) == pytest.approx(ends**3)


def test_exclusive_fuzzy_events_are_enclosed():
    text = PAIR + "gates: {g: {or: [a, b]}}\ndependence: {x: {mutually_exclusive: [a, b]}}"
    top = top_of(text)
    assert corners(top.probability) == pytest.approx((0.2, 0.4, 0.8))
    listed = {item.events: corners(item.probability) for item in top.cut_sets}
    assert listed == {("a",): (0.1, 0.2, 0.4), ("b",): (0.1, 0.2, 0.4)}
    assert {item.event for item in top.importances} == {"a", "b"}
    assert "as independent" in top.remark


def test_the_order_of_a_priority_and_is_not_ranked_as_an_event():
    top = top_of(PAIR + "gates: {g: {priority_and: [a, b]}}")
    assert corners(top.probability) == pytest.approx((0.005, 0.02, 0.08))
    assert {item.event for item in top.importances} == {"a", "b"}


def test_a_small_importance_survives_beside_a_large_top():
    text = "events: {a: 0.5, b: {fuzzy: [1e-20, 1e-20, 1.0001e-20]}}\ngates: {g: {or: [a, b]}}"
    assert top_of(text).importances[1].importance == pytest.approx(0.5e-20 * 2**0.5, 1e-3, abs=0)


def test_cut_sets_are_ranked_without_listing_them_all(monkeypatch):
    monkeypatch.setattr(top_events, "_SEARCH_DEPTHS", (20, 200))
    random = np.random.default_rng(1)
    groups = [[f"{letter}{number}" for number in range(8)] for letter in "abcd"]
    laws = {name: np.sort(random.random(3) ** 4) for group in groups for name in group}
    top = top_of(
        {
            "events": {name: {"fuzzy": law.tolist()} for name, law in laws.items()},
            "gates": {"g": {"and": [{"or": group} for group in groups]}},
        }
    )
    alphas = np.linspace(0, 1, 11)

    def ranking_value(events):
        low, mode, high = np.array([laws[name] for name in events]).T[..., None]
        ends = low + alphas * (mode - low), high - alphas * (high - mode)
        return sum(end.prod(axis=0) / 2 for end in ends) @ alphas**2

    best = sorted(product(*groups), key=ranking_value, reverse=True)[:100]
    assert [item.events for item in top.cut_sets] == best


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (PAIR + "dependence: {x: {square_root: [a, b]}}", "square root group 'x'"),
        (
            PAIR.replace("0.4", "0.6") + "dependence: {x: {mutually_exclusive: [a, b]}}",
            "add up to 1.2",
        ),
        (
            "events: {a: {fuzzy: [0.1, 0.2, 0.6]}, b: 0.5}\n"
            "dependence: {x: {mutually_exclusive: [a, b]}}",
            "add up to 1.1",
        ),
    ],
)
def test_bounds_that_cannot_be_guaranteed_are_refused(text, reason):
    with pytest.raises(InputError, match=f"cannot be guaranteed.*{reason}") as refusal:
        solved(text + "\ngates: {g: {and: [a, b]}}")
    assert refusal.value.place.startswith("model.yaml, line ")


def test_too_many_two_way_events_are_refused(monkeypatch):
    monkeypatch.setattr(shannon_expansion, "MAX_CASES", 1)
    with pytest.raises(InputError, match=r"line 2 \(gates.g\).*a, b can work both ways"):
        solved(PAIR + "gates: {g: {xor: [a, b]}}")
