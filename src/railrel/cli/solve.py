"""`railrel solve`."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click import FloatRange, IntRange, option

if TYPE_CHECKING:
    from railrel.systems.model import SystemModel


@click.command()
@click.argument("files", metavar="FILE...", type=Path, nargs=-1, required=True)
@option("--time", type=FloatRange(0), help="The mission time; else the model's, else 8760 hours.")
@option("--top", metavar="NAME", multiple=True, help="Solve this gate in place of the top events.")
@option("--no-cut-sets", is_flag=True, help="Leave out cut sets and importances.")
@option("--limit", type=IntRange(1), help="Cut sets to list: 10, or 100 with --json.")
@option("--importance", is_flag=True, help="Give importances even where the tree makes it slow.")
@option(
    "--curve",
    metavar="STEPS",
    type=IntRange(0, 100_000),
    default=0,
    help="Add a curve up to the mission time.",
)
@option(
    "--simulate",
    metavar="RUNS",
    type=IntRange(0),
    default=0,
    help="Add a simulation of failures and repairs.",
)
@option("--seed", type=IntRange(0), default=1, help="The seed of the simulation.")
@option("--node-limit", type=IntRange(1), help="The most decision-diagram nodes to use.")
@option(
    "--write", metavar="FILE", type=Path, help="Write the model as .yaml or .xml; do not solve."
)
@option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(
    files: tuple[Path, ...],
    time: float | None,
    top: tuple[str, ...],
    no_cut_sets: bool,
    limit: int | None,
    importance: bool,
    curve: int,
    simulate: int,
    seed: int,
    node_limit: int | None,
    write: Path | None,
    as_json: bool,
) -> None:
    """Solve a block diagram, fault tree or event tree, with no log.

    The FILEs hold one model, in YAML or Open-PSA XML.
    """
    if time is not None and not math.isfinite(time):
        raise click.BadParameter(f"{time} is not a finite number.", param_hint="--time")
    from railrel.cli.solve_json import Request, solution_of
    from railrel.systems.binding import bind
    from railrel.systems.event_trees.model import FuzzyNumber

    files = tuple(match for file in files for match in _matches(file))
    model = _load(files, time, top)
    if write:
        from railrel.model_files.saving import save_model

        worked_in = save_model(model, write, sources=files)
        print(f"Wrote {write}")
        for message in (*(f"Warning: {text}" for text in model.warnings), *model.notes):
            print(message)
        for name in worked_in:
            print(f"Open-PSA has no group like '{name}': its effect is worked into the events.")
        return
    model = bind(model)
    limit = limit or (100 if as_json else 10)
    request = Request(not no_cut_sets, limit, importance, curve, simulate, seed, node_limit)
    solution = solution_of(model, request)
    risk = None
    if model.risk.event_trees or any(isinstance(e.law, FuzzyNumber) for e in model.events.values()):
        from railrel.cli import solve_risk

        risk = solve_risk.solve(model, model.mission_times[0], not no_cut_sets, node_limit)
    if as_json:
        if risk:
            solve_risk.extend_json(solution, risk)
        print(json.dumps(solution, indent=2, allow_nan=False))
        return
    from railrel.cli.solve_text import print_solution

    print_solution(solution, limit)
    if risk:
        solve_risk.print_text(risk)


def _matches(file: Path) -> list[Path]:
    """The shells of Windows leave *.xml to the program."""
    return (
        [file]
        if file.exists()
        else sorted(file.parent.glob(file.name.replace("**", "*"))) or [file]
    )


def _load(files: tuple[Path, ...], time: float | None, tops: tuple[str, ...]) -> "SystemModel":
    from railrel.model_files.loading import load_model
    from railrel.systems.checks import check_names

    model = load_model(files)
    if tops:
        check_names(model, tops, "--top")
        model = replace(model, tops=tuple(dict.fromkeys(tops)))
    return model if time is None else replace(model, mission_times=(time,))
