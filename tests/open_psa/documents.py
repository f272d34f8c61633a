"""Small Open-PSA documents, and their results by railrel and by SCRAM."""

import csv
import json
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.pipeline_runs import railrel

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")

TIME = "<system-mission-time/>"


def tag(name, /, *parts, **attributes):
    """A part that is a number stands for its <float>."""
    inner = "".join(p if isinstance(p, str) else f'<float value="{p!r}"/>' for p in parts)
    noted = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f"<{name}{noted}>{inner}</{name}>"


def uses(*names):
    return "".join(f'<event name="{name}"/>' for name in names)


def gate(name, formula, **attributes):
    return tag("define-gate", formula, name=name, **attributes)


def event(name, *expression, **attributes):
    return tag("define-basic-event", *expression, name=name, **attributes)


def parameter(name, expression, **attributes):
    return tag("define-parameter", expression, name=name, **attributes)


def save(path, *definitions):
    """One fault tree, with its first definition on line 2 and each other on the next line."""
    start, end = '<opsa-mef><define-fault-tree name="tree">', "</define-fault-tree></opsa-mef>"
    path.write_text("\n".join([start, *definitions, end]), encoding="utf-8")
    return path


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def solution(capsys, *arguments):
    capsys.readouterr()
    assert railrel("solve", *arguments, "--json") == 0, capsys.readouterr().err
    return json.loads(capsys.readouterr().out)


def probabilities(capsys, *arguments):
    """Of the top events and the sequences, by name."""
    found = solution(capsys, *arguments, "--no-cut-sets")
    return {item["name"]: item["probability"] for item in found["top_events"] + found["sequences"]}


def refusal(capsys, *arguments):
    assert railrel("solve", *arguments) == 1
    output = capsys.readouterr()
    assert not output.out
    return output.err


def scram_report(path, time=8760):
    options = ["--bdd", "--probability", "true", "--ccf", "true", "--mission-time", str(time)]
    finished = subprocess.run(["scram", *options, path], capture_output=True, timeout=120)
    assert finished.returncode == 0, finished.stderr.decode()
    return ElementTree.fromstring(finished.stdout)


def scram_probabilities(path, time):
    """Of the top events and the sequences, to the six digits that SCRAM prints."""
    report = scram_report(path, time)
    tops = [e for e in report.iter("sum-of-products") if "initiating-event" not in e.attrib]
    found = {top.get("name"): top.get("probability") for top in tops}
    found |= {sequence.get("name"): sequence.get("value") for sequence in report.iter("sequence")}
    return {name: float(value) for name, value in found.items()}
