"""Projects around a simulated log."""

from datetime import datetime, timedelta

import numpy as np

from benchmarks.beta_from_log import simulate

START = datetime(2018, 1, 1)


def log_rows(scene, beta, labels, seed=1):
    """CSV lines of failed_at and, for each member, its `labels`: subsystem, component, asset."""
    log = simulate(scene, beta, np.random.default_rng(seed))
    form = "%Y-%m-%d" if scene.has_dates_only else "%Y-%m-%d %H:%M"
    return [
        f"{START + timedelta(hours=hour):{form}},{labels[member]}"
        for member, hour in zip(log.failure_member, log.failure_hour, strict=True)
    ]


def write_project(folder, rows, settings, model=None):
    header = "failed_at,subsystem,component,asset"
    (folder / "log.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    if model:
        (folder / "model.yaml").write_text(model, encoding="utf-8")
        settings += "\nsystems: [model.yaml]"
    (folder / "project.yaml").write_text(f"sources: [log.csv]\n{settings}", encoding="utf-8")
    return folder


def messages(run, topic):
    return " ".join(note["message"] for note in run.notes if note["topic"] == topic)
