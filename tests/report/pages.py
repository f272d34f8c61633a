"""A report as a reader sees it: its text, tables and drawings."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from pytest import approx

from railrel.report import write_report
from railrel.steps.runner import all_stages
from tests.pipeline_runs import new_run

_VOID = ("meta", "link", "br")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",")
_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)(?:×10(-?\d+))?(%?)")


@dataclass
class Element:
    tag: str
    attributes: dict = field(default_factory=dict)
    children: list = field(default_factory=list)

    @property
    def text(self):
        parts = (child if isinstance(child, str) else child.text for child in self.children)
        return " ".join(" ".join(parts).split())

    def walk(self):
        for child in self.children:
            if isinstance(child, Element):
                yield child
                yield from child.walk()

    def all(self, tag, style=""):
        """The elements below with this tag and every class in `style`."""
        return [
            element
            for element in self.walk()
            if element.tag == tag
            and set(style.split()) <= set(element.attributes.get("class", "").split())
        ]

    def by_id(self, name):
        return next(element for element in self.walk() if element.attributes.get("id") == name)

    def table(self, name):
        """The first table of that name, each row as heading to text."""
        table = next(t for t in self.all("table") if t.attributes["data-table"] == name)
        headings = [heading.text for heading in table.all("th")]
        return [
            dict(zip(headings, (cell.text for cell in row.all("td")), strict=True))
            for row in table.all("tr")[1:]
        ]

    def card(self, question):
        """The paragraphs of the first screen's answer."""
        card = next(card for card in self.all("div", "card") if question in card.text)
        return [paragraph.text for paragraph in card.all("p")]


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Element("document")]

    def handle_starttag(self, tag, attrs):
        element = Element(tag, dict(attrs))
        self.open[-1].children.append(element)
        if tag not in _VOID:
            self.open.append(element)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(html):
    reader = _Reader()
    reader.feed(str(html))
    (document,) = reader.open
    return document


def numbers_in(text):
    return [
        float(digits) * 10.0 ** int(exponent or 0) / (100 if percent else 1)
        for digits, exponent, percent in _NUMBER.findall(text.translate(_PLAIN))
    ]


def rounded(*values, digits=3):
    """What a list of figures printed to `digits` significant digits must equal."""
    return approx([value for value in values if value is not None], rel=5.01 * 10**-digits, abs=0)


def build_all(path):
    """Every table, without the contract checks, which other tests cover."""
    run = new_run(path)
    for stage in all_stages():
        stage.build(run)
    return run


def report_of(run):
    path = run.project.out / "report.html"
    write_report(run.warehouse, run.project, path)
    return parse(path.read_text(encoding="utf-8"))
