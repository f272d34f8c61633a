"""Random trees too large to enumerate, solved by railrel and by SCRAM from the same file."""

import random

import pytest

from tests.open_psa.documents import (
    event,
    gate,
    needs_scram,
    save,
    scram_report,
    solution,
    tag,
    uses,
)

EVENTS, GATES = 30, 25


def random_tree(path, seed):
    chooser = random.Random(seed)
    names = [f"e{n}" for n in range(EVENTS)]
    definitions = [event(name, chooser.choice([0.001, 0.05, 0.3])) for name in names]
    kinds = ["and", "or", "or", "atleast", *(["xor", "nand"] if seed % 2 else [])]
    for number in range(GATES):
        kind = chooser.choice(kinds)
        inputs = uses(*chooser.sample(names, 2 if kind == "xor" else 3))
        formula = tag(kind, inputs, min=2) if kind == "atleast" else tag(kind, inputs)
        definitions.append(gate(f"g{number}", formula))
        names.append(f"g{number}")
    return save(path, *definitions, gate("top", tag("atleast", uses(*names[-7:]), min=5)))


@needs_scram
@pytest.mark.parametrize("seed", range(8))
def test_probability_and_cut_sets_agree_with_scram(seed, tmp_path, capsys):
    path = random_tree(tmp_path / "m.xml", seed)
    theirs = scram_report(path).find(".//sum-of-products[@name='top']")
    (ours,) = solution(capsys, path, "--top", "top")["top_events"]
    assert ours["probability"] == pytest.approx(float(theirs.get("probability")), rel=1e-5, abs=0)
    assert ours["cut_set_count"] == int(theirs.get("products"))
