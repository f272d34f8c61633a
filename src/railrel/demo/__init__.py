"""The example project: a simulated double-track line, exported as untidily as a real one."""

from pathlib import Path

DEFAULT_FOLDER = Path("demo")
