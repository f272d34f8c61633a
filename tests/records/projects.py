"""Small projects written to a folder and run as far as the exposure."""

from dataclasses import replace
from textwrap import dedent

import numpy as np
import pytest
import yaml

from railrel.errors import InputError
from railrel.stats.batches import take_groups
from railrel.steps.fits.histories import load_histories
from railrel.steps.runner import evaluate_checks, stages_for
from tests.pipeline_runs import new_run


def write_project(folder, files, settings):
    """The files whose name starts with `log` are the sources, unless the settings name some."""
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        content = text if isinstance(text, bytes) else dedent(text).lstrip().encode()
        (folder / name).write_bytes(content)
    sources = [{"path": [name for name in files if name.startswith("log")]}]
    (folder / "project.yaml").write_text(yaml.safe_dump({"sources": sources, **settings}))
    return folder


def run_project(folder, files, /, **settings):
    """With every check but the contracts, which the tests of the real logs cover."""
    files = {"log.csv": files} if isinstance(files, str) else files
    run = new_run(write_project(folder, files, settings))
    for stage in stages_for(["groups"]):
        stage.build(run)
        list(evaluate_checks(replace(stage, tables={}), run))
    return run


def refusal(folder, files, /, **settings):
    with pytest.raises(InputError) as refused:
        run_project(folder, files, **settings)
    return str(refused.value)


def rows(run, sql):
    return run.warehouse.query(sql).rows()


def all_histories(run):
    """Every group's windows written out."""
    histories = load_histories(run)
    return take_groups(histories, np.arange(histories.group_count))


def outcomes(run):
    return dict(rows(run, "select reason, sum(row_count)::int from row_outcomes group by reason"))


def group_totals(run):
    """Failures and exposure of each group, keyed `subsystem` or `subsystem/component`."""
    totals = rows(
        run, "select concat_ws('/', subsystem, component), failures, exposure from groups"
    )
    return {name: (failures, round(exposure, 6)) for name, failures, exposure in totals}


def note(run, topic):
    """The messages on a topic as one text; empty if there are none."""
    return " ".join(each["message"] for each in run.notes if each["topic"] == topic)
