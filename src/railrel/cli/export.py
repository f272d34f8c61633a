"""`railrel export`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from railrel.errors import InputError

if TYPE_CHECKING:
    from railrel.warehouse.export import ExportFormat


@click.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["xlsx", "csv", "parquet"]),
    default="xlsx",
    help="The files' format.",
)
def command(folder: Path, file_format: "ExportFormat") -> None:
    """Write the tables of the results as files in DIR/export.

    DIR is the results folder, or its project's folder.
    """
    from railrel.warehouse.export import export_tables
    from railrel.warehouse.files import DATABASE_FILE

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
