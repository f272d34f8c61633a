"""A model written to one file, as YAML or as Open-PSA XML."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from railrel.errors import InputError
from railrel.model_files.loading import XML_SUFFIXES
from railrel.model_files.open_psa import write_open_psa
from railrel.model_files.open_psa.flattening import flatten
from railrel.model_files.yaml_format.writing import write_yaml
from railrel.systems.binding import bind
from railrel.systems.model import SystemModel


def save_model(model: SystemModel, path: Path, sources: Sequence[Path] = ()) -> list[str]:
    """Write the model, and return the dependence groups that the file holds only in effect."""
    if path.exists() and any(path.samefile(source) for source in sources):
        cause = "is one of the model's own files, whose comments would be lost"
        raise InputError(str(path), cause, "Write to another file.")
    if path.suffix.lower() in (".yaml", ".yml"):
        path.write_text(write_yaml(model), encoding="utf-8")
        return []
    if path.suffix.lower() not in XML_SUFFIXES:
        raise InputError(str(path), "names no format", "End the name in .yaml or .xml.")
    flat = flatten(replace(bind(model), mission_times=model.mission_times))
    path.write_text(write_open_psa(flat), encoding="utf-8")
    kept = {group.name for group in flat.dependences}
    return [group.name for group in model.dependences if group.name not in kept]
