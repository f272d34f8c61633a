"""`railrel export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from railrel.errors import InputError


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The results folder, or its project's folder.")
    ],
    file_format: Annotated[
        Literal["xlsx", "csv", "parquet"], typer.Option("--format", help="The files' format.")
    ] = "xlsx",
) -> None:
    """Write the tables of the results in DIR as files in DIR/export."""
    from railrel.warehouse.export import export_tables
    from railrel.warehouse.published import DATABASE_FILE

    for database in (folder / DATABASE_FILE, folder / "out" / DATABASE_FILE):
        if database.is_file():
            written = export_tables(database, folder / "export", file_format)
            print(
                f"Wrote {written[0]}"
                if len(written) == 1
                else f"Wrote {len(written)} files to {folder / 'export'}"
            )
            return
    raise InputError(
        str(folder), f"holds no {DATABASE_FILE}", "Give the folder that `railrel run` wrote to."
    )
