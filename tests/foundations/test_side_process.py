import math
import os

import polars as pl
import pytest

from railrel.contracts import load_contract
from railrel.side_process import call, side_process
from railrel.validation.expectations import find_violations


def test_calls_go_to_the_side_process_while_it_lasts():
    with side_process(["math"]):
        call(print, "What a library prints does not reach the answers.")
        side = call(os.getpid)
        assert side != os.getpid()
    assert call(os.getpid) == os.getpid()
    with pytest.raises(ProcessLookupError):
        os.kill(side, 0)


def test_an_error_is_raised_as_it_would_be_without_it():
    with side_process(["math"]):
        with pytest.raises(ValueError, match="math domain"):
            call(math.sqrt, -1)
        assert call(math.sqrt, 4) == 2


def test_one_that_cannot_start_is_done_without():
    with side_process(["no_such_library"]):
        assert call(os.getpid) == os.getpid()


def test_great_expectations_names_the_same_rows_there():
    rows = pl.DataFrame({"delay_minutes": [1.0, -1.0, math.inf, None]})
    with side_process(["great_expectations"]):
        (violation,) = find_violations(rows, load_contract("records"))
        assert call(os.getpid) != os.getpid()
    assert violation.rows.tolist() == [1, 2]
