"""The pipeline's tables beside R's values and published ones."""

import pytest

from benchmarks.reference_values import compare, run_reference_files
from tests.shared_data import DATA, needs_shared_data

pytestmark = needs_shared_data

FOLDER = DATA / "reference"
NOT_OFFERED = {
    "gap_lag1_pearson",
    "laplace_ttt",
    "mil_ttt",
    "mil_ttt_df",
    "powerlaw_beta_conditional",
    "powerlaw_beta_unbiased",
    "powerlaw_cramer_von_mises",
    "powerlaw_lambda_unbiased",
    "powerlaw_mtbf_nist_approx80_hi",
    "powerlaw_mtbf_nist_approx80_lo",
    "powerlaw_mtbf_unbiased_at_end",
}


@pytest.fixture(scope="module")
def tables():
    return run_reference_files(FOLDER)


def test_every_value_that_we_offer_agrees(tables):
    agree, differ, absent = compare(FOLDER, tables)
    assert differ == []
    assert len(agree) >= 483
    # The mean cumulative function is compared in tests/fleet.
    assert {row["quantity"] for row in absent if "mcf" not in row["quantity"]} == NOT_OFFERED


@pytest.mark.parametrize(
    ("dataset", "trend"),
    [
        ("halfbeak", "worsening"),
        ("lhd_hydraulic", "worsening"),
        ("valve_seats", "worsening"),
        ("crow_3systems", "improving"),
        ("crow_growth_22", "improving"),
        ("grampus", "none"),
        ("lhd_single", "none"),
        ("proschan_aircon", "none"),
    ],
)
def test_classic_data_sets_get_their_known_verdicts(tables, dataset, trend):
    (row,) = (row for row in tables["reliability_parameters"] if row["subsystem"] == dataset)
    assert row["trend"] == trend
    assert (row["model"] == "hpp") == (trend == "none")
