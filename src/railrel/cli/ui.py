"""`railrel ui`."""

import os
import runpy
import socket
import sys
import warnings
from contextlib import chdir
from pathlib import Path

import click

from railrel.errors import InputError

_LOOPBACK = "127.0.0.1"
_USUAL_PORTS = range(3000, 3020)
_WORKSPACE = """
load_from:
  - python_module:
      location_name: railrel
      module_name: railrel.pipelines.definitions
      attribute: from_environment
"""


@click.command()
@click.argument("folder", metavar="[DIR]", type=Path, default=Path())
@click.option("--out", metavar="DIR", type=Path, help="The results folder, if `run` was given one.")
@click.option("--port", type=click.IntRange(1, 65535), help="By default the first free from 3000.")
def command(folder: Path, out: Path | None, port: int | None) -> None:
    """Serve the Dagster UI on loopback.

    It also runs the sensor and the schedule. DIR is the project folder, or one log file.
    """
    from railrel.demo import DEFAULT_FOLDER
    from railrel.project.settings import PROJECT_FILE, load_project

    if folder == Path() and not Path(PROJECT_FILE).exists() and DEFAULT_FOLDER.is_dir():
        folder = DEFAULT_FOLDER
    project = load_project(folder, out)
    port = _free_port(port)
    from railrel.pipelines.home import dagster_home, open_instance

    with dagster_home(project, print) as home:
        with open_instance(home) as instance:
            # A write, so that a history which takes none is refused here and not in the daemon.
            instance.wipe_daemon_heartbeats()
        # Dagster imports from its working folder and reads a .env there, so give it one of ours.
        working = home / "location"
        working.mkdir(exist_ok=True)
        (working / "workspace.yaml").write_text(_WORKSPACE, encoding="utf-8")
        os.environ.update(
            DAGSTER_HOME=str(home),
            DAGSTER_DISABLE_TELEMETRY="1",
            RAILREL_PROJECT=str(folder.absolute()),
            RAILREL_OUT=str(project.out),
        )
        print(f"Starting the Dagster UI at http://{_LOOPBACK}:{port} (Ctrl+C stops it)", flush=True)
        with chdir(working):
            _serve(port)


def _serve(port: int) -> None:
    """In this process, as Windows cannot hand a process over to another program."""
    sys.argv = ["dagster", "dev", "--host", _LOOPBACK, "--port", str(port)]
    sys.argv += ["--log-level", "warning", "--workspace", "workspace.yaml"]
    warnings.filterwarnings("ignore", "Function `dev_command` is superseded")
    runpy.run_module("dagster", run_name="__main__")


def _free_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else _USUAL_PORTS:
        with socket.socket() as probe:
            # On Windows the option would let the probe share a port that is in use.
            if os.name != "nt":
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((_LOOPBACK, port))
            except OSError:
                continue
            return port
    raise InputError(f"port {port}", "is in use", "Choose another with --port.")
