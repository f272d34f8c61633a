"""Random models drawn over sheets: nothing is lost, and no box hides another."""

import re
from itertools import combinations
from random import Random

import pytest

from railrel.contracts import load_contract
from railrel.report.drawing.sheets import draw_sheets
from railrel.report.drawing.structure import Structure
from tests.report.pages import Element, parse

_EMPTY_NODE = dict.fromkeys(column.name for column in load_contract("system_nodes").columns)
_KINDS = next(c.choices for c in load_contract("system_nodes").columns if c.name == "kind")
_EVENTS = ("event", "undeveloped", "house")
_JUNCTIONS = ("in", "x", "y", "out")


def random_structure(random, gates, most_inputs):
    nodes, links = {}, {}
    for index in range(gates):
        kind = random.choice([kind for kind in _KINDS if kind not in _EVENTS])
        events = [f"e{index}.{n}" for n in range(random.randint(1, most_inputs))]
        nodes |= {name: _EMPTY_NODE | {"kind": random.choice(_EVENTS)} for name in events}
        nodes[f"g{index}"] = _EMPTY_NODE | {"kind": kind, "k": 1, "probability": 0.5}
        links[f"g{index}"] = events
        for parent in random.sample(range(index), min(index, random.randint(1, 2))):
            links[f"g{parent}"].append(f"g{index}")

    def link(name):
        start, end = random.sample(_JUNCTIONS, 2)
        return {"input": name, "start_junction": start, "end_junction": end, "is_one_way": True}

    return Structure(nodes, {gate: list(map(link, names)) for gate, names in links.items()})


def boxes_of(element, x=0.0, y=0.0):
    dx, dy = map(float, re.findall(r"-?[\d.]+", element.attributes.get("transform", "0 0")))
    if element.tag == "rect" and "box" in element.attributes["class"]:
        left, top, width, height = (
            float(element.attributes[n]) for n in ("x", "y", "width", "height")
        )
        yield x + left, y + top, x + left + width, y + top + height
    for child in element.children:
        if isinstance(child, Element):
            yield from boxes_of(child, x + dx, y + dy)


@pytest.mark.parametrize("seed", range(25))
def test_every_event_is_drawn_within_a_sheet_and_clear_of_the_others(seed):
    structure = random_structure(Random(seed), gates=6, most_inputs=18 if seed % 2 else 3)
    sheets = draw_sheets(structure, "g0")
    drawn = set()
    for sheet in sheets:
        drawing, (width, height) = parse(sheet.svg), sheet.size
        drawn |= {name.text for name in drawing.all("text", "name")}
        boxes = list(boxes_of(drawing))
        assert all(a >= 0 and b >= 0 and c <= width and d <= height for a, b, c, d in boxes)
        for one, other in combinations(boxes, 2):
            assert (
                one[2] <= other[0] or other[2] <= one[0] or one[3] <= other[1] or other[3] <= one[1]
            )
    assert not structure.is_cut_short
    assert {name for name in structure.nodes if name.startswith("e")} <= drawn


def test_a_vast_model_is_cut_short_and_says_so():
    structure = random_structure(Random(1), gates=2000, most_inputs=4)
    assert sum(len(sheet.svg) for sheet in draw_sheets(structure, "g0")) < 500_000
    assert structure.is_cut_short
