import pytest

from tests.planning.projects import rows_by
from tests.shared_data import needs_shared_data
from tests.toronto import toronto_run


@needs_shared_data
def test_the_toronto_example_ranks_its_real_delay_causes(tmp_path_factory):
    run = toronto_run(tmp_path_factory)
    causes = rows_by(run, "cause", "from service_ranking where level = 'cause' order by delay_rank")
    # Failures and minutes of delay, counted from the exports apart from railrel.
    counted = {
        "EUDO": (1555, 7978),
        "PUTR": (342, 3883),
        "EUBK": (785, 2993),
        "PUSTC": (386, 1620),
        "PUSAC": (288, 1329),
    }
    assert next(iter(causes)) == "EUDO"
    assert [
        (code, (row["failures"], row["delay_minutes"]))
        for code, row in causes.items()
        if code in counted
    ] == list(counted.items())
    total = run.warehouse.value("select sum(delay_minutes) from failures")
    assert causes["EUDO"]["delay_share"] == pytest.approx(7978 / total)
    assert causes["EUDO"]["frequency_cluster"] == "frequent"
    expected = "select sum(expected_delay_minutes_per_year) from service_reliability"
    last_year = "select sum(delay_minutes) from failures where failed_at >= '2024-08-01'"
    assert run.warehouse.value(f"{expected} where component is null") == pytest.approx(
        run.warehouse.value(last_year), rel=0.2
    )
