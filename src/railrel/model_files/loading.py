"""A checked model from its files, in YAML, Open-PSA XML or both.

Each format's reader is imported only if it is needed, as `railrel solve` must start fast.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from railrel.errors import InputError
from railrel.systems.checks import check_model
from railrel.systems.model import SystemModel

YAML_SUFFIXES = (".yaml", ".yml", ".json")
XML_SUFFIXES = (".xml", ".opsa")


def load_model(paths: Sequence[Path]) -> SystemModel:
    for path in paths:
        if path.suffix.lower() not in (*YAML_SUFFIXES, *XML_SUFFIXES) or path.is_dir():
            cause = "is not a model file" if path.exists() else "does not exist"
            raise InputError(str(path), cause, "Give .yaml files or Open-PSA .xml files.")
    paths = list({path.resolve(): path for path in paths}.values())
    yaml_paths = [path for path in paths if path.suffix.lower() in YAML_SUFFIXES]
    xml_paths = [path for path in paths if path.suffix.lower() in XML_SUFFIXES]
    parts = []
    if yaml_paths:
        from railrel.model_files.yaml_format.reading import read_model
        from railrel.yaml_document import read_yaml

        parts.append(read_model([read_yaml(path) for path in yaml_paths]))
    if xml_paths:
        from railrel.model_files.open_psa import read_open_psa

        parts.append(read_open_psa(xml_paths, is_whole=not yaml_paths))
    model = parts[0]
    if len(parts) > 1:
        from railrel.model_files.merging import merge_models

        model = merge_models(parts)
    model = replace(model, name=model.name or paths[0].stem, place=model.place or str(paths[0]))
    check_model(model)
    return model
