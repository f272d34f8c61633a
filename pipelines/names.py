"""What a project's assets, checks and definitions are called, and what each asset is made from."""

from dataclasses import dataclass
from functools import cache

import dagster as dg

from railrel.steps.catalogue import PUBLISH, Step
from railrel.steps.runner import all_stages, stages_of

INPUTS_ACCEPTED = "inputs_accepted"
"""The check that fails when a step refuses a file or a setting."""


@dataclass(frozen=True)
class Names:
    prefix: str | None = None

    @property
    def name(self) -> str:
        return self.prefix or "railrel"

    @property
    def job(self) -> str:
        return f"{self.name}_pipeline"

    @property
    def resource(self) -> str:
        return f"{self.name}_project"

    def key(self, asset: str) -> dg.AssetKey:
        return dg.AssetKey([self.prefix, asset] if self.prefix else asset)

    def inputs_key(self, step: Step) -> dg.AssetKey:
        return self.key(f"{step.name}_inputs")


@cache
def assets_of(step: Step) -> dict[str, tuple[str, ...]]:
    """Each asset with those that it is made from, upstream first."""
    assets = {table: used for stage in stages_of(step) for table, used in stage.tables.items()}
    if step is PUBLISH:
        sources = {table: used for stage in all_stages() for table, used in stage.tables.items()}
        assets["reliability_database"] = tuple(sorted(set(sources).difference(*sources.values())))
        assets["report"] = ("reliability_database",)
    return assets


def first_table(step: Step) -> str:
    """The one that carries the step's check `inputs_accepted`."""
    return {"fits": "reliability_parameters", "systems": "systems", "publish": "runs"}.get(
        step.name, next(iter(assets_of(step)))
    )
