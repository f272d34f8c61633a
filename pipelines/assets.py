"""Each step as one multi-asset, with its tables as assets and its checks as asset checks."""

import warnings
from collections.abc import Iterator
from datetime import timedelta

import dagster as dg

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.operations.inputs import Inputs, code_version
from railrel.operations.publishing import publish_results
from railrel.pipelines import metadata
from railrel.pipelines.events import Event
from railrel.pipelines.names import INPUTS_ACCEPTED, Names, assets_of, first_table
from railrel.pipelines.running import execute_step
from railrel.steps.catalogue import PUBLISH, STEPS, Step
from railrel.steps.runner import checks_of, stages_of
from railrel.warehouse.files import DATABASE_FILE, REPORT_FILE

_FILES = {
    "reliability_database": f"{DATABASE_FILE}, replaced in one step once every blocking check has "
    "passed. Let your own assets depend on this one.",
    "report": f"{REPORT_FILE}: the results as one page that works offline.",
}


def step_assets(step: Step, names: Names, stale_after: timedelta) -> dg.AssetsDefinition:
    freshness = dg.FreshnessPolicy.time_window(max(stale_after, timedelta(minutes=1)))
    specs = [
        spec.replace_attributes(
            deps=[*map(names.key, assets_of(step)[spec.key.path[-1]]), names.inputs_key(step)],
            code_version=code_version(step),
            freshness_policy=freshness,
        )
        for spec in (*_table_specs(step, names), *_file_specs(step, names))
    ]

    @dg.multi_asset(
        name=f"{names.name}_{step.name}",
        description=step.description,
        specs=specs,
        check_specs=_check_specs(step, names),
        required_resource_keys={names.resource},
        # So that any selection can be asked for. The step still builds and reports all its tables.
        can_subset=True,
    )
    def assets(context: dg.AssetExecutionContext) -> Iterator[Event]:
        yield from execute_step(context, step, names)

    return assets


def input_assets(names: Names) -> dg.AssetsDefinition:
    """What each step reads from outside. A new data version here shows the step as stale."""

    def spec(step: Step) -> dg.AssetSpec:
        keys = "every key" if step is PUBLISH else ", ".join(f"`{key}`" for key in step.settings)
        return dg.AssetSpec(
            names.inputs_key(step),
            description=f"What the step {step.name} reads of project.yaml, with the files that "
            f"are named there: {keys}.",
            group_name="inputs",
        )

    def observe(context: dg.AssetExecutionContext) -> Iterator[dg.ObserveResult]:
        try:
            project = getattr(context.resources, names.resource).load()
        except InputError as error:
            raise dg.Failure(str(error), allow_retries=False) from None
        for step in STEPS.values():
            if (key := names.inputs_key(step)) in context.selected_asset_keys:
                version = dg.DataVersion(Inputs(step, project).stamp)
                yield dg.ObserveResult(asset_key=key, data_version=version)

    with warnings.catch_warnings(action="ignore", category=dg.BetaWarning):
        return dg.multi_observable_source_asset(
            name=f"{names.name}_inputs",
            specs=[*map(spec, STEPS.values())],
            required_resource_keys={names.resource},
            can_subset=True,
        )(observe)


def _table_specs(step: Step, names: Names) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            names.key(table),
            description=load_contract(table).comment,
            group_name=stage.group,
            kinds={"parquet" if load_contract(table).kind == "cache" else "duckdb"},
            tags={"railrel/step": step.name},
            metadata=metadata.of_contract(load_contract(table))
            | metadata.of_code(stage.build, table),
        )
        for stage in stages_of(step)
        for table in stage.tables
    ]


def _file_specs(step: Step, names: Names) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            names.key(asset),
            description=description,
            group_name="published",
            kinds={"duckdb"} if asset == "reliability_database" else None,
            tags={"railrel/step": step.name},
            metadata=metadata.of_code(publish_results),
        )
        for asset, description in _FILES.items()
        if step is PUBLISH
    ]


def _check_specs(step: Step, names: Names) -> list[dg.AssetCheckSpec]:
    accepted = dg.AssetCheckSpec(
        INPUTS_ACCEPTED,
        asset=names.key(first_table(step)),
        description=f"The step {step.name} can use the files and settings that it is given.",
        blocking=True,
    )
    return [accepted] + [
        dg.AssetCheckSpec(
            check.name,
            asset=names.key(check.table),
            description=check.description,
            blocking=check.is_blocking,
        )
        for stage in stages_of(step)
        for check in checks_of(stage)
    ]
