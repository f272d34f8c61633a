"""`railrel demo`."""

from pathlib import Path

import click

from railrel.cli.run import run_project
from railrel.demo import DEFAULT_FOLDER
from railrel.wording import as_argument


@click.command()
@click.argument("folder", metavar="[DIR]", type=Path, default=DEFAULT_FOLDER)
def command(folder: Path) -> None:
    """Write an example project with simulated exports, and run it.

    DIR is its folder, by default `demo`.
    """
    from railrel.demo.folder import write_demo

    write_demo(folder)
    run_project(folder, None, {})
    print(f"\nTo see the pipeline in Dagster: railrel ui {as_argument(folder)}")
