from math import exp

import pytest
import yaml

from railrel.errors import InputError
from railrel.model_files.yaml_format.event_trees import read_risk
from railrel.model_files.yaml_format.writing_event_trees import risk_data
from railrel.yaml_document import parse_yaml
from tests.risk.models import corners, model_of, probabilities, solved

SHARED_POWER = """
events: {power: 0.01, signal: 0.02, valve: 0.03}
gates:
  overrun: {or: [power, signal]}
  no_brake: {or: [power, valve]}
severities: {crash: 10, scare: 0.5}
event_trees:
  overrun:
    initiating_event: overrun
    tree: {question: brake fails, when: no_brake, yes: crash, no: scare}
"""
RARE = "blocks: {c: 1e-5, d: 1e-4}\ngates: {either: {or: [c, d]}}"
WEIBULL = "distribution: weibull, shape: 0.5, scale: 100"
SUBTREES = """
severity_unit: lives
severities: {bad: [5, 10, 20], mild: 1}
events: {barrier: 0.5, night: {house: false}}
gates: {unseen: {and: [barrier, night]}}
event_trees:
  crossing:
    frequency: 4
    tolerance: 0.01
    prefix: X
    tree:
      question: time
      branches:
        day: {probability: 0.7, then: {subtree: approach, with: {chance: 0.1, harm: bad}}}
        dusk: {probability: 0.1, then: {subtree: approach, with: {chance: unseen, harm: bad}}}
        dark:
          probability: rest
          house_events: {night: true}
          then: {subtree: approach, with: {chance: unseen, harm: mild}}
subtrees:
  approach: {question: hit, probability: $chance, yes: $harm, no: {sequence: safe, severity: mild}}
"""


def tree(step, head="", top=""):
    return (
        "severities: {bad: 1, good: 0}\nevents: {a: 0.3, b: 0.6}\n"
        f"{top}\nevent_trees:\n  t:\n    {head}\n    tree: {step}\n"
    )


def fork(*branches):
    listed = ", ".join(f"s{n}: {{{branch}, then: bad}}" for n, branch in enumerate(branches))
    return f"{{question: q, branches: {{{listed}}}}}"


def test_an_event_shared_with_the_initiator_is_counted_once():
    assert probabilities(SHARED_POWER) == pytest.approx(
        {"S1": 0.01 + 0.99 * 0.02 * 0.03, "S2": 0.99 * 0.02 * 0.97}
    )


def test_common_cause_ties_a_branch_to_the_initiator():
    (result,) = solved("""
events: {first: 0.01, second: 0.01}
dependence: {pair: {beta_factor: [first, second], beta: 0.1}}
severities: {crash: 10, scare: 0}
event_trees:
  t: {initiating_event: first, tree: {question: q, when: second, yes: crash, no: scare}}
""").trees
    assert result.risk.mode == pytest.approx(10 * (0.001 + 0.999 * 0.009**2))
    assert result.independent.risk.mode == pytest.approx(10 * 0.01**2)


def test_subtrees_take_numbers_gates_and_severities_from_each_use():
    assert probabilities(SUBTREES) == pytest.approx({"X1": 0.07, "safe": 0.83, "X3": 0, "X5": 0.1})
    (result,) = solved(SUBTREES).trees
    assert corners(result.risk) == pytest.approx([4 * (0.93 + 0.07 * s) for s in (5, 10, 20)])


@pytest.mark.parametrize("text", [SHARED_POWER, SUBTREES])
def test_what_is_written_reads_back_the_same(text):
    risk = model_of(text).risk
    written = yaml.safe_dump(risk_data(risk), sort_keys=False)
    assert read_risk([parse_yaml(written, "written.yaml")]) == risk


def test_a_rate_starts_a_tree_as_a_probability_or_as_a_count():
    text = "events: {x: {rate: 0.002}}\nseverities: {bad: 3}\nevent_trees: {t: {%s: x, tree: bad}}"
    assert solved(text % "initiating_event").trees[0].risk.mode == pytest.approx(3 - 3 * exp(-2))
    assert solved(text % "frequency").trees[0].risk.mode == pytest.approx(6)


