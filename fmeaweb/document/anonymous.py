"""A project document with nothing that tells who an expert is."""

import random
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from fmeaweb import limits
from fmeaweb.document import schema as doc

EQUALLY_WEIGHED = " (experts weighed equally)"


def has_unequal_say(document: doc.Document) -> bool:
    weights = {expert.weight for expert in document.experts if doc.is_voter(expert.weight, expert.team)}
    by_priority = document.options.get("ivif-multimoora", {}).get("expert_weights") == "priority"
    return len(weights) > 1 or (by_priority and len(document.voters()) > 1)


def equally_weighed(document: doc.Document) -> doc.Document:
    """A weight or a priority can tell whose answers they are. If the numbers change without, the name says so."""
    kept = {expert.key for expert in document.experts if expert.weight > 0 or expert.team}
    options = dict(document.options)
    if ivif := options.get("ivif-multimoora"):
        options["ivif-multimoora"] = {name: own for name, own in ivif.items() if own != "priority"}
    mark = EQUALLY_WEIGHED * has_unequal_say(document)
    return replace(
        document.with_answers(lambda answers: [answer for answer in answers if answer.expert in kept]),
        name=document.name[: limits.NAME_LENGTH - len(mark)] + mark,
        options=options,
        experts=[replace(expert, weight=doc.USUAL_WEIGHT) for expert in document.experts if expert.key in kept],
        responses=[response for response in document.responses if response.expert in kept],
        rounds=[
            replace(r, asked=r.asked and {key: own for key, own in r.asked.items() if key in kept})
            for r in document.rounds
        ],
    )


def anonymous(document: doc.Document, shows_single_answers: bool = True) -> doc.Document:
    """Names, keys, addresses, items, comments and times go. Beside single answers, so do weights and order."""
    known = {text.casefold() for expert in document.experts for text in (expert.name, expert.email) if text}
    document = equally_weighed(document) if shows_single_answers else document
    experts = list(document.experts)
    if shows_single_answers:
        random.SystemRandom().shuffle(experts)
    places = {expert.key: place for place, expert in enumerate(experts, 1)}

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
