"""SCRAM's example models and the smaller Aralia trees, against their known results."""

import re

import pytest

from railrel.model_files.loading import load_model
from railrel.systems.engine import Diagram
from railrel.systems.formulas import Formulas
from railrel.systems.structure import build_structure
from tests.open_psa.documents import rows_of, solution
from tests.shared_data import DATA, needs_shared_data

pytestmark = needs_shared_data

MODELS, ARALIA = DATA / "open-psa", DATA / "aralia"
# SCRAM prints six digits.
PRINTED = 1e-5


def cases(path, is_wanted):
    rows = [row for row in rows_of(path) if is_wanted(row)] if path.exists() else []
    return [pytest.param(row, id=next(iter(row.values()))) for row in rows]


def our_name(scram_name, group_size):
    """SCRAM calls a cause `Group[Member Member]`."""
    if not (cause := re.fullmatch(r"(\w+)\[(.*)\]", scram_name)):
        return scram_name
    group, members = cause[1], cause[2].split()
    if len(members) == 1:
        return f"{members[0]} (alone)"
    return f"{group} ({'common cause' if len(members) == group_size else ' + '.join(members)})"


@pytest.mark.parametrize("row", cases(MODELS / "expected.csv", lambda row: row["kind"] == "gate"))
def test_fault_trees_and_common_cause_agree_with_scram(row, capsys):
    found = solution(capsys, MODELS / row["files"], "--time", row["mission_time_h"])
    (top,) = (top for top in found["top_events"] if top["name"] == row["target"])
    assert top["probability"] == pytest.approx(float(row["scram_probability"]), rel=PRINTED)
    assert top["cut_set_count"] == len(top["cut_sets"]) == int(row["scram_cut_sets"])
    by_order = enumerate(map(int, row["scram_cut_sets_by_order"].split()), 1)
    assert top["cut_set_counts_by_order"] == {str(order): n for order, n in by_order if n}

    known = [r for r in rows_of(MODELS / "expected_importance.csv") if r["files"] == row["files"]]
    group_size = max(len(r["event"].split()) for r in known)
    ours = {item["event"]: item for item in top["importances"] if item["birnbaum"]}
    assert set(ours) == {our_name(r["event"], group_size) for r in known}
    for theirs in known:
        name = our_name(theirs["event"], group_size)
        item = ours[name]
        figures = {
            "probability": item["probability"],
            "occurrence": sum(name in cut_set["events"] for cut_set in top["cut_sets"]),
            "MIF": item["birnbaum"],
            "CIF": item["criticality"],
            "DIF": item["probability"] * item["risk_achievement_worth"],
            "RAW": item["risk_achievement_worth"],
            "RRW": item["risk_reduction_worth"] or 0,  # SCRAM prints 0 for an infinite one.
        }
        assert figures == pytest.approx({key: float(theirs[key]) for key in figures}, rel=PRINTED)


def is_quick(row):
    """`python -m benchmarks.aralia` checks the others."""
    return row["cut_sets"] and float(row["scram_probability_only_cpu_s"]) < 0.09


@pytest.mark.parametrize("row", cases(ARALIA / "expected.csv", is_quick))
def test_aralia_probability_and_count_of_cut_sets(row):
    model = load_model([ARALIA / f"{row['tree']}.xml"])
    formulas = Formulas(build_structure(model))
    (root,) = map(formulas.of, model.top_names())
    diagram = Diagram(formulas.logic, [root])
    (found,), _ = diagram.probabilities([model.events[e].law.value for e in formulas.logic.events])
    assert found == pytest.approx(float(row["probability"]), rel=PRINTED, abs=0)
    assert diagram.cut_sets(root).count == int(row["cut_sets"])


def test_billions_of_cut_sets_are_counted_by_order(capsys):
    """The published count for this tree is that of the sets of up to 20 events."""
    (top,) = solution(capsys, ARALIA / "edf9206.xml")["top_events"]
    by_order = top["cut_set_counts_by_order"]
    assert sum(by_order.values()) == top["cut_set_count"] == 7_159_688_704
    assert sum(count for order, count in by_order.items() if int(order) <= 20) == 385_825_320