@pytest.mark.parametrize(
    ("law", "key", "words"),
    [
        ("{rate: 0.002}", "initiating_event", "0.865, and counts once however often"),
        ("{rate: 0.002, mttr: 1}", "initiating_event", "only if it holds at the mission time"),
        ("{rate: 0.002}", "frequency", None),
        ("{rate: 1e-6}", "initiating_event", None),
        ("0.9", "initiating_event", None),
    ],
)
def test_an_initiator_that_recurs_is_not_counted_once_in_silence(law, key, words):
    (result,) = solved(tree("bad", f"{key}: x", f"blocks: {{x: {law}}}")).trees
    assert words in result.caution if words else not result.caution


def test_a_renewed_unit_in_service_is_counted_at_its_long_run_rate():
    text = tree("bad", "frequency: w", f"blocks: {{w: {{{WEIBULL}, state: in_service}}}}")
    assert solved(text, time=1000).trees[0].risk.mode == pytest.approx(1000 / 200)


def test_rare_independent_events_may_share_a_fork():
    text = tree(fork("when: c", "when: d", "probability: rest"), top=RARE)
    assert probabilities(text) == pytest.approx({"S1": 1e-5, "S2": 1e-4, "S3": 0.99989})


def test_exclusive_events_make_a_fork_of_three():
    exclusive = "dependence: {one: {mutually_exclusive: [a, b]}}"
    text = tree(fork("when: a", "when: b", "probability: rest"), top=exclusive)
    assert probabilities(text) == pytest.approx({"S1": 0.3, "S2": 0.6, "S3": 0.1})


def test_the_total_respects_that_branches_cannot_all_be_high():
    text = tree(fork(*["probability: [0.1, 0.25, 0.5]"] * 4))
    (result,) = solved(text).trees
    assert corners(result.interval_risk) == pytest.approx((0.4, 1, 2))
    assert corners(result.risk) == pytest.approx((1, 1, 1))


def test_the_total_is_attained_by_the_worst_shares():
    text = """
severities: {none: 0, some: 1, much: 10}
event_trees:
  t:
    tree:
      question: q
      branches:
        x: {probability: [0.5, 0.6, 0.7], then: none}
        y: {probability: [0.2, 0.3, 0.4], then: some}
        z: {probability: [0.0, 0.1, 0.4], then: much}
"""
    assert corners(solved(text).trees[0].risk) == pytest.approx((0.3, 1.3, 0.2 + 3))


def test_a_tiny_fuzzy_branch_keeps_its_digits():
    text = tree("{question: q, probability: [1e-20, 2e-20, 5e-20], yes: bad, no: good}")
    assert corners(solved(text).trees[0].risk) == pytest.approx((1e-20, 2e-20, 5e-20), 1e-9, abs=0)


def test_a_large_shared_gate_is_bounded_exactly():
    names = [f"e{number}" for number in range(60)]
    events = {name: {"fuzzy": [0.001, 0.002, 0.004]} for name in [*names, "own", "other"]}
    step = {"question": "q", "when": "barrier", "yes": "bad", "no": "good"}
    gates = {"start": {"or": ["power", "own"]}, "barrier": {"or": ["power", "other"]}}
    (result,) = solved(
        {
            "events": events,
            "gates": gates | {"power": {"or": names}},
            "severities": {"bad": 1, "good": 0},
            "event_trees": {"t": {"initiating_event": "start", "tree": step}},
        }
    ).trees
    expected = [1 - (1 - p) ** 60 * (1 - p * p) for p in (0.001, 0.002, 0.004)]
    assert corners(result.risk) == pytest.approx(expected)


