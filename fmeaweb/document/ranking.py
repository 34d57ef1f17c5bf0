"""The result of a project document, with no database."""

from collections.abc import Sequence

import msgspec

import engine
from fmeaweb.document import schema as doc
from fmeaweb.document.before_after import before_and_after
from fmeaweb.document.panel import build_panel
from fmeaweb.document.results import Noise, Notice, Result, typed_method
from fmeaweb.document.which_count import Timeline


def rank_document(document: doc.Document, methods: Sequence[str] | None = None, stability: bool = False) -> Result:
    timeline = Timeline(document)
    panel = build_panel(timeline.counted)
    top_k = document.effective_settings().top_k
    plain = engine.analyse(panel, methods, document.options, stability=stability, top_k=top_k)
    return Result(
        methods={key: typed_method(method) for key, method in plain["methods"].items()},
        unranked=plain["unranked"],
        notices=msgspec.convert(plain["notices"], list[Notice]),
        before_after=before_and_after(timeline, document.options),
        noise=msgspec.convert(plain["noise"], dict[str, Noise]),
    )
