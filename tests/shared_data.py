"""Reference data and public logs that lie beside the checkout and are read in place."""

import os
from pathlib import Path

import pytest

_DEFAULT = Path(__file__).resolve().parents[2] / "shared" / "data"
DATA = Path(os.environ.get("RAILREL_REFERENCE_DATA", _DEFAULT))

needs_shared_data = pytest.mark.skipif(
    not DATA.is_dir(),
    reason="the public reference data is absent; set RAILREL_REFERENCE_DATA to its folder",
)
