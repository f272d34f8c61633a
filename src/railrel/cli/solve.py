"""`railrel solve`."""

import json
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

if TYPE_CHECKING:
    from railrel.systems.model import SystemModel


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="One model, in YAML or Open-PSA XML.")
    ],
    time: Annotated[
        float | None, Option(min=0, help="The mission time; else the model's, else 8760 hours.")
    ] = None,
    top: Annotated[
        list[str] | None, Option(metavar="NAME", help="Solve this gate in place of the top events.")
    ] = None,
    no_cut_sets: Annotated[
        bool, Option("--no-cut-sets", help="Leave out cut sets and importances.")
    ] = False,
    limit: Annotated[
        int | None, Option(min=1, help="Cut sets to list: 10, or 100 with --json. All are counted.")
    ] = None,
    importance: Annotated[
        bool, Option("--importance", help="Give importances even where a large tree makes it slow.")
    ] = False,
    curve: Annotated[
        int, Option(min=0, max=100_000, metavar="STEPS", help="Add a curve up to the mission time.")
    ] = 0,
    simulate: Annotated[
        int, Option(min=0, metavar="RUNS", help="Add a simulation of failures and repairs.")
    ] = 0,
    seed: Annotated[int, Option(min=0, help="The seed of the simulation.")] = 1,
    node_limit: Annotated[
        int | None, Option(min=1, help="The most decision-diagram nodes to use.")
    ] = None,
    write: Annotated[
        Path | None, Option(metavar="FILE", help="Write the model as .yaml or .xml; do not solve.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Solve a block diagram, fault tree or event tree, with no log."""
    if time is not None and not math.isfinite(time):
        raise typer.BadParameter(f"{time} is not a finite number.", param_hint="--time")
    from railrel.cli.solve_json import Request, solution_of
    from railrel.systems.binding import bind
    from railrel.systems.risk.model import FuzzyNumber

    model = _load(files, time, top)
    if write:
        from railrel.systems.saving import save_model

        worked_in = save_model(model, write, sources=files)
        print(f"Wrote {write}")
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


def _load(files: list[Path], time: float | None, tops: list[str] | None) -> "SystemModel":
    from railrel.systems.checks import check_names
    from railrel.systems.loading import load_model

    model = load_model(files)
    if tops:
        check_names(model, tops, "--top")
        model = replace(model, tops=tuple(dict.fromkeys(tops)))
    return model if time is None else replace(model, mission_times=(time,))
