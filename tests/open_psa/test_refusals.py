"""Each mistake in an Open-PSA file is refused with its line."""

import pytest

from tests.open_psa.documents import TIME, event, gate, parameter, refusal, save, tag, uses

TOP, A, B = gate("top", tag("and", uses("a", "b"))), event("a", 0.1), event("b", 0.2)
P, Q = '<parameter name="p"/>', '<parameter name="q"/>'


def group(model, *factors):
    members = tag("members", '<basic-event name="a"/><basic-event name="b"/>')
    body = members, tag("distribution", 0.1), tag("factors", *factors)
    return tag("define-CCF-group", *body, name="pair", model=model)


def top_is(formula):
    return [A, B, gate("top", formula)]


def b_is(expression, *others):
    return [TOP, A, event("b", expression), *others]


# The mistake is in the third definition, which is on line 4.
MISTAKES = {
    "cycle": (
        [A, B, gate("top", tag("or", uses("a", "sub"))), gate("sub", tag("and", uses("b", "top")))],
        "top -> sub -> top",
    ),
    "cycle of parameters": (
        [TOP, A + event("b", P), parameter("p", Q), parameter("q", P)],
        "p -> q -> p",
    ),
    "unknown event": (top_is(uses("aa")), "'aa' is not defined. Did you mean 'a'?"),
    "unknown parameter": (b_is(P), "the parameter 'p' is not defined"),
    "wrong kind": (top_is('<gate name="a"/>'), "used as a gate, but is a basic-event"),
    "defined twice": ([TOP, A, A, B], "'a' is already defined at"),
    "no name": ([TOP, A, "<define-basic-event/>"], "has no name"),
    "above one": (b_is(1.5), "the probability is 1.5"),
    "below zero": (b_is(-0.1), "the probability is -0.1"),
    "above one in time": (b_is(tag("div", TIME, 4380)), "the probability is 2 at time 8760"),
    "negative rate": (b_is(tag("exponential", -1, TIME)), "<exponential> is not defined for (-1"),
    "division by zero": (b_is(tag("div", 1, 0)), "<div> is not defined for (1, 0)"),
    "not a number": (b_is(float("nan")), "'nan' is not a finite float"),
    "decimal comma": (b_is('<float value="0,1"/>'), "'0,1' is not a finite float"),
    "bare number": (b_is("0.2"), "holds the text '0.2'"),
    "two expressions": (b_is(tag("float", value=0.1) * 2), "holds 2 elements"),
    "time for a rate": (
        b_is(tag("exponential", P, TIME), parameter("p", 100, unit="years")),
        "the units of the arguments of <exponential> do not fit",
    ),
    "too many needed": (top_is(tag("atleast", uses("a", "b"), min=3)), "3 to 2 of 2 inputs"),
    "vote cast twice": (top_is(tag("atleast", uses("a", "a", "b"), min=2)), "lists 'a' twice"),
    "empty gate": (top_is("<or/>"), "<or> holds 0 elements"),
    "unsupported gate": (top_is(tag("pand", uses("a", "b"))), "<pand> is not supported"),
    "unsupported definition": (
        [TOP, A, '<define-substitution name="s"/>', B],
        "<define-substitution> is not supported",
    ),
    "unsupported expression": (b_is('<extern-function name="f"/>'), "<extern-function> is not"),
    "unsupported test model": (b_is(tag("periodic-test", *[1] * 10, TIME)), "holds 11 elements"),
    "unsupported group": ([TOP, "", group("binomial")], "the model 'binomial' is not supported"),
    "factor above one": ([TOP, "", group("beta-factor", tag("factor", 2))], "the factor is 2"),
    "factor missing": ([TOP, "", group("alpha-factor", tag("factor", 1))], "1 of its 2 factors"),
    "factors not shares": (
        [TOP, "", group("alpha-factor", tag("factor", 0.5), tag("factor", 0.1))],
        "add up to 0.6",
    ),
    "unclosed element": ([TOP, A, "<label></lable>"], "not well formed: mismatched tag"),
    "undeclared entity": (b_is('<float value="&q;"/>'), "not well formed: undefined entity"),
    "endless nesting": (b_is("<neg>" * 500 + P + "</neg>" * 500), "nest over 100 deep"),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_refused_with_its_line(mistake, tmp_path, capsys):
    definitions, cause = MISTAKES[mistake]
    path = save(tmp_path / "m.xml", *definitions)
    message = refusal(capsys, path)
    assert message.startswith(f"railrel: {path}, line 4: ")
    assert cause in message


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE opsa-mef [<!ENTITY q "0.2">]>',
        '<!DOCTYPE opsa-mef [<!ENTITY q SYSTEM "value.txt">]>',
        '<!DOCTYPE opsa-mef [<!ENTITY % more SYSTEM "values.dtd"> %more;]>',
        '<!DOCTYPE opsa-mef SYSTEM "values.dtd">',
        '<!DOCTYPE opsa-mef PUBLIC "-//values//EN" "values.dtd">',
    ],
)
def test_entities_are_not_expanded(doctype, tmp_path, capsys, monkeypatch):
    """The files exist, so the model would be solved if they were read."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "value.txt").write_text("0.2")
    (tmp_path / "values.dtd").write_text('<!ENTITY q "0.2">')
    path = save(tmp_path / "m.xml", *b_is('<float value="&q;"/>'))
    path.write_text(f'<?xml version="1.0"?>\n{doctype}\n{path.read_text()}')
    assert f"{path}, line 2: the DOCTYPE declares entities or refers to" in refusal(capsys, path)


def test_another_file_is_not_included(tmp_path, capsys):
    (tmp_path / "b.xml").write_text(B)
    include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="b.xml"/>'
    message = refusal(capsys, save(tmp_path / "m.xml", TOP, A, include))
    assert "line 4: <xi:include> refers to another file" in message


def test_parameters_that_double_at_each_step_are_refused(tmp_path, capsys):
    chain = [
        parameter(f"p{n + 1}", tag("mean", f'<parameter name="p{n}"/>' * 2)) for n in range(60)
    ]
    path = save(tmp_path / "m.xml", TOP, A, B, parameter("p0", TIME), *chain)
    assert "with its parameters written out, this is too large" in refusal(capsys, path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1: the XML is not well formed: no element found"),
        (b"<html/>", "line 1: the root element is <html>"),
        (b"<opsa-mef/>", "holds nothing to solve"),
        (b"<opsa-mef>\n<label>T\xfcr</label></opsa-mef>", "line 2: the XML is not well formed"),
        (b'<?xml version="1.0" encoding="klingon"?><opsa-mef/>', "encoding is not supported"),
    ],
)
def test_a_file_that_is_no_model(content, cause, tmp_path, capsys):
    (tmp_path / "m.xml").write_bytes(content)
    assert cause in refusal(capsys, tmp_path / "m.xml")
