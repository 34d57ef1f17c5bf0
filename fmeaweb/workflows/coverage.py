"""How well each item is covered: who knows it, and how many have rated it."""

from collections import Counter

from msgspec import Struct

from engine.raters import count_raters
from fmeaweb.document.panel import build_panel
from fmeaweb.document.shares import by_item
from fmeaweb.document.which_count import count_answers
from fmeaweb.projects.models import Project
from fmeaweb.store.loading import load_document
from fmeaweb.text import folded


class ItemCoverage(Struct):
    name: str
    failure_modes: int
    experts: list[str]  # the keys of those who are asked about it
    unrated: int  # failure modes that lack a rating
    by_the_team: int  # that have their ratings, but from no expert
    by_one: int  # that rest on one expert
    by_several: int


def coverage_of(project: Project) -> list[ItemCoverage]:
    document = load_document(project)
    panel = build_panel(count_answers(document)).rankable()
    raters = dict(zip(panel.failure_modes, count_raters(panel).tolist(), strict=True))
    voters = document.voters()
    known = {expert.key: set(map(folded, expert.items)) for expert in document.experts if expert.key in voters}
    found = []
    for item, modes in by_item(document.failure_modes).items():
        counts = Counter(min(2, raters.get(mode.key, -1)) for mode in modes)
        experts = [key for key, own in known.items() if not own or folded(item) in own]
        found.append(ItemCoverage(item, len(modes), experts, counts[-1], counts[0], counts[1], counts[2]))
    return found
