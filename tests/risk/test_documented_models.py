import re
from pathlib import Path

import pytest

from railrel.project.common_cause import CommonCauseSettings
from railrel.yaml_document import parse_yaml
from tests.risk.models import model_of, solved

DOCS = Path(__file__).parents[2] / "docs"


def examples(page):
    return re.findall(r"```yaml\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_examples_of_the_risk_page():
    tree, fuzzy = map(solved, examples("risk.md"))
    crash = 0.2 * 0.3 + 0.1 * 0.5
    unbraked = 0.01 + 0.99 * 0.02 * 0.03
    assert tree.trees[0].risk.mode == pytest.approx(unbraked * (10 * crash + 0.01 * (1 - crash)))
    assert fuzzy.tops[0].probability.mode == pytest.approx(9e-8 + 1.6e-6 * 0.00505, rel=1e-4)


def test_the_examples_of_the_beta_page():
    model, settings = examples("estimating-beta.md")
    assert model_of(model).dependences[0].beta.value == 0.05
    groups = CommonCauseSettings.model_validate(parse_yaml(settings, "project.yaml").data)
    assert str(groups.common_cause["pumps"].assets_of) == "pump"
