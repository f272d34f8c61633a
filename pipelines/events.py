"""What a step tells Dagster. A figure is shown only once it has been published."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dagster as dg

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.operations.execution import Outcome
from railrel.operations.refusals import Refusal
from railrel.operations.stores import Manifest, Verdict, last_manifest
from railrel.pipelines import metadata
from railrel.pipelines.names import INPUTS_ACCEPTED, Names, assets_of, first_table
from railrel.steps.catalogue import INGEST, OBSERVATIONS, PUBLISH, STEPS, Step
from railrel.steps.runner import checks_of, stages_of, step_of
from railrel.warehouse.files import DATABASE_FILE, REPORT_FILE

Event = (
    dg.MaterializeResult[Any]
    | dg.AssetMaterialization
    | dg.AssetObservation
    | dg.AssetCheckResult
    | dg.AssetCheckEvaluation
)

# Dagster works out what is stale from these tags, and has no public names for them.
_DATA_VERSION = "dagster/data_version"
_CODE_VERSION = "dagster/code_version"
_INPUT_VERSION = "dagster/input_data_version"

_FILES = {"reliability_database": DATABASE_FILE, "report": REPORT_FILE}
_PUBLISHED = {"published": "Yes"}
_STAGED = {"published": "Not yet: the step publish has to follow"}
_INTERNAL = {"published": "Never: only later steps read it"}


def inputs_observed(names: Names, step: Step, stamp: str) -> dg.AssetObservation:
    return dg.AssetObservation(names.inputs_key(step), tags={_DATA_VERSION: stamp})


@dataclass(frozen=True)
class Reporter:
    context: dg.AssetExecutionContext
    names: Names
    out: Path

    def outcome(self, outcome: Outcome) -> Iterator[Event]:
        step, manifest = outcome.step, outcome.manifest
        published = last_manifest(PUBLISH, self.out)
        is_published = step is PUBLISH or bool(
            published and published.upstream.get(step.name) == manifest.version
        )
        yield inputs_observed(self.names, step, outcome.input_stamp)
        for asset in assets_of(step):
            shown = self._metadata(step, asset, manifest, is_published)
            yield self._materialized(outcome, asset, shown | {"reused": outcome.is_reused})
        yield from self._checks([_accepted(step), *manifest.verdicts])
        if step is PUBLISH:
            yield from self._now_published(manifest)

    def refusal(self, step: Step, error: InputError) -> Iterator[Event]:
        """One check fails. Those that this run planned and cannot make keep their last verdicts.

        They still hold for the stored tables, and Dagster would show each as "Execution failed".
        """
        failed = error.verdict if isinstance(error, Refusal) else None
        failed = (failed or _accepted(step)).model_copy(
            update={
                "passed": False,
                "message": f"{error.place}: {error.cause}",
                "remedy": error.remedy,
            }
        )
        if self.context.selected_asset_check_keys:
            standing = [
                verdict
                for later in _with_downstream(step)
                for verdict in self._last_verdicts(later)
                if (verdict.table, verdict.check) != (failed.table, failed.check)
            ]
            yield from map(self._evaluation, standing)
        yield self._evaluation(failed)

    def stored_checks(self, step: Step) -> Iterator[Event]:
        """Checks asked for without their assets. The tables are as they were when last checked."""
        for event in self._checks(self._last_verdicts(step)):
            if isinstance(event, dg.AssetCheckResult):
                yield event

    def _last_verdicts(self, step: Step) -> list[Verdict]:
        manifest = last_manifest(step, self.out)
        known = {(c.table, c.name) for stage in stages_of(step) for c in checks_of(stage)}
        verdicts = manifest.verdicts if manifest else []
        return [_accepted(step)] * bool(manifest) + [
            verdict for verdict in verdicts if (verdict.table, verdict.check) in known
        ]

    def _metadata(
        self, step: Step, asset: str, manifest: Manifest, is_published: bool
    ) -> dict[str, Any]:
        if asset in _FILES:
            return metadata.of_file(self.out / _FILES[asset])
        is_internal = not load_contract(asset).is_published
        status = _INTERNAL if is_internal else _PUBLISHED if is_published else _STAGED
        # The log as it was read is no result, and helps to find out why a run is refused.
        shows_rows = step in (INGEST, OBSERVATIONS) or (is_published and not is_internal)
        return status | metadata.of_preview(manifest.previews.get(asset), shows_rows)

    def _materialized(self, outcome: Outcome, asset: str, shown: dict[str, Any]) -> Event:
        """With the versions that were really read, whichever Dagster instance saw them made."""
        step, manifest, key = outcome.step, outcome.manifest, self.names.key(asset)
        versions = manifest.upstream | {step.name: manifest.version}
        read = {self.names.inputs_key(step): outcome.input_stamp} | {
            self.names.key(source): versions[(step if source in _FILES else step_of(source)).name]
            for source in assets_of(step)[asset]
        }
        tags = {f"{_INPUT_VERSION}/{key.to_user_string()}": each for key, each in read.items()}
        if key in self.context.selected_asset_keys:
            version = dg.DataVersion(manifest.version)
            return dg.MaterializeResult(
                asset_key=key, metadata=shown, data_version=version, tags=tags
            )
        tags |= {_DATA_VERSION: manifest.version, _CODE_VERSION: manifest.code_version}
        return dg.AssetMaterialization(key, metadata=shown, tags=tags)

    def _now_published(self, published: Manifest) -> Iterator[Event]:
        for name, version in published.upstream.items():
            manifest = last_manifest(STEPS[name], self.out)
            if manifest is None or manifest.version != version:
                continue
            for table in assets_of(STEPS[name]):
                if load_contract(table).is_published:
                    shown = self._metadata(STEPS[name], table, manifest, is_published=True)
                    shown |= metadata.of_figures(published.figures.get(table, {}))
                    yield dg.AssetObservation(self.names.key(table), metadata=shown)

    def _checks(self, verdicts: Iterable[Verdict]) -> Iterator[Event]:
        for verdict in verdicts:
            key = dg.AssetCheckKey(self.names.key(verdict.table), verdict.check)
            is_planned = key in self.context.selected_asset_check_keys
            yield (dg.AssetCheckResult if is_planned else dg.AssetCheckEvaluation)(
                **self._check_fields(verdict)
            )

    def _evaluation(self, verdict: Verdict) -> dg.AssetCheckEvaluation:
        return dg.AssetCheckEvaluation(**self._check_fields(verdict))

    def _check_fields(self, verdict: Verdict) -> dict[str, Any]:
        # Further lines list rows, which the metadata shows as a table.
        remedy = " ".join(verdict.remedy.splitlines()[:2]) if verdict.rows else verdict.remedy
        return {
            "asset_key": self.names.key(verdict.table),
            "check_name": verdict.check,
            "passed": verdict.passed,
            "severity": dg.AssetCheckSeverity["ERROR" if verdict.is_blocking else "WARN"],
            "description": metadata.as_text(f"{verdict.message.rstrip('.')}. {remedy}"),
            "metadata": metadata.of_verdict(verdict),
        }


def _accepted(step: Step) -> Verdict:
    return Verdict(
        table=first_table(step),
        check=INPUTS_ACCEPTED,
        passed=True,
        is_blocking=True,
        message="No file or setting is refused.",
    )


def _with_downstream(step: Step) -> list[Step]:
    found = {step.name: step}
    for later in STEPS.values():
        if not found.keys().isdisjoint(later.upstream):
            found[later.name] = later
    return list(found.values())
