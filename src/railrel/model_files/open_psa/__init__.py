"""Models in the Open-PSA Model Exchange Format, read and written."""

from railrel.model_files.open_psa.reading import read_open_psa
from railrel.systems.model import SystemModel

__all__ = ["read_open_psa", "write_open_psa"]


def write_open_psa(model: SystemModel) -> str:
    """The XML of a model of plain gates. What the format cannot hold is refused."""
    # Imported here because `railrel solve` reads far more often than it writes, and starts fast.
    from railrel.model_files.open_psa.writing import model_as_xml

    return model_as_xml(model)
