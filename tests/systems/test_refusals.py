"""A model that is wrong, or not well defined, is refused with its line, its key and the cause."""

import pytest

from railrel.errors import InputError
from railrel.systems.binding import bind
from tests.systems.models import read, solve

RATE = "{rate: 0.01}"
REPAIRED = "{rate: 0.01, mttr: 5}"


def model(top="{and: [a, b]}", a="0.1", b="0.1", c="0.1", g=None, h=None, more=""):
    """`top` is on line 2, the events on lines 4 to 6 and the groups on lines 8 and 9."""
    is_diagram = any(kind in top for kind in ("series", "k_out_of_n", "network"))
    lines = ["diagram:" if is_diagram else "gates:", f"  top: {top}"]
    lines += ["events:", f"  a: {a}", f"  b: {b}", f"  c: {c}"]
    if g:
        lines += ["dependence:", f"  g: {g}", f"  h: {h}" if h else ""]
    return "\n".join([*lines, more])


def coupling(*links, kind="hazard_coupling", beta=0.1):
    listed = ", ".join(f"{{from: {start}, to: {end}, beta: {beta}}}" for start, end in links)
    return f"{{{kind}: [{listed}]}}"


def network(*links):
    listed = ", ".join(f"{{between: [{ends}], block: a}}" for ends in links)
    return f"{{network: [{listed}]}}"


def assert_refused(text, place, cause):
    with pytest.raises(InputError) as refusal:
        solve(text)
    assert refusal.value.place.startswith(f"model.yaml{place}")
    assert cause in f"{refusal.value.cause}. {refusal.value.remedy}"
    assert refusal.value.remedy


@pytest.mark.parametrize(
    ("law", "key", "cause"),
    [
        ("1.5", "", "1.5 is out of range"),
        ("-0.1", "", "from 0 to 1"),
        ("0,5", "", "expected a number, not '0,5'"),
        ("{probability: .nan}", ".probability", "expected a number"),
        ("{rate: -1}", ".rate", "out of range"),
        ("{rate: inf}", ".rate", "expected a number"),
        ("{rate: }", "", "'rate' is missing"),
        ("{rat: 1}", ".rat", "Did you mean 'rate'?"),
        ("{rate: 1, probability: 0.5}", "", "has both probability and rate"),
        ("{probability: 0.5, mttr: 1}", ".mttr", "has no meaning here"),
        ("{mtbf: 0}", ".mtbf", "above 0"),
        ("{mtbf: 1e-320}", "", "the rate of 'a' is inf"),
        ("{rate: 1, mttr: 0}", ".mttr", "above 0"),
        ("{rate: 1, first_test: 5}", ".first_test", "there are no tests"),
        ("{rate: 1, test_interval: 5, initial: 0.1}", ".initial", "starts as working"),
        ("{reliability: 0.9}", "", "Write 1 - reliability"),
        ("{distribution: lognormal, mu: 5000, sigma: 1}", "", "logarithm of the life"),
        ("{distribution: lognormal, mu: 8, sigma: 300}", "", "logarithm of the life"),
        ("{distribution: weibul}", ".distribution", "Did you mean 'weibull'?"),
        ("{distribution: weibull, shape: 2}", "", "'scale' is missing"),
        ("{distribution: weibull, shape: 0, scale: 1}", "", "the shape of 'a' is 0"),
        ("{distribution: hpp, rate: 1, state: in_service}", ".state", "never renewed"),
        ("{distribution: exponential, rate: 1, state: new, age: 1}", ".age", "Remove `state`"),
        ("{distribution: exponential, rate: 1, age: 1, delay: 1}", ".delay", "only a new item"),
        ("{house: maybe}", ".house", "expected yes or no"),
        ("{house: true, copies: 2}", "", "has no copies"),
        ("{rate: 1, copies: 2.5}", ".copies", "not a whole number"),
        ("{rate: 1, copies: all}", ".copies", "assets of a fitted group"),
        ("{rate: 1, copies: 2, needed: 3}", "", "needs 3 of only 2"),
        ("{rate: 1, copies: 5000, needed: 3}", "", "up to 1000 copies"),
        ("{fitted: doors}", "", "needs a log"),
    ],
)
def test_events(law, key, cause):
    assert_refused(model(a=law), f", line 4 (events.a{key})", cause)


@pytest.mark.parametrize(
    ("gate", "cause"),
    [
        ("{and: [a, bb]}", "'bb' is not defined. Did you mean 'b'?"),
        ("{and: [a, top]}", "top -> top"),
        ("{and: [a, {or: [b, top]}]}", "is part of itself"),
        ("{and: []}", "has no inputs"),
        ("{nand: [a, b]}", "Did you mean 'and'?"),
        ("{and: [a], or: [b]}", "has both and and or"),
        ("{xor: [a, b, c]}", "exactly 2 inputs"),
        ("{at_least: [a, b]}", "'k' is missing"),
        ("{at_least: [a, b], k: 3}", "Give a k from 1 to 2"),
        ("{inhibit: a}", "'condition' is missing"),
        ("{series: [a, a]}", "lists 'a' twice"),
        ("{network: [{block: a, from: in}]}", "needs its two junctions"),
        (network("in, x"), "no path of 'top' leads"),
        (network("in, out", "x, x"), "starts and ends at 'x'"),
        (network("in, out", "in, uot"), "passes the junction 'uot'"),
    ],
)
def test_gates(gate, cause):
    assert_refused(model(gate), ", line 2 (", cause)


