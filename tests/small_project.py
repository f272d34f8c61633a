"""A small project, and its published results."""

from datetime import datetime, timedelta

import duckdb
import numpy as np

_CHANGING_TABLES = ("runs", "parameter_history", "source_files", "run_notes")


def write_export(folder, year, rows=40, seed=None):
    random = np.random.default_rng(year if seed is None else seed)
    lines = ["failed_at,asset,subsystem,delay_minutes"]
    for hour in np.sort(random.uniform(0, 8700, rows)):
        moment = datetime(year, 1, 1) + timedelta(hours=hour)
        subsystem = random.choice(["doors", "brakes"])
        lines.append(f"{moment:%Y-%m-%d %H:%M},car {random.integers(1, 4)},{subsystem},5")
    path = folder / "exports" / f"{year}.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    return path


def write_project(folder, settings=""):
    write_export(folder, 2022)
    (folder / "project.yaml").write_text(f"name: Small\nsources: exports\n{settings}")
    return folder


def connect(folder):
    return duckdb.connect(folder / "out" / "reliability.duckdb", read_only=True)


def ask(folder, sql):
    with connect(folder) as connection:
        return connection.execute(sql).fetchall()


def published_bytes(folder):
    return [(folder / "out" / name).read_bytes() for name in ("reliability.duckdb", "report.html")]


def results(folder):
    """Every table that must not depend on when, where or after what a run took place."""
    with connect(folder) as connection:
        tables = [name for (name,) in connection.execute("show tables").fetchall()]
        return {
            table: connection.execute(f"from {table} order by all").fetchall()
            for table in tables
            if table not in _CHANGING_TABLES
        }
