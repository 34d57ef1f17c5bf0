"""The result of a project document, with no database."""

from collections.abc import Sequence

import engine
from engine.results import Json
from fmeaweb.exchange import document as doc
from fmeaweb.exchange.counting import build_panel, count_answers, present_state
from fmeaweb.exchange.stages import before_and_after


def evaluate(document: doc.Document, methods: Sequence[str] | None = None, stability: bool = False) -> Json:
    given, top_k = count_answers(document), document.effective_settings().top_k
    result = engine.analyse(
        build_panel(present_state(given)), methods, document.options, stability=stability, top_k=top_k
    )
    compared = before_and_after(given, document.options)
    return result | {"before_after": compared} if compared else result
