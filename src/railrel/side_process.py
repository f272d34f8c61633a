"""A second process for the two libraries that are slowest to import.

Importing is a third of a small run, and Python does it on one core. While the command line loads
Dagster, this process loads Great Expectations and `reliability`, and then takes the calls to them.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_started: list["subprocess.Popen[bytes]"] = []
_ONE_CALL_AT_A_TIME = threading.Lock()


@contextmanager
def side_process(modules: Sequence[str]) -> Iterator[None]:
    """Calls wait for the first of the modules. The others are imported while calls are taken."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, *modules],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    _started.append(process)
    try:
        yield
    finally:
        _started.clear()
        process.kill()
        with suppress(OSError):
            process.communicate()


def call(
    function: Callable[_Arguments, _Result],
    *arguments: _Arguments.args,
    **keywords: _Arguments.kwargs,
) -> _Result:
    """In the side process if there is one. Once that has failed in any way, here."""
    with _ONE_CALL_AT_A_TIME:
        for process in _started:
            assert process.stdin and process.stdout
            try:
                pickle.dump((function, arguments, keywords), process.stdin, pickle.HIGHEST_PROTOCOL)
                process.stdin.flush()
                return pickle.load(process.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                _started.clear()
    return function(*arguments, **keywords)


def _serve(first: str, *others: str) -> None:
    """Until an error, or until the run's process closes the pipe or dies."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    gc.disable()
    import_module(first)
    gc.freeze()
    gc.enable()
    threading.Thread(target=lambda: [*map(import_module, others)], daemon=True).start()
    while True:
        request: tuple[Callable[..., Any], Any, Any] = pickle.load(sys.stdin.buffer)
        function, arguments, keywords = request
        pickle.dump(function(*arguments, **keywords), answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()


if __name__ == "__main__":
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    _serve(*sys.argv[1:])
