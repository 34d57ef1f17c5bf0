"""The typed result loses nothing of what the engine gives."""

import msgspec
import pytest

import engine
from fmeaweb.document.results import typed_method
from tests.cases import case, panel_of, small_document

CIRCLE = [{"expert": "E1", "more": more, "less": less, "strength": 9} for more, less in ("SO", "OD", "DS")]


@pytest.mark.parametrize(
    "document",
    [*map(case, ("turbine", "canal", "geothermal", "excavator")), small_document(comparisons=CIRCLE)],
    ids=lambda document: document["name"][:12],
)
def test_every_field_of_the_engine_survives(document):
    result = engine.analyse(panel_of(document), options=document.get("options"), stability=True)
    for key, plain in result["methods"].items():
        typed = msgspec.to_builtins(typed_method(plain))
        for step in typed.get("steps", ()):
            assert step.pop("total_rows") == len(step["rows"])
        assert typed == plain, key
