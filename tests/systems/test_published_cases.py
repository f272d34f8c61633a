"""The examples give the figures that their papers print, or that follow from the papers' inputs."""

import numpy as np
import pytest
from pytest import approx

from railrel.model_files.loading import load_model
from railrel.systems.binding import bind
from railrel.systems.results.curves import node_curves
from railrel.systems.results.solver import Solvers
from tests.systems.models import EXAMPLES, solve_files

KHORASAN = EXAMPLES / "khorasan" / "model.yaml"
REAR_END = EXAMPLES / "rear-end"

# Independent and coupled, at t = 90.
KHORASAN_BLOCKS = {
    "signalling": (0.93312, 0.93312),
    "even track": (0.91394, 0.90762),
    "odd track": (0.91394, 0.90762),
    "locomotive": (0.78710, 0.78710),
    "wagons": (0.76338, 0.76338),
    "line": (0.55651, 0.55588),
}
# Fussell-Vesely and Birnbaum, as printed to three digits.
AXLE_COUNTER_IMPORTANCES = {
    "E1": (3.21e-2, 1),
    "E2": (1.17e-1, 1),
    "E3": (4.11e-1, 1),
    "E4": (1.17e-1, 1),
    "E5": (2.23e-2, 1),
    "E6": (1.23e-11, 4.51e-11),
    "E7": (1.59e-1, 1),
    "E8": (3.56e-2, 1),
    "E9": (2.57e-2, 1),
    "E10": (8.02e-2, 1),
    "E11": (9.78e-15, 2.10e-14),
    "E12": (9.78e-15, 2.10e-14),
    "E13": (9.78e-15, 2.10e-14),
    "E14": (7.02e-13, 8.50e-8),
    "E15": (1.80e-13, 8.50e-8),
    "E16": (3.31e-12, 8.50e-8),
    "E17": (3.22e-12, 8.50e-8),
    "E18": (2.43e-12, 8.50e-8),
    "E19": (2.43e-12, 8.50e-8),
    "E20": (4.19e-9, 4.75e-8),
    "E21": (8.00e-9, 4.75e-8),
    "E22": (1.92e-9, 8.00e-8),
    "E23": (8.98e-9, 8.00e-8),
    "E24": (1.28e-9, 8.00e-8),
}


def test_khorasan_blocks_and_line():
    solvers = Solvers.of(bind(load_model([KHORASAN])), list(KHORASAN_BLOCKS))
    curves = node_curves(solvers, np.array([90.0]))
    found = np.hstack([curves["reliability_independent"], curves["reliability"]])
    assert found == approx(np.array(list(KHORASAN_BLOCKS.values())), abs=2e-5)


def test_khorasan_sweep(capsys):
    sweep = solve_files(capsys, KHORASAN)["line"]["beta_sweep"]
    by_beta = {point["beta"]: point["reliability"] for point in sweep}
    expected = {0.001: 0.556506, 0.3: 0.554501, 0.9: 0.549475, 1: 0.548517}
    assert {beta: by_beta[beta] for beta in expected} == approx(expected, abs=5e-7)
    assert [point["beta"] for point in sweep if point["is_stated"]] == [0.1]


def test_khorasan_at_the_time_that_the_paper_states_keeps_its_digits(capsys):
    line = solve_files(capsys, KHORASAN, "--time", 10_000)["line"]
    track = np.exp(-10 - 0.76923)
    assert line["reliability"] == approx(np.exp(-64.2923) * track * (2 - track), rel=1e-9, abs=0)
    assert f"{line['reliability']:.0e}" == "5e-33"


def test_rear_end_cut_sets_need_no_probabilities(capsys):
    top = solve_files(capsys, REAR_END / "model.yaml")["TOP"]
    assert (top["probability"], top["cut_set_count"]) == (None, 24_000)
    assert min(map(int, top["cut_set_counts_by_order"])) == len(top["cut_sets"][0]["events"]) == 8


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ([], 0.039789),
        (["exclusive.yaml"], 0.040194),
        (["square-root.yaml"], 0.039768),
        (["exclusive.yaml", "square-root.yaml"], 0.040172),
    ],
)
def test_rear_end_dependence(capsys, files, expected):
    top = solve_files(capsys, *(REAR_END / name for name in ["model.yaml", *files]))["M12"]
    assert top["probability"] == approx(expected, abs=5e-7)
    assert top["probability_independent"] == approx(0.039789, abs=5e-7)


def test_axle_counter(capsys):
    top = solve_files(capsys, EXAMPLES / "axle-counter" / "model.yaml")["TOP"]
    assert (top["measure"], top["probability"]) == ("unavailability", approx(3.1176e-7, rel=2e-5))
    assert (top["cut_set_count"], top["cut_set_counts_by_order"]) == (22, {"1": 9, "2": 12, "3": 1})
    assert top["critical_path"] == ["TOP", "FALSE_OCCUPIED", "E3"]
    assert top["cut_sets"][0]["importance"] == approx(0.411, abs=5e-4)
    found = {item["event"]: item for item in top["importances"]}
    for event, (fussell_vesely, birnbaum) in AXLE_COUNTER_IMPORTANCES.items():
        figures = [found[event][key] for key in ("fussell_vesely", "criticality", "birnbaum")]
        assert figures == approx([fussell_vesely, fussell_vesely, birnbaum], rel=5e-3, abs=0), event
