"""What `dagster dev` loads in a checkout: the project in RAILREL_PROJECT, or else the demo."""

import os
from pathlib import Path

from railrel.demo import DEFAULT_FOLDER
from railrel.demo.folder import write_demo
from railrel.pipelines.definitions import own_location

_folder = Path(os.environ.get("RAILREL_PROJECT", DEFAULT_FOLDER))
if _folder == DEFAULT_FOLDER and not _folder.exists():
    write_demo(_folder)

defs = own_location(_folder, os.environ.get("RAILREL_OUT"))
