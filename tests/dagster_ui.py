"""`railrel ui` as a real process, and questions to its GraphQL endpoint on loopback."""

import json
import os
import signal
import socket
import subprocess
from contextlib import contextmanager, suppress
from urllib.request import ProxyHandler, Request, build_opener

from tests.processes import wait_until

_ASSETS = "{assetNodes {assetKey {path} groupName description}}"


@contextmanager
def serving(command, folder, log):
    """The UI's address, once it has loaded the project. `command` starts railrel."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address = f"http://127.0.0.1:{port}"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, "ui", folder, "--port", str(port)],
            cwd=log.parent,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )

    def has_loaded():
        assert process.poll() is None, log.read_text()
        with suppress(OSError):
            return assets(address)

    try:
        wait_until(has_loaded)
        yield address
    finally:
        process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(20)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def graphql(address, query):
    body = json.dumps({"query": query}).encode()
    request = Request(f"{address}/graphql", body, {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as answer:
        return json.load(answer)["data"]


def assets(address):
    return {node["assetKey"]["path"][-1]: node for node in graphql(address, _ASSETS)["assetNodes"]}


def stale_groups(address):
    nodes = graphql(address, "{assetNodes {groupName staleStatus}}")["assetNodes"]
    return {node["groupName"] for node in nodes if node["staleStatus"] != "FRESH"}


def run_statuses(address):
    runs = graphql(address, "{runsOrError {... on Runs {results {status}}}}")
    return [run["status"] for run in runs["runsOrError"]["results"]]
