"""Every table as an asset, and every contract and check as an asset check.

They are one multi-asset, which runs as one step, because a run publishes all of its results or
none: no table can be refreshed alone, and under any executor there is one DuckDB writer.
"""

from collections.abc import Callable, Iterator
from typing import Any

import dagster as dg

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.operations.publishing import prepare_to_publish, publish_results
from railrel.operations.workspace import open_run
from railrel.pipelines import metadata
from railrel.steps.runner import all_stages, checks_of, evaluate_checks
from railrel.steps.stage import Run
from railrel.warehouse.published import DATABASE_FILE, REPORT_FILE

_Event = dg.MaterializeResult[Any] | dg.AssetCheckResult


def pipeline_assets(
    name: str, prefix: list[str], progress: Callable[[str], None] | None
) -> dg.AssetsDefinition:
    @dg.multi_asset(
        name=name,
        specs=[*_table_specs(prefix), *_published_specs(prefix)],
        check_specs=_check_specs(prefix),
        required_resource_keys={f"{name}_project"},
    )
    def pipeline(context: dg.AssetExecutionContext) -> Iterator[_Event]:
        try:
            project = getattr(context.resources, f"{name}_project").load()
            with open_run(project, context.run.run_id, progress or context.log.info) as run:
                yield from _materialize(run, prefix)
        except InputError as error:
            raise dg.Failure(str(error), allow_retries=False) from error

    return pipeline


def _materialize(run: Run, prefix: list[str]) -> Iterator[_Event]:
    prepare_to_publish(run)
    for stage in all_stages():
        run.progress(f"Building {', '.join(stage.tables)}")
        stage.build(run)
        for table in stage.tables:
            yield dg.MaterializeResult(
                asset_key=[*prefix, table], metadata=metadata.of_table(run.warehouse, table)
            )
        for check, finding in evaluate_checks(stage, run):
            yield dg.AssetCheckResult(
                asset_key=[*prefix, check.table],
                check_name=check.name,
                passed=finding.passed,
                severity=dg.AssetCheckSeverity["ERROR" if check.is_blocking else "WARN"],
                description=metadata.as_text(str(finding)),
                metadata=metadata.of_finding(finding),
            )
    run.progress("Writing the report")
    publish_results(run)
    for key, file in (("reliability_database", DATABASE_FILE), ("report", REPORT_FILE)):
        yield dg.MaterializeResult(
            asset_key=[*prefix, key], metadata=metadata.of_file(run.project.out / file)
        )


def _table_specs(prefix: list[str]) -> list[dg.AssetSpec]:
    return [
        dg.AssetSpec(
            [*prefix, table],
            deps=[dg.AssetKey([*prefix, source]) for source in sources],
            description=load_contract(table).comment,
            group_name=stage.group,
            kinds={"parquet" if load_contract(table).kind == "cache" else "duckdb"},
            metadata=metadata.of_contract(load_contract(table)),
        )
        for stage in all_stages()
        for table, sources in stage.tables.items()
    ]


def _published_specs(prefix: list[str]) -> list[dg.AssetSpec]:
    sources = {table: used for stage in all_stages() for table, used in stage.tables.items()}
    last_tables = sorted(set(sources).difference(*sources.values()))
    database = dg.AssetSpec(
        [*prefix, "reliability_database"],
        deps=[dg.AssetKey([*prefix, table]) for table in last_tables],
        description=f"{DATABASE_FILE}, replaced in one step once every blocking check has passed. "
        "Let your own assets depend on this one.",
        group_name="published",
        kinds={"duckdb"},
    )
    report = dg.AssetSpec(
        [*prefix, "report"],
        deps=[database],
        description=f"{REPORT_FILE}: the results as one page that works offline.",
        group_name="published",
    )
    return [database, report]


def _check_specs(prefix: list[str]) -> list[dg.AssetCheckSpec]:
    return [
        dg.AssetCheckSpec(
            check.name,
            asset=dg.AssetKey([*prefix, check.table]),
            description=check.description,
            blocking=check.is_blocking,
        )
        for stage in all_stages()
        for check in checks_of(stage)
    ]
