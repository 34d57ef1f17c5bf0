"""A project document with nothing that tells who an expert is."""

import random
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from fmeaweb.document import schema as doc


def anonymous(document: doc.Document) -> doc.Document:
    """Names, keys, addresses, comments and times go. So does the order, unless the ranking depends on it."""
    experts = list(document.experts)
    if document.options.get("ivif-multimoora", {}).get("expert_weights") != "priority":
        random.SystemRandom().shuffle(experts)
    places = {expert.key: place for place, expert in enumerate(experts, 1)}
    known = {text.casefold() for expert in experts for text in (expert.name, expert.email) if text}

    def rekeyed(parts: Any, **cleared: Any) -> list[Any]:
        ordered = sorted(parts, key=lambda part: places[part.expert])
        return [replace(part, expert=f"E{places[part.expert]}", **cleared) for part in ordered]

    return replace(
        document,
        experts=[doc.Expert(f"E{n}", f"Expert {n}", weight=expert.weight) for n, expert in enumerate(experts, 1)],
        ratings=rekeyed((rating for rating in document.ratings if rating.value is not UNSET), comment=""),
        importance=rekeyed(document.importance),
        comparisons=rekeyed(document.comparisons),
        responses=rekeyed(document.responses, submitted_at=None),
        actions=[replace(a, owner="") if a.owner.casefold() in known else a for a in document.actions],
    )
