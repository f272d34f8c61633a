"""What a step tells Dagster. A figure is shown only once it has been published."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dagster as dg

from railrel.contracts import load_contract
from railrel.errors import InputError
from railrel.operations.execution import Outcome
from railrel.operations.inputs import Inputs
from railrel.operations.refusals import Refusal
from railrel.operations.stores import Manifest, Verdict, last_manifest
from railrel.pipelines import metadata
from railrel.pipelines.names import INPUTS_ACCEPTED, Names, assets_of, first_table
from railrel.project.settings import Project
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
_INPUT_EVENT = "dagster/input_event_pointer"

_FILES = {"reliability_database": DATABASE_FILE, "report": REPORT_FILE}
_OF_THE_LOG = (INGEST, OBSERVATIONS)
"""Their tables hold no result, and their rows help to find out why a run was refused."""
_PUBLISHED = {"published": "Yes"}
_STAGED = {"published": "Not yet: the step publish has to follow"}
_AS_READ = {"published": "Only if reliability_database has been materialized since"}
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
        published = manifest if step is PUBLISH else last_manifest(PUBLISH, self.out)
        yield inputs_observed(self.names, step, outcome.input_stamp)
        yield from self._assets(step, manifest, outcome.input_stamp, published, outcome.is_reused)
        yield from self.checks(step, manifest)

    def newly_published(
        self, project: Project, published: Manifest, before: Manifest | None
    ) -> Iterator[Event]:
        """Those results again, now with their figures: the UI shows only the latest event's."""
        for name, version in published.upstream.items():
            step, manifest = STEPS[name], last_manifest(STEPS[name], self.out)
            was_published = before and before.upstream.get(name) == version
            if step in _OF_THE_LOG or was_published or not manifest or manifest.version != version:
                continue
            is_reused = manifest.run_id != self.context.run.run_id
            # If a file has changed meanwhile, the step must stay stale.
            stamp = Inputs(step, project).stamp if published.is_settled else manifest.input_stamp
            yield from self._assets(step, manifest, stamp, published, is_reused)
            if is_reused:
                yield from self.checks(step, manifest)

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

    def checks(self, step: Step, manifest: Manifest) -> Iterator[Event]:
        for verdict in (_accepted(step), *manifest.verdicts):
            key = dg.AssetCheckKey(self.names.key(verdict.table), verdict.check)
            is_planned = key in self.context.selected_asset_check_keys
            event = dg.AssetCheckResult if is_planned else dg.AssetCheckEvaluation
            yield event(**self._check_fields(verdict))

    def _last_verdicts(self, step: Step) -> list[Verdict]:
        manifest = last_manifest(step, self.out)
        known = {(c.table, c.name) for stage in stages_of(step) for c in checks_of(stage)}
        verdicts = manifest.verdicts if manifest else []
        return [_accepted(step)] * bool(manifest) + [
            verdict for verdict in verdicts if (verdict.table, verdict.check) in known
        ]

    def _assets(
        self,
        step: Step,
        manifest: Manifest,
        stamp: str,
        published: Manifest | None,
        is_reused: bool,
    ) -> Iterator[Event]:
        """With the versions that were really read, whichever Dagster instance saw them made."""
        versions = manifest.upstream | {step.name: manifest.version}
        if (
            step is not PUBLISH
            and published
            and published.upstream.get(step.name) != manifest.version
        ):
            published = None
        for asset, sources in assets_of(step).items():
            key = self.names.key(asset)
            shown = self._metadata(step, asset, manifest, published) | {"reused": is_reused}
            read = {self.names.inputs_key(step): stamp} | {
                self.names.key(each): versions[(step if each in _FILES else step_of(each)).name]
                for each in sources
            }
            tags = {f"{_INPUT_VERSION}/{k.to_user_string()}": each for k, each in read.items()}
            if key in self.context.selected_asset_keys:
                version = dg.DataVersion(manifest.version)
                yield dg.MaterializeResult(
                    asset_key=key, metadata=shown, data_version=version, tags=tags
                )
            else:
                tags |= {_DATA_VERSION: manifest.version, _CODE_VERSION: manifest.code_version}
                # An input without this counts as new.
                tags |= {f"{_INPUT_EVENT}/{each.to_user_string()}": "NULL" for each in read}
                yield dg.AssetMaterialization(key, metadata=shown, tags=tags)

    def _metadata(
        self, step: Step, asset: str, manifest: Manifest, published: Manifest | None
    ) -> dict[str, Any]:
        if asset in _FILES:
            return metadata.of_file(self.out / _FILES[asset])
        preview = manifest.previews.get(asset)
        if not load_contract(asset).is_published:
            return _INTERNAL | metadata.of_preview(preview, shows_rows=step in _OF_THE_LOG)
        if step in _OF_THE_LOG:
            return _AS_READ | metadata.of_preview(preview, shows_rows=True)
        if published is None:
            return _STAGED | metadata.of_preview(preview, shows_rows=False)
        figures = metadata.of_figures(published.figures.get(asset, {}))
        return _PUBLISHED | figures | metadata.of_preview(preview, shows_rows=True)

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
