"""The analysis of every group, under the project's settings."""

from collections.abc import Callable
from functools import partial
from typing import Any

import polars as pl

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.families import family_named, names_where
from railrel.notation.labels import find_label
from railrel.project.analysis import GroupAnalysis
from railrel.stats.analysis import Analysis, Options, Override, analyse
from railrel.steps.fits.group_tables import load_group_rows
from railrel.steps.fits.histories import load_histories
from railrel.steps.stage import Run


def load_analysis(run: Run) -> Analysis:
    """Call by `run.once`. Group i is `groups.group_id` i."""
    overrides = overrides_of(run)
    histories = run.once(load_histories)
    run.progress(f"Testing and fitting {histories.group_count:,} groups")
    return analyse(histories, options_of(run), overrides, run.parallel_map)


def options_of(run: Run) -> Options:
    settings = run.project.settings
    return Options(
        settings.confidence, settings.analysis.significance, settings.analysis.minimum_failures
    )


def overrides_of(run: Run) -> dict[int, Override]:
    """By group_id."""
    overrides: dict[int, Override] = {}
    for position, entry in enumerate(run.project.settings.analysis.groups):
        place = partial(run.project.place, "analysis", "groups", position)
        group = None
        with run.unless_yet_to_come("An entry under `analysis`"):
            group = _find_group(run.once(load_group_rows), entry, place)
        if group is None:
            continue
        if group["group_id"] in overrides:
            raise InputError(place(), "names a group for the second time", "Merge the two entries.")
        if entry.model and not group["is_repairable"] and family_named(entry.model).is_process:
            raise InputError(
                place("model"),
                f"{entry.model} is a model of repairable assets, and this group is a life table",
                valid_choices(entry.model, names_where(is_process=False)),
            )
        overrides[group["group_id"]] = Override(entry.model, entry.prior_mtbf, entry.prior_weight)
    return overrides


def _find_group(
    groups: pl.DataFrame, entry: GroupAnalysis, place: Callable[..., str]
) -> dict[str, Any]:
    for column, given in (("subsystem", entry.subsystem), ("component", entry.component)):
        if given is None:
            groups = groups.filter(pl.col(column).is_null())
            continue
        names = groups[column].drop_nulls().unique(maintain_order=True).to_list()
        name = given if given in names else find_label(given, names)
        if name is None:
            cause = f"the log has no {column} '{given}'"
            raise NotInLogError(place(column), cause, valid_choices(given, names))
        groups = groups.filter(pl.col(column) == name)
    return groups.row(0, named=True)
