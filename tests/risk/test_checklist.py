import pytest

from railrel.errors import InputError
from railrel.model_files.yaml_format.checklist import read_checklist
from railrel.yaml_document import parse_yaml


def checklist(text):
    return read_checklist(parse_yaml(f"checklist: {text}", "model.yaml"), ("checklist",))


@pytest.mark.parametrize(
    ("score", "beta"),
    [(0, 0.1), (34.9, 0.1), (35, 0.05), (65, 0.05), (70, 0.02), (85, 0.02), (87.33, 0.01)],
)
@pytest.mark.parametrize("assessors", [1, 3, 8])
def test_the_bands_hold_at_their_limits(score, beta, assessors):
    assert checklist(f"{{scores: {[score] * assessors}}}").beta == beta


def test_assessors_are_pooled_by_the_geometric_mean():
    result = checklist("{scores: {design: 40, operations: 100}}")
    assert result.score == pytest.approx(4000**0.5)
    assert result.beta == 0.05, "the arithmetic mean, 70, would give 0.02"
    assert "beta 0.05 and 0.01" in result.basis


def test_answers_earn_the_users_weights():
    result = checklist(
        "{weights: {cables: 30, diversity: 40, training: 16}, assessors: {a: [cables, training], "
        "b: {cables: yes, diversity: 0.5, training: no}, c: []}}"
    )
    assert result.scores == {"a": 46, "b": 50, "c": 0}
    assert result.beta == 0.1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{scores: [101]}", "out of range"),
        ("{scores: []}", "no score"),
        ("{scores: [nan]}", "expected a number"),
        ("{weights: {a: 5}}", "either `scores`"),
        ("{weights: {a: 60, b: 60}, assessors: {x: [a]}}", "add up to 120"),
        ("{weights: {cables: 5}, assessors: {x: [cable]}}", "Did you mean 'cables'"),
        ("{weights: {a: 5}, assessors: {x: [a, a]}}", "listed twice"),
        ("{weights: {a: 5, b: 5}, assessors: {x: {a: yes}}}", "'b' is missing"),
        ("{weights: {a: 5}, assessors: {x: {a: maybe}}}", "expected yes or no"),
    ],
)
def test_mistakes_are_refused_with_their_place(text, message):
    with pytest.raises(InputError, match=message) as refusal:
        checklist(text)
    assert refusal.value.place.startswith("model.yaml, line 1 (checklist")
