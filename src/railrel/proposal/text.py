"""A proposal written out as a commented project file."""

import json
import re
import textwrap
from collections.abc import Iterator, Sequence

import yaml

from railrel.notation.roles import LAYOUTS
from railrel.project.versions import FORMAT_VERSION
from railrel.proposal.settings import Proposal, ProposedSource

_CAUSES_SHOWN = 12
_PLAIN = re.compile(r"(?!null$)[\w./][\w./()*-]*( [\w./()*-]+)*", re.IGNORECASE)
_WITHOUT = {
    "asset": "each subsystem is taken as one repairable system",
    "subsystem": "all rows form one group until `subsystem` or `causes` says otherwise",
    "event": "every row counts as a failure",
}


def not_found(source: ProposedSource) -> list[str]:
    """The roles whose absence changes what the results mean."""
    roles = {*source.columns, *(["event"] if "censored" in source.columns else [])}
    roles |= {"asset"} if source.layout == "life_table" else set()
    return [
        f"no {role} column: {effect}"
        for role, effect in _WITHOUT.items()
        if role in LAYOUTS[source.layout].roles and role not in roles
    ]


def project_text(name: str, proposal: Proposal) -> str:
    lines = [
        "# Proposed by `railrel init`. Settle each line marked CHECK, then delete its comment.",
        f"format_version: {FORMAT_VERSION}",
        f"name: {_scalar(name)}",
        "",
        "# Oldest first: a later export's correction of a record wins.",
        "sources:",
        *(line for source in proposal.sources for line in _source_lines(source)),
    ]
    for file, error in proposal.left_out.items():
        lines += _comment(f"Not read as a log: {file}: {error.cause}.")
    for needed in proposal.needed_settings:
        value = yaml.safe_dump({needed.key: needed.value}).strip()
        lines += ["", *_comment(f"CHECK: {needed.reason}."), value]
    if proposal.refusal:
        lines += ["", *_comment(f"CHECK: a run will stop at {proposal.refusal}")]
    return "\n".join([*lines, *_suggestions(proposal), ""])


def _source_lines(source: ProposedSource) -> Iterator[str]:
    if len(source.paths) == 1:
        yield f"  - path: {_scalar(source.paths[0])}"
    else:
        yield "  - path:"
        yield from (f"      - {_scalar(path)}" for path in source.paths)
    for check in source.checks:
        yield from _comment(f"CHECK: {check}.", 4)
    yield f"    layout: {source.layout}"
    yield from (f"    {key}: {value}" for key, value in source.settings.items())
    yield "    columns:"
    for role, names in source.columns.items():
        yield f"      {role}: {_scalar(names[0]) if len(names) == 1 else _list(names)}"
    for remark in not_found(source):
        yield from _comment(f"Found {remark}.", 6)
    if source.unused:
        roles = [role for role in LAYOUTS[source.layout].roles if role not in source.columns]
        yield from _comment(f"Columns without a role: {', '.join(source.unused)}.", 6)
        yield from _comment(f"Roles without a column: {', '.join(roles)}.", 6)


def _suggestions(proposal: Proposal) -> Iterator[str]:
    """What no export can tell, as settings to fill in."""
    if proposal.causes:
        ranked = sorted(proposal.causes.items(), key=lambda item: (-item[1], item[0]))
        commonest = ", ".join(f"{cause} ({rows:,})" for cause, rows in ranked[:_CAUSES_SHOWN])
        yield ""
        yield from _comment(f"The log has {len(ranked):,} causes. The commonest: {commonest}.")
        yield "# Group them, and leave out what is no failure; * and ? are wildcards."
        yield "# causes:"
        yield "#   map:"
        yield f"#     - {{codes: {_list([ranked[0][0]])}, subsystem: rolling stock}}"
        yield "# exclude:"
        yield f"#   - {{reason: no fault found, where: {{cause: {_list([ranked[-1][0]])}}}}}"
    if any(source.layout == "dated_log" for source in proposal.sources):
        yield ""
        yield "# Without these, exposure runs from the first record to the last, and counts only"
        yield "# the assets that appear in the log."
        yield "# observation: {from: 2020-01-01, through: 2024-12-31, fleet_size: 40}"
        yield "# asset_register: assets.csv"
        if "time_zone" not in proposal.as_settings():
            yield "# time_zone: Europe/Paris"
    else:
        yield ""
        yield "# Ages are in hours, unless the column's name or this setting says otherwise."
        yield "# observation: {time_unit: kilometres}"


def _scalar(text: str) -> str:
    if _PLAIN.fullmatch(text):
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)


def _list(texts: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, texts))}]"


def _comment(text: str, indent: int = 0) -> list[str]:
    printable = "".join(c if c.isprintable() else " " for c in text)
    prefix = " " * indent + "# "
    return textwrap.wrap(printable, 100, initial_indent=prefix, subsequent_indent=prefix)
