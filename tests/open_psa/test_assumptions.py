"""What the readers convert, scale or warn of: rounded factors and histograms."""

import pytest
from pytest import approx

from tests.open_psa.documents import TIME, event, gate, parameter, save, solution, tag, uses
from tests.pipeline_runs import railrel
from tests.systems.models import build_systems

HISTOGRAM = tag("histogram", 0, tag("bin", 0.25, 0.1), tag("bin", 1, 0.3))


def test_a_histogram_is_warned_of_with_both_means(tmp_path, capsys):
    path = save(tmp_path / "m.xml", gate("top", uses("a")), event("a", HISTOGRAM))
    found = solution(capsys, path)
    notes = " ".join(found["notes"])
    assert found["top_events"][0]["probability"] == approx(0.5)
    assert notes.startswith("Warning:")
    assert "(0.5 here, 0.25 by the standard)" in notes


def test_a_project_hears_what_the_reader_says(tmp_path):
    law = tag("exponential", '<parameter name="yearly"/>', TIME)
    definitions = event("a", HISTOGRAM), event("b", law)
    rate = parameter("yearly", 0.01, unit="years-1")
    save(tmp_path / "m.xml", gate("top", tag("or", uses("a", "b"))), *definitions, rate)
    (tmp_path / "log.csv").write_text("lifetime\n5\n9\n")
    (tmp_path / "project.yaml").write_text("sources: log.csv\nsystems: [m.xml]")
    notes = [(note["level"], note["message"]) for note in build_systems(tmp_path).notes]
    assert any(level == "warning" and "<histogram>" in text for level, text in notes)
    assert any(level == "assumption" and "Units of time" in text for level, text in notes)


def group_files(tmp_path, factors):
    names = "abcd"
    members = tag("members", *(f'<basic-event name="{name}"/>' for name in names))
    body = members, tag("distribution", 0.1), tag("factors", *(tag("factor", f) for f in factors))
    group = tag("define-CCF-group", *body, name="g", model="phi-factor")
    (tmp_path / "m.yaml").write_text(
        "gates: {top: {and: [a, b, c, d]}}\nevents: {a: 0.1, b: 0.1, c: 0.1, d: 0.1}\n"
        f"dependence: {{g: {{phi_factor: [a, b, c, d], factors: {list(factors)}}}}}"
    )
    return save(
        tmp_path / "m.xml", gate("top", tag("and", uses(*names))), group
    ), tmp_path / "m.yaml"


def test_rounded_factors_are_scaled_in_both_formats(tmp_path, capsys):
    rounded = [0.974, 0.017, 0.00589, 0.00298]
    exact = solution(capsys, group_files(tmp_path, [f / sum(rounded) for f in rounded])[0])
    assert exact["notes"] == []
    for path in group_files(tmp_path, rounded):
        found = solution(capsys, path)
        assert "add up to 0.99987" in found["notes"][0]
        probability = exact["top_events"][0]["probability"]
        assert found["top_events"][0]["probability"] == approx(probability, rel=1e-12)


@pytest.mark.parametrize("factors", [(0.974, 0.017, 0.00589, 0.000298), (0.9, 0.05, 0.02, 0.01)])
def test_a_miss_that_rounding_cannot_explain_is_refused(tmp_path, capsys, factors):
    for path in group_files(tmp_path, factors):
        assert railrel("solve", path) == 1
        assert "add up to" in capsys.readouterr().err
