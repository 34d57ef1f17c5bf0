"""A project document with nothing that tells who an expert is."""

import random
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from fmeaweb.document import schema as doc


def anonymous(document: doc.Document) -> doc.Document:
    """Names, keys, addresses, items, comments and times go. So does the order, unless the ranking depends on it."""
    experts = list(document.experts)
    if document.options.get("ivif-multimoora", {}).get("expert_weights") != "priority":
        random.SystemRandom().shuffle(experts)
    places = {expert.key: place for place, expert in enumerate(experts, 1)}
    known = {text.casefold() for expert in experts for text in (expert.name, expert.email) if text}

    def rekeyed(parts: list[Any]) -> list[Any]:
        ordered = sorted(parts, key=lambda part: places[part.expert])
        return [replace(part, expert=f"E{places[part.expert]}") for part in ordered]

    def without_comments(answers: list[Any]) -> list[Any]:
        if not answers or not isinstance(answers[0], doc.Rating):
            return answers
        return [replace(rating, comment="") for rating in answers if rating.given is not UNSET]

    return replace(
        document.with_answers(lambda answers: rekeyed(without_comments(answers))),
        experts=[
            doc.Expert(f"E{n}", doc.TEAM if expert.team else f"Expert {n}", weight=expert.weight, team=expert.team)
            for n, expert in enumerate(experts, 1)
        ],
        rounds=[
            replace(r, asked=r.asked and dict(sorted((f"E{places[key]}", own) for key, own in r.asked.items())))
            for r in document.rounds
        ],
        failure_modes=[
            replace(mode, cells={key: text for key, text in mode.cells.items() if text.casefold() not in known})
            for mode in document.failure_modes
        ],
        responses=[replace(response, submitted_at=None) for response in rekeyed(document.responses)],
        actions=[replace(a, owner="") if a.owner.casefold() in known else a for a in document.actions],
    )
