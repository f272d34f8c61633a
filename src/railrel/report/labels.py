"""Users' text made safe for the page: escaped, shortened, and in its own writing direction."""

import re

from markupsafe import Markup, escape

from railrel.wording import group_name

_LONGEST_LABEL = 120
_LONGEST_TEXT = 4000

_ISOLATE, _END_ISOLATE = "\u2068", "\u2069"
_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_RIGHT_TO_LEFT = re.compile(_LETTER)
_ISOLATED_OR_RUN = re.compile(
    f"{_ISOLATE}([^{_ISOLATE}]*?){_END_ISOLATE}|({_LETTER}(?:[ \u200c\u200d]*{_LETTER})*)"
)
# Control characters are illegal in XML, and an override would reverse the figures that follow it.
_UNSHOWN = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066\u2067\ud800-\udfff\ufffe\uffff]")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def label(name: str) -> str:
    """A name that keeps its own direction, so that Persian does not reorder its neighbours."""
    name = shortened(name.replace(_ISOLATE, "").replace(_END_ISOLATE, ""), _LONGEST_LABEL)
    return f"{_ISOLATE}{name}{_END_ISOLATE}" if _RIGHT_TO_LEFT.search(name) else name


def cut_label(text: str, most: int) -> str:
    """`text` is a bare name, or holds labels: these keep their order, each in its own direction."""
    if _ISOLATE not in text:
        return label(shortened(text, most))
    text = shortened(text, most)
    return text + _END_ISOLATE * (text.count(_ISOLATE) - text.count(_END_ISOLATE))


def group_label(subsystem: str, component: str | None) -> str:
    return group_name(label(subsystem), component and label(component))


def as_html(text: str) -> Markup:
    """Right-to-left words that `label` has not marked, as in a note, are isolated too."""
    return _escaped(text, "<bdi>", "</bdi>")


def as_bare_text(text: str) -> Markup:
    """The same for SVG and the page's title, which have no element for isolation."""
    return _escaped(text, _ISOLATE, _END_ISOLATE)


def _escaped(text: str, opening: str, closing: str) -> Markup:
    escaped = escape(_UNSHOWN.sub(" ", shortened(text, _LONGEST_TEXT)))
    if text.isascii():
        return escaped
    return Markup(
        _ISOLATED_OR_RUN.sub(
            lambda found: f"{opening}{found[1] or found[2] or ''}{closing}", escaped
        )
    )
