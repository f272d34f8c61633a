"""The quick sort of failures against NumPy's plain one."""

import numpy as np
import pytest

from railrel.stats.sorting import sort_failures


@pytest.mark.parametrize("rows", [0, 1, 5_000])
@pytest.mark.parametrize("first_window", [0, 2**47])
@pytest.mark.parametrize("oldest", [0, 1e300])
def test_failures_are_sorted_by_window_and_age(rows, first_window, oldest):
    """Large window ids and one great age leave the key few bits for the other ages."""
    random = np.random.default_rng(rows)
    window = first_window + random.integers(40, size=rows)
    age = random.random(rows).round(3) * 10.0 ** random.integers(-9, 9, size=rows)
    age[:1] = oldest
    order = np.lexsort((age, window))
    np.testing.assert_equal(sort_failures(window, age), (window[order], age[order]))