def test_the_tolerance_is_the_users():
    step = fork("probability: 0.5", "probability: 0.49")
    assert sum(probabilities(tree(step, "tolerance: 0.01")).values()) == pytest.approx(0.99)
    assert sum(probabilities(tree(fork("probability: 0.2"), "tolerance: none")).values()) == 0.2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tree(fork("probability: 0.5", "probability: 0.49")), "add up to 0.99, not to 1 within"),
        (tree(fork("probability: 0.7", "probability: 0.6", "probability: rest")), "up to 1.3"),
        (tree(fork("when: a", "when: b")), "add up to 0.9.*mutually exclusive"),
        (tree(fork("when: a", "when: b", "probability: rest")), "add up to 1.18"),
        (tree(fork("when: a", "when: a", "when: c"), top="blocks: {c: 0.4}"), "no branch of"),
        (tree(fork("when: c", "unless: either"), top=RARE), "0.0001, no branch of"),
        (tree(fork("when: c", "when: either", "unless: either"), top=RARE), "more than one branch"),
        (tree(fork("probability: ", "probability: rest")), "'probability' is empty"),
        (tree(fork("house_events: ", "probability: rest")), "branch has no probability"),
        (tree("{question: q, when: [], yes: bad, no: good}"), "'when' is empty"),
        (tree("bad", "initiating_event:"), "'initiating_event' is empty"),
        (tree(fork("probability: rest", "probability: rest")), "rest is not well defined"),
        (tree(fork("when: a", "probability: 0.1", "probability: rest")), "mixes numbers"),
        (tree(fork("probability: 1.5")), "above 1"),
        (tree(fork("probability: [0.3, 0.2, 1]")), "low 0.3 is above mode 0.2"),
        (tree(fork("probability: aa")), "'aa'"),
        (tree(fork("house_events: {a: true}")), "'a' is not a house event"),
        (tree("{question: q, yes: bad, no: good}"), "has no probability"),
        (tree("{question: q, when: a, yes: bad}"), "'no' is missing"),
        (tree("{question: q, when: a, yes: bad, no: {sequence: x}}"), "has no severity"),
        (tree("bad", "initiating_event: 1", "blocks: {1: 0.1}"), "both a number and the name"),
        (tree("bda"), "'bda' is not under severities"),
        (tree("[bad]"), "without an outcome"),
        (tree("$harm"), "outside a subtree"),
        (tree("{subtree: u}"), "'u' is not a subtree"),
        (tree("{subtree: u}", top="subtrees: {u: {subtree: v}, v: {subtree: u}}"), "u -> v -> u"),
        (tree("{subtree: u}", top="subtrees: {u: $harm}"), r"needs a value for \$harm"),
        (tree("{subtree: u, with: {x: 1}}", top="subtrees: {u: bad}"), r"no placeholder \$x"),
        (tree("{subtree: u, with: {x: 1}}", top="subtrees: {u: $x}"), "needs a name"),
        (tree("{question: q, when: a, yes: bad, no: good}", "frequency: a"), "shares a cause"),
        (tree("bad", "frequency: w", f"blocks: {{w: {{{WEIBULL}}}}}"), "state: in_service"),
        (tree("bad", "frequency: g", "gates: {g: {or: [a, b]}}"), "a frequency is a number"),
        (
            tree("{question: q, when: a, yes: bad, no: {sequence: S1, severity: bad}}"),
            "'S1' is also the name",
        ),
        (
            tree(
                "{question: q, when: a, yes: {sequence: x, severity: bad}, "
                "no: {sequence: x, severity: good}}"
            ),
            "is good here and bad at",
        ),
    ],
)
def test_mistakes_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=message) as refusal:
        solved(text)
    assert refusal.value.place.startswith("model.yaml, line ")


def test_subtrees_that_multiply_without_end_are_refused(monkeypatch):
    monkeypatch.setattr("railrel.systems.event_trees.unfolding.MAX_PATHS", 2000)
    subtrees = {"s30": "bad"}
    for level in range(30):
        below = {"subtree": f"s{level + 1}"}
        subtrees[f"s{level}"] = {"question": "q", "probability": 0.5, "yes": below, "no": below}
    trees = {"t": {"tree": {"subtree": "s0"}}}
    with pytest.raises(InputError, match="more than 2,000 paths"):
        model_of({"severities": {"bad": 1}, "subtrees": subtrees, "event_trees": trees})
