import shutil
from pathlib import Path

import pytest

from tests.pipeline_runs import build_tables
from tests.planning.projects import rows_by
from tests.shared_data import DATA, needs_shared_data

EXAMPLE = Path(__file__).parents[2] / "examples" / "toronto-subway"


@needs_shared_data
def test_the_toronto_example_ranks_its_real_delay_causes(tmp_path):
    shutil.copy(EXAMPLE / "project.yaml", tmp_path)
    (tmp_path / "data").symlink_to(DATA / "logs" / "toronto-subway")
    run = build_tables(tmp_path, "service_ranking")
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
