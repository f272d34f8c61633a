"""From a railway's failure exports to reliability parameters.

The names in `__all__` are the public API; every module beneath is private.
"""

from typing import TYPE_CHECKING, Any

from railrel.errors import InputError

if TYPE_CHECKING:
    from railrel.api import Results, analyse

__all__ = ["InputError", "Results", "analyse"]


def __getattr__(name: str) -> Any:
    # The command line imports this package too, and must start without polars and DuckDB.
    if name in __all__:
        from railrel import api

        return getattr(api, name)
    raise AttributeError(f"module 'railrel' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
