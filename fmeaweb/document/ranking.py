"""The result of a project document, with no database."""

from collections.abc import Sequence

import engine
from engine.results import Json
from fmeaweb.document import schema as doc
from fmeaweb.document.before_after import before_and_after
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import count_answers, present_state


def rank_document(document: doc.Document, methods: Sequence[str] | None = None, stability: bool = False) -> Json:
    given, top_k = count_answers(document), document.effective_settings().top_k
    result = engine.analyse(
        build_panel(present_state(given)), methods, document.options, stability=stability, top_k=top_k
    )
    compared = before_and_after(given, document.options)
    return result | {"before_after": compared} if compared else result
