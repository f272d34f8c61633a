"""What each formula and expression means, by its definition and by SCRAM."""

import math
from itertools import product

import pytest

from tests.open_psa.documents import (
    TIME,
    event,
    gate,
    needs_scram,
    parameter,
    probabilities,
    save,
    scram_probabilities,
    solution,
    tag,
    uses,
)

CHANCES = {"a": 0.1, "b": 0.25, "c": 0.6}
EVENTS = [event(name, chance) for name, chance in CHANCES.items()]
ABC = uses(*CHANCES)
TRUE = '<constant value="true"/>'
FORMULAS = {
    "and": (tag("and", ABC), lambda a, b, c: a and b and c),
    "or": (tag("or", ABC), lambda a, b, c: a or b or c),
    "nand": (tag("nand", ABC), lambda a, b, c: not (a and b and c)),
    "nor": (tag("nor", ABC), lambda a, b, c: not (a or b or c)),
    "not": (tag("not", uses("a")), lambda a, b, c: not a),
    "xor": (tag("xor", uses("a", "b")), lambda a, b, c: a != b),
    "atleast": (tag("atleast", ABC, min=2), lambda a, b, c: a + b + c >= 2),
    "alias": (uses("b"), lambda a, b, c: b),
}
FORMULAS_BEYOND_SCRAM = {
    "parity": (tag("xor", ABC), lambda a, b, c: (a + b + c) % 2),
    "iff": (tag("iff", uses("a", "b")), lambda a, b, c: a == b),
    "imply": (tag("imply", uses("a", "b")), lambda a, b, c: b or not a),
    "between": (tag("cardinality", ABC, min=1, max=2), lambda a, b, c: 1 <= a + b + c <= 2),
    "atmost": (tag("cardinality", ABC, min=0, max=1), lambda a, b, c: a + b + c <= 1),
    "repeated": (tag("or", uses("a", "a", "b")), lambda a, b, c: a or b),
    "nested": (
        tag("and", TRUE, tag("or", uses("a"), tag("not", uses("b"))), tag("xor", uses("b", "c"))),
        lambda a, b, c: (a or not b) and b != c,
    ),
}

HOURS = 1000
IS_LATE = tag("gt", TIME, 500)
EXPRESSIONS = {
    "exponential": (tag("exponential", 1e-4, TIME), 1 - math.exp(-0.1)),
    "fixed-time": (tag("exponential", 1e-4, 24), 1 - math.exp(-0.0024)),
    "scaled-time": (tag("exponential", 1e-4, tag("mul", 0.5, TIME)), 1 - math.exp(-0.05)),
    "repaired": (tag("GLM", 0.2, 1e-3, 3e-3, TIME), 0.25 - 0.05 * math.exp(-4)),
    "unrepaired": (tag("GLM", 0.2, 1e-3, 0, TIME), 1 - 0.8 * math.exp(-1)),
    "weibull": (tag("Weibull", 2000, 3, 200, TIME), 1 - math.exp(-(0.4**3))),
    "tested": (tag("periodic-test", 1e-4, 300, 50, TIME), 1 - math.exp(-50e-4)),
    "untested": (tag("periodic-test", 1e-4, 0.1, 300, 2000, TIME), 1 - math.exp(-0.1)),
    "arithmetic": (tag("div", tag("sub", 10, 1, 2), tag("add", 4, 6), tag("pow", 2, 3)), 7 / 80),
    "functions": (tag("mul", tag("exp", -1), tag("log10", 2)), math.log10(2) / math.e),
    "least": (tag("min", 0.7, tag("div", TIME, 4000), tag("mean", 0.2, 0.6)), 0.25),
    "ite": (tag("ite", IS_LATE, 0.3, 0.1), 0.3),
    "switch": (tag("switch", tag("case", 0, 0.9), tag("case", IS_LATE, 0.3), 0.1), 0.3),
    "uniform": (tag("uniform-deviate", 0.1, 0.3), 0.2),
    "normal": (tag("normal-deviate", 0.2, 0.001), 0.2),
    "lognormal": (tag("lognormal-deviate", 0.001, 3, 0.95), 0.001),
    "of-the-log": (tag("lognormal-deviate", -7, 0.5), math.exp(-7 + 0.125)),
    "gamma": (tag("gamma-deviate", 2, 0.001), 0.002),
    "beta": (tag("beta-deviate", 2, 98), 0.02),
    "histogram": (tag("histogram", 0, tag("bin", 0.1, 3), tag("bin", 0.3, 1)), 0.0875),
}


