"""`railrel init`."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from railrel.cli.terminal import print_paragraph
from railrel.errors import InputError
from railrel.wording import as_argument, counted, some_of

if TYPE_CHECKING:
    from railrel.proposal.settings import Proposal


@click.command()
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
def command(folder: Path, files: tuple[str, ...]) -> None:
    """Write a commented project.yaml, proposed from the exports.

    DIR is the new project's folder. Each FILE is an export, a folder or a glob, oldest first.
    """
    from railrel.project.settings import PROJECT_FILE
    from railrel.proposal.settings import propose
    from railrel.proposal.text import project_text
    from railrel.proposal.trial import trial_run

    target = folder / PROJECT_FILE
    if folder.is_file():
        raise InputError(str(folder), "is a file", "Give the project's folder first, then exports.")
    if target.exists():
        raise InputError(str(target), "already exists", "Edit it, remove it, or give another DIR.")
    is_new = not folder.exists()
    # It must exist for paths such as ../exports to lead anywhere.
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            proposal = propose(folder.absolute(), files, Path(scratch))
            trial_run(proposal, folder.absolute(), Path(scratch))
    except InputError:
        if is_new:
            folder.rmdir()
        raise
    target.write_text(project_text(folder.resolve().name, proposal), encoding="utf-8")
    _show(proposal)
    print(f"\nWrote {target}. Look it over, then: railrel run {as_argument(folder)}")


def _show(proposal: "Proposal") -> None:
    from railrel.proposal.text import not_found

    for source in proposal.sources:
        print_paragraph(
            f"{some_of(source.paths, 3)}: {source.layout}, {counted(source.rows, 'row')}"
        )
        guesses = {role: " or ".join(filter(None, names)) for role, names in source.columns.items()}
        for key, value in (guesses | source.settings).items():
            print_paragraph(f"guessed    {key}: {value}", "  ", " " * 11)
        for remark in not_found(source):
            print_paragraph(f"found      {remark}", "  ", " " * 11)
        for check in source.checks:
            print_paragraph(f"CHECK      {check}", "  ", " " * 11)
    for name, error in proposal.left_out.items():
        print_paragraph(f"{name}: not read as a log: {error.cause}")
    if proposal.bad_rows:
        rules = ", ".join(f"{rows:,} {rule}" for rule, rows in proposal.bad_rows.most_common())
        print_paragraph(f"Rows that cannot be used: {rules}")
    for needed in proposal.needed_settings:
        print_paragraph(f"CHECK {needed.reason}")
    if proposal.refusal:
        print_paragraph(f"CHECK a run will stop at {proposal.refusal}")
