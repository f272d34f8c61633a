"""Beta from the IEC 62061 checklist, filled in by one or more assessors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from railrel.errors import valid_choices
from railrel.model_files.yaml_format.values import Value, is_number
from railrel.yaml_document import KeyPath, YamlDocument

FULL_SCORE = 100


@dataclass(frozen=True)
class ChecklistBeta:
    scores: Mapping[str, float]
    """Each assessor's total."""

    @property
    def score(self) -> float:
        """The geometric mean of the assessors' scores."""
        if not all(self.scores.values()):
            return 0.0
        return math.exp(math.fsum(map(math.log, self.scores.values())) / len(self.scores))

    @property
    def beta(self) -> float:
        return beta_for_score(self.score)

    @property
    def basis(self) -> str:
        basis = f"IEC 62061 checklist, score {self.score:.4g}"
        least, most = min(self.scores.values()), max(self.scores.values())
        if len(self.scores) > 1:
            basis += f": the geometric mean of {len(self.scores)} scores from {least:g} to {most:g}"
        if beta_for_score(least) != beta_for_score(most):
            basis += (
                f", which alone would give beta {beta_for_score(least):g} "
                f"and {beta_for_score(most):g}"
            )
        return basis


def beta_for_score(score: float) -> float:
    # Rounded, or assessors who all give 35 would land on either side of that limit by chance.
    score = round(score, 9)
    if score < 35:
        return 0.1
    if score <= 65:
        return 0.05
    return 0.02 if score <= 85 else 0.01


def read_checklist(document: YamlDocument, path: KeyPath) -> ChecklistBeta:
    """Either `scores`, or the questions' `weights` and the answers of the `assessors`."""
    value = Value.at(document, path)
    fields = value.fields(("scores", "weights", "assessors"))
    if fields.keys() == {"scores"}:
        return ChecklistBeta(_given_scores(fields["scores"]))
    if fields.keys() != {"weights", "assessors"}:
        raise value.mistake(
            "a checklist needs either `scores`, or `weights` with `assessors`",
            "Give each assessor's total, or the points of each question and the answers.",
        )
    weights = _weights(fields["weights"])
    assessors = fields["assessors"].entries("each assessor's answers")
    return ChecklistBeta({name: _score(answers, weights) for name, answers in assessors.items()})


def _given_scores(value: Value) -> dict[str, float]:
    if isinstance(value.data, dict):
        given = value.entries("each assessor's score")
    else:
        given = {str(position): item for position, item in enumerate(value.items(), 1)}
    if not given:
        raise value.mistake("there is no score", "Give each assessor's total.")
    return {name: score.number(0, FULL_SCORE) for name, score in given.items()}


def _weights(value: Value) -> dict[str, float]:
    questions = value.entries("the points of each question")
    weights = {name: points.number(0, FULL_SCORE) for name, points in questions.items()}
    total = math.fsum(weights.values())
    if round(total, 9) > FULL_SCORE:
        raise value.mistake(
            f"the weights add up to {total:g}, but the checklist's bands assume at most "
            f"{FULL_SCORE} points",
            "Correct or rescale the weights.",
        )
    return weights


def _score(answers: Value, weights: Mapping[str, float]) -> float:
    """From the list of questions answered with yes, or from an answer to every question."""
    if isinstance(answers.data, dict):
        given = answers.fields(weights, required=weights)
        return math.fsum(weights[name] * _share(answer) for name, answer in given.items())
    met: set[str] = set()
    for item in answers.items():
        name = item.text()
        if name not in weights:
            raise item.mistake(f"'{name}' is not under weights", valid_choices(name, weights))
        if name in met:
            raise item.mistake(f"'{name}' is listed twice", "List each question once.")
        met.add(name)
    return math.fsum(weights[name] for name in met)


def _share(answer: Value) -> float:
    return answer.number(0, 1) if is_number(answer.data) else float(answer.flag())
