"""The style sheets, which the page and the standalone plots carry inside them."""

from functools import cache
from importlib.resources import files

from markupsafe import Markup


@cache
def stylesheet(name: str) -> Markup:
    file = files("railrel.report") / "templates" / f"{name}.css"
    return Markup(file.read_text(encoding="utf-8"))
