"""`railrel demo`."""

from pathlib import Path
from typing import Annotated

import typer

from railrel.cli.run import run_project

DEFAULT_FOLDER = Path("demo")


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Where to write the project.")
    ] = DEFAULT_FOLDER,
) -> None:
    """Write an example project with simulated exports to DIR, and run it."""
    from railrel.demo.folder import write_demo

    write_demo(folder)
    run_project(folder, None, {})
    print(f"\nTo see the pipeline in Dagster: railrel ui {folder}")
