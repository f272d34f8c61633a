"""The pipeline beside published values and R's: python -m benchmarks.reference_values [FOLDER]

FOLDER holds age logs, life tables and expected.csv (dataset, quantity, value, tolerance).
"""

import argparse
import csv
import math
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from tests.pipeline_runs import build_tables
from tests.shared_data import DATA

TABLES = ("trend_tests", "model_fits", "model_parameters", "reliability_parameters", "groups")
TEST_NAMES = {
    "laplace": "laplace_combined",
    "mil_hdbk_189": "mil_combined",
    "lewis_robinson": "lewis_robinson",
    "kvaloy_lindqvist": "lewis_robinson_multi",
}
MODEL_NAMES = {"power_law": "powerlaw", "log_linear": "loglinear"}


def run_reference_files(folder):
    """One project in which each file is a subsystem; gives the rows of each table."""
    datasets = sorted({row["dataset"] for row in _expected(folder)})
    with TemporaryDirectory() as scratch:
        project = Path(scratch)
        for name in datasets:
            rows = pl.read_csv(folder / f"{name}.csv", infer_schema=False)
            rows.with_columns(subsystem=pl.lit(name)).write_csv(project / f"{name}.csv")
        sources = "".join(f"  - path: {name}.csv\n" for name in datasets)
        (project / "project.yaml").write_text(f"sources:\n{sources}", encoding="utf-8")
        run = build_tables(project, *TABLES)
        return {table: run.warehouse.query(f"from {table}").to_dicts() for table in TABLES}


def offered_quantities(tables):
    """By (dataset, quantity), under the names of expected.csv."""
    found = {}

    def add(row, values, prefix=""):
        found.update({(row["subsystem"], prefix + name): value for name, value in values.items()})

    for row in tables["groups"]:
        add(row, {"n_assets": row["asset_count"]})
    for row in tables["reliability_parameters"]:
        add(row, {"n_failures": row["failures"], "exposure": row["exposure"]})
        add(row, {"max_end": row["end_age"]})
    for row in tables["trend_tests"]:
        values = {"": row["statistic"], "_p": row["p_value"], "_df": row["degrees_of_freedom"]}
        if row["test"] in TEST_NAMES:
            add(row, values, TEST_NAMES[row["test"]])
        elif row["test"] == "serial_correlation":
            add(row, {"gap_lag1_acf": row["statistic"], "gap_ljungbox_lag1_p": row["p_value"]})
    prefixes = {}
    for row in tables["model_fits"]:
        prefix = ("renewal_" if row["fitted_to"] == "gaps" else "") + MODEL_NAMES.get(
            row["model"], row["model"]
        )
        prefixes[row["subsystem"], row["model"]] = prefix
        values = {"_loglik": row["log_likelihood"]}
        values |= dict.fromkeys(("_mean", "_mtbf"), row["mtbf"])
        values |= dict.fromkeys(("_mean_wald95_lo", "_mtbf_95_lo"), row["mtbf_lower"])
        values |= dict.fromkeys(("_mean_wald95_hi", "_mtbf_95_hi"), row["mtbf_upper"])
        add(row, values, prefix)
    for row in tables["model_parameters"]:
        values = {
            "": row["estimate"],
            "_wald95_lo": row["lower"],
            "_wald95_hi": row["upper"],
            "_lr95_lo": row["likelihood_ratio_lower"],
            "_lr95_hi": row["likelihood_ratio_upper"],
        }
        add(row, values, f"{prefixes[row['subsystem'], row['model']]}_{row['parameter']}")
    for row in tables["groups"]:
        add(row, _other_forms({q: v for (name, q), v in found.items() if name == row["subsystem"]}))
    return found


def _other_forms(values):
    """The same estimates as other sources write them."""
    forms = {}
    if "powerlaw_shape" in values:
        forms["powerlaw_beta"] = values["powerlaw_shape"]
        forms["powerlaw_lambda"] = values["powerlaw_scale"] ** -values["powerlaw_shape"]
        # A fleet's MTBF is at each asset's own age, and the sources' at the greatest.
        shape, age = values["powerlaw_shape"], values["max_end"]
        at_max_end = age / shape / (age / values["powerlaw_scale"]) ** shape
        is_one_asset = values["n_assets"] == 1
        forms["powerlaw_mtbf_at_max_end"] = values["powerlaw_mtbf"] if is_one_asset else at_max_end
        forms["loglinear_a"] = values["loglinear_intercept"]
        forms["loglinear_b"] = values["loglinear_slope"]
        forms["gap_cv"] = values["laplace_combined"] / (values["lewis_robinson"] or math.nan)
    if "weibull_shape" in values:
        forms["weibull_mu"] = math.log(values["weibull_scale"])
        forms["weibull_sigma"] = 1 / values["weibull_shape"]
    return forms


def _expected(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def compare(folder, tables):
    """The expected rows that agree, those that differ (with `found`), and those not computed."""
    found = offered_quantities(tables)
    agree, differ, absent = [], [], []
    for row in _expected(folder):
        value = found.get((row["dataset"], row["quantity"]))
        if value is None:
            absent.append(row)
        elif abs(value - float(row["value"])) <= float(row["tolerance"]):
            agree.append(row)
        else:
            differ.append({**row, "found": value})
    return agree, differ, absent


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DATA / "reference")
    parser.add_argument("--quick", action="store_true", help="the same; it is quick already")
    folder = parser.parse_args().folder
    if not (folder / "expected.csv").is_file():
        parser.error(f"{folder} holds no expected.csv")
    agree, differ, absent = compare(folder, run_reference_files(folder))
    print(f"{len(agree)} values agree within their tolerance, {len(differ)} differ.")
    for row in differ:
        print(f"  {row['dataset']} {row['quantity']}: {row['found']:.9g}, not {row['value']}")
    print(f"{len(absent)} are not in these tables:")
    for quantity, count in sorted(Counter(row["quantity"] for row in absent).items()):
        print(f"  {quantity} ({count})")


if __name__ == "__main__":
    main()
