import doctest
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from polars.testing import assert_frame_equal

import railrel
from tests.pipeline_runs import build_tables

PAGE = Path(__file__).parents[2] / "docs" / "python-api.md"


def test_the_documented_examples_run():
    outcome = doctest.testfile(str(PAGE), module_relative=False)
    assert outcome.attempted >= 10
    assert outcome.failed == 0


def test_importing_the_package_loads_nothing_heavy():
    script = "import sys, railrel; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "polars", "pandas", "duckdb", "dagster", "pydantic"} & set(loaded)


def test_a_frame_gives_what_its_file_gives_and_leaves_nothing(tmp_path, monkeypatch):
    lifetimes = 100 * np.random.default_rng(0).weibull(2, 40)
    table = pl.DataFrame({"lifetime": lifetimes.clip(max=120), "event": lifetimes < 120})
    monkeypatch.chdir(tmp_path)
    results = railrel.analyse(table.lazy())
    assert not list(tmp_path.iterdir())
    assert set(results) <= set(re.findall(r"`(\w+)`", PAGE.read_text()))
    table.write_csv("log.csv")
    run = build_tables(tmp_path / "log.csv", "forecasts")
    for name in ("reliability_parameters", "model_parameters", "forecasts", "backtests"):
        assert_frame_equal(results[name], run.warehouse.query(f"from {name}"))


def test_a_bad_cell_of_a_pandas_frame_is_quarantined_and_named():
    table = pd.DataFrame({"lifetime": [*range(1, 30), "broken", np.nan], 3: object(), "z": 1j})
    results = railrel.analyse(table)
    assert results["quarantine"].select("source_file", "source_row").rows() == [
        ("frame", 30),
        ("frame", 31),
    ]
    assert "Warning" in repr(results)
    assert "parquet" not in " ".join(results.notes["message"])
    with pytest.raises(KeyError, match="Did you mean 'forecasts'"):
        results["forecast"]


LOG = pl.DataFrame({"lifetime": [1.0, 2.0]})


@pytest.mark.parametrize(
    ("frame", "arguments", "message"),
    [
        ("log.csv", {}, "frame: is a str"),
        (pl.DataFrame(), {}, "^frame"),
        (LOG.rename({"lifetime": "colour"}), {}, "^frame"),
        (pd.DataFrame([[1, 2]], columns=["age", "age"]), {}, "two columns named 'age'"),
        (LOG, {"confidense": 0.9}, "Did you mean 'confidence'"),
        (LOG, {"systems": []}, "not a setting of analyse"),
        (LOG, {"columns": ["lifetime"]}, "not a mapping"),
        (LOG, {"columns": {"lifetme": "lifetime"}}, "^setting columns.*Did you mean 'lifetime'"),
        (LOG, {"source": {"path": "log.csv"}}, "source.path"),
    ],
)
def test_refusals_name_what_the_caller_gave(frame, arguments, message):
    with pytest.raises(railrel.InputError, match=message):
        railrel.analyse(frame, **arguments)
