import re
from pathlib import Path

from engine import METHODS

DOCS = Path(__file__).parents[1] / "docs"


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[1]


def test_the_engine_example_runs():
    names = {}
    exec(example("engine.md", "python"), names)
    assert names["first"]["failure_mode"] == "Shaft cracks"


def test_every_method_and_option_is_described():
    text = (DOCS / "methods.md").read_text()
    for method in METHODS.values():
        assert all(f"`{key}" in text for key in (method.key, *(option.key for option in method.options)))
