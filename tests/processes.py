"""The command line in real processes, forked from a server that has done the slow imports once."""

import multiprocessing
import os
import resource
import signal
import sys
import time
from pathlib import Path
from uuid import uuid4

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(
    ["dagster", "great_expectations", "reliability.Fitters", "tests.processes"]
)
PATIENCE_SECONDS = 240


class Command:
    """`railrel ARGUMENTS`, started at once. `prepare` is called first, in the new process."""

    def __init__(self, scratch, *arguments, prepare=None):
        self._log = Path(scratch) / f"{uuid4()}.log"
        self._log.touch()
        self.process = _CONTEXT.Process(
            target=_main, args=([str(argument) for argument in arguments], self._log, prepare)
        )
        self.process.start()

    @property
    def output(self):
        return self._log.read_text()

    def wait(self):
        self.process.join(PATIENCE_SECONDS)
        if self.process.is_alive():
            self.process.kill()
            raise TimeoutError(self.output)
        return self.process.exitcode


def _main(arguments, log, prepare):
    from railrel.cli.main import main

    with log.open("a") as file:
        os.dup2(file.fileno(), sys.stdout.fileno())
        os.dup2(file.fileno(), sys.stderr.fileno())
    if prepare:
        prepare()
    main(arguments)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return result


def die_on(event, path_ending, signal_number=signal.SIGKILL):
    """Signal this process as Python is about to open or rename a path with this ending."""

    def watch(name, arguments):
        if name == event and str(arguments[0]).endswith(path_ending):
            os.kill(os.getpid(), signal_number)

    sys.addaudithook(watch)


def pause_on(event, path_ending, flag):
    """The first time at that point, make the file `flag` and wait until it is removed."""
    flags = [flag]

    def watch(name, arguments):
        if name == event and str(arguments[0]).endswith(path_ending) and flags:
            flags.pop().touch()
            wait_until(lambda: not flag.exists())

    sys.addaudithook(watch)


def limit_file_size(size):
    """Writes beyond `size` bytes fail, as they do on a full disk."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def die_during_run(out, run_id):
    """A process starts the work of this run, and is killed."""
    process = _CONTEXT.Process(target=_start_and_die, args=(out, run_id))
    process.start()
    process.join(PATIENCE_SECONDS)


def _start_and_die(out, run_id):
    from railrel.operations.liveness import showing_life

    with showing_life(out, run_id):
        os.kill(os.getpid(), signal.SIGKILL)