def enumerated(holds):
    return sum(
        math.prod(p if occurs else 1 - p for p, occurs in zip(CHANCES.values(), state, strict=True))
        for state in product([False, True], repeat=3)
        if holds(*state)
    )


def formulas_model(path, formulas):
    gates = [gate(name, formula) for name, (formula, _) in formulas.items()]
    return save(path, *gates, *EVENTS), {n: enumerated(holds) for n, (_, holds) in formulas.items()}


def expressions_model(path):
    gates = [gate(name, uses(f"{name}-event")) for name in EXPRESSIONS]
    events = [event(f"{name}-event", text) for name, (text, _) in EXPRESSIONS.items()]
    return save(path, *gates, *events), {name: value for name, (_, value) in EXPRESSIONS.items()}


def test_formulas(tmp_path, capsys):
    path, expected = formulas_model(tmp_path / "m.xml", FORMULAS | FORMULAS_BEYOND_SCRAM)
    assert probabilities(capsys, path) == pytest.approx(expected, rel=1e-12)


def test_expressions(tmp_path, capsys):
    path, expected = expressions_model(tmp_path / "m.xml")
    assert probabilities(capsys, path, "--time", HOURS) == pytest.approx(expected, rel=1e-12)


@needs_scram
def test_scram_gives_them_the_same_meaning(tmp_path):
    models = formulas_model(tmp_path / "f.xml", FORMULAS), expressions_model(tmp_path / "e.xml")
    for path, expected in models:
        assert scram_probabilities(path, HOURS) == pytest.approx(expected, rel=1e-5)


def test_private_names_are_kept_apart(tmp_path, capsys):
    def train(name, chance):
        parts = parameter("q", chance), event("pump", '<parameter name="q"/>')
        return tag(
            "define-component", gate("lost", uses("pump")), *parts, name=name, role="private"
        )

    top = gate("top", tag("and", uses("left.lost", "tree.right.lost")))
    path = save(tmp_path / "m.xml", top, train("left", 0.1), train("right", 0.3))
    (found,) = solution(capsys, path)["top_events"]
    assert found["probability"] == pytest.approx(0.03)
    assert found["cut_sets"][0]["events"] == ["tree.left.pump", "tree.right.pump"]


def test_a_model_may_span_files_and_formats(tmp_path, capsys):
    tree = save(tmp_path / "tree.xml", gate("top", tag("and", ABC)))
    data = save(tmp_path / "data.xml", *EVENTS[:2])
    rest = tmp_path / "rest.yaml"
    rest.write_text("events: {c: 0.6}")
    assert probabilities(capsys, tree, data, rest) == pytest.approx({"top": 0.015})


def test_a_tree_without_probabilities_has_cut_sets(tmp_path, capsys):
    path = save(tmp_path / "m.xml", gate("top", tag("atleast", ABC, min=2)), *map(event, CHANCES))
    (top,) = solution(capsys, path)["top_events"]
    assert (top["probability"], top["cut_set_count"]) == (None, 3)


def test_formulas_nest_deeper_than_python_recurses(tmp_path, capsys):
    formula = "<not>" * 3001 + uses("a") + "</not>" * 3001
    path = save(tmp_path / "m.xml", gate("top", formula), EVENTS[0])
    assert probabilities(capsys, path) == pytest.approx({"top": 0.9})


@pytest.mark.parametrize(
    ("start", "encoding"),
    [
        ("", "utf-8-sig"),
        ('<?xml version="1.0" encoding="UTF-16"?>\n', "utf-16"),
        ('<?xml version="1.0" encoding="windows-1252"?>\n', "cp1252"),
        ('<?xml version="1.0"?>\n<!DOCTYPE opsa-mef>\n<!-- note -->\n', "utf-8"),
    ],
)
def test_files_as_editors_save_them(start, encoding, tmp_path, capsys):
    path = save(tmp_path / "m.xml", gate("Tür", uses("a")), EVENTS[0])
    text = start + path.read_text(encoding="utf-8")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert probabilities(capsys, path) == {"Tür": 0.1}
