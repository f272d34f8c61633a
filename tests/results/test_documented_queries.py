import re
from pathlib import Path

import pytest

from tests.small_project import ask

PAGE = (Path(__file__).parents[2] / "docs" / "tables.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("query", re.findall(r"```sql\n(.*?)```", PAGE, re.DOTALL))
def test_an_example_query_answers_on_the_demo(demo, query):
    assert ask(demo, query)


def test_the_page_lists_every_table(demo):
    listing = PAGE[PAGE.index("| Topic") : PAGE.index("## Example queries")]
    assert sorted(re.findall(r"`(\w+)`", listing)) == [name for (name,) in ask(demo, "show tables")]