BETA = "{beta_factor: [a, b], beta: 0.1}"
EXCLUSIVE = "{mutually_exclusive: [a, b]}"


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"g": "{beta_factor: [a, b], beta: 10}"}, "10 is out of range"),
        ({"g": "{beta_factor: [a, b]}"}, "'beta' is missing"),
        ({"g": "{beta_factor: [a, x], beta: 0.1}"}, "'x' is not defined"),
        ({"g": "{beta_factor: [a], beta: 0.1}"}, "fewer than two members"),
        ({"g": "{beta_factor: [a, a], beta: 0.1}"}, "listed twice"),
        ({"g": "{beta_factor: [a, top], beta: 0.1}"}, "not a block or basic event"),
        ({"g": "{beta_factor: [a, b], beta: {from_log: x}}"}, "needs a log"),
        ({"g": BETA, "a": RATE}, "in different ways"),
        ({"g": BETA, "a": RATE, "b": REPAIRED}, "in different ways"),
        ({"g": BETA, "a": "{rate: 1, initial: 0.1}", "b": RATE}, "no hazard to share out"),
        ({"g": "{multiple_greek_letter: [a, b], factors: 0.1}", "a": "0.2"}, "like members"),
        ({"g": "{multiple_greek_letter: [a, b, c], factors: 0.1}"}, "takes 2 factors, not 1"),
        ({"g": "{alpha_factor: [a, b], factors: [0.9, 0.1]}"}, "'staggered' is missing"),
        ({"g": "{alpha_factor: [a, b], factors: [0.9, 0.2], staggered: no}"}, "add up to 1.1"),
        ({"g": "{basic_parameter: [a, b], factors: [0.1, 0.1]}"}, "a total of 0.2"),
        ({"g": "{phi_factor: a, factors: 1}", "a": "{rate: 1, copies: 13}"}, "up to 12 members"),
        ({"g": "{square_root: [a, b, c]}"}, "only the chance that all fail"),
        ({"g": "{mutually_exclusive: [a]}"}, "fewer than two members"),
        ({"g": EXCLUSIVE, "a": "0.95"}, "add up to 1.05"),
        ({"g": EXCLUSIVE, "a": RATE}, "at time 8760"),
        ({"g": EXCLUSIVE, "a": "{house: true}"}, "the house event 'a'"),
        ({"g": "{mutually_exclusive: [top, a]}"}, "'a' is a part of 'top'"),
        (
            {"g": "{mutually_exclusive: [top.1, c]}", "top": "{or: [{and: [a, b]}, a, c]}"},
            "its part 'a' also acts on 'top'",
        ),
        ({"g": "{hazard_coupling: []}"}, "couples nothing"),
        ({"g": coupling("ab")}, "no hazard to couple"),
        ({"g": coupling("aa"), "a": RATE}, "coupled to itself"),
        ({"g": coupling("ab", "ab"), "a": RATE, "b": RATE}, "is given twice"),
        ({"g": coupling("ab"), "a": "{rate: 1, copies: 2, needed: 1}", "b": RATE}, "spare copies"),
        (
            {"g": coupling("ab", "ba", kind="interactive_failure", beta=1), "a": RATE, "b": RATE},
            "spectral radius",
        ),
    ],
)
def test_dependence(parts, cause):
    assert_refused(model(**parts), ", line 8 (dependence.g", cause)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (BETA, "{beta_factor: [b, c], beta: 0.1}"),
        (BETA, "{square_root: [b, c]}"),
        (coupling("ab"), coupling("bc", kind="interactive_failure")),
    ],
)
def test_groups_that_overlap(first, second):
    text = model(a=RATE, b=RATE, c=RATE, g=first, h=second)
    assert_refused(text, ", line 9 (dependence.h)", "'b' is also in 'g'")


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"a": REPAIRED, "b": RATE}, "no single time of failure"),
        ({"a": RATE}, "a probability but no time of failure"),
        ({"a": RATE, "b": RATE, "g": BETA}, "'g (common cause)' also acts on"),
        ({"g": "{mutually_exclusive: [a, c]}"}, "mutually exclusive with other events"),
        ({"top": "{priority_and: [a, {or: [a, b]}]}"}, "its part 'a' also acts on 'top'"),
        (
            {"top": "{or: [{priority_and: [a, b]}, {priority_and: [b, a]}]}"},
            "also an input of the priority_and",
        ),
    ],
)
def test_orders_of_failure(parts, cause):
    assert_refused(model(**{"top": "{priority_and: [a, b]}", **parts}), ", line 2 (gates", cause)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("", "", "is empty"),
        ("events: {a: 0.1}", "", "nothing to solve"),
        (model(more="  a: 0.2"), ", line 7", "given twice, first on line 4"),
        (model(more="  top: 0.2"), ", line 2", "is also an event, at model.yaml, line 7"),
        (model(more="blocks: {a: 0.2}"), ", line 4", "also defined at model.yaml, line 7"),
        (model("{parallel: [a, b]}"), ", line 2", "Write it under `diagram`"),
        (model("{series: [a, {or: [b, c]}]}"), ", line 2", "Write it under `gates`"),
        (model(more="top: tpo"), ", line 7 (top)", "Did you mean 'top'?"),
        (model(more="mission: 5"), ", line 7", "Did you mean 'mission_time'?"),
        (model(more="mission_time: -5"), ", line 7", "out of range"),
        (model(more="mission_time: [10,000]"), ", line 7", "a comma"),
        (model(more="time_unit: km"), ", line 7", "kilometres"),
        (model(more="format_version: 2"), ", line 7", "Upgrade railrel"),
        (model(a=RATE, more="time_unit: cycles"), "", "no default mission"),
        (model(g=BETA, more="blocks: {a (alone): 0.1}"), ", line 8", "Rename 'a (alone)'"),
    ],
)
def test_the_model_as_a_whole(text, place, cause):
    assert_refused(text, place, cause)


def test_the_model_that_the_others_spoil_is_sound():
    assert bind(read(model(g=BETA))).top_names() == ("top",)
