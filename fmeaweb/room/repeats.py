"""Which rows and suggestions a suggestion may repeat."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable

from msgspec import Struct

from fmeaweb.projects.models import Project
from fmeaweb.room.models import Suggestion
from fmeaweb.room.suggestions import TEXTS, waiting_suggestions

ALIKE_FROM = 0.5  # the share of their pieces that two names have in common
MOST_REPEATS = 3


class Repeat(Struct):
    """Either `failure_mode` or `suggestion` is set."""

    failure_mode: str | None
    suggestion: int | None
    name: str
    item: str
    cause: str
    effect: str


def _pieces(name: str) -> set[str]:
    """Three letters at a time, so that endings, typos and the order of words matter little. In Chinese, two."""
    words = (f" {word} " for word in re.findall(r"\w+", name[:200].casefold()))
    sized = ((word, 2 if max(word) > "\u2e80" else 3) for word in words)
    return {word[start : start + size] for word, size in sized for start in range(len(word) - size + 1)}


def repeat_finder(project: Project) -> Callable[[Suggestion], list[Repeat]]:
    known = [Repeat(key, None, *texts) for key, *texts in project.failure_modes.values_list("key", *TEXTS)]
    known += [Repeat(None, pk, *texts) for pk, *texts in waiting_suggestions(project).values_list("pk", *TEXTS)]
    pieces = [_pieces(other.name) for other in known]
    holders = defaultdict(list)
    for place, own in enumerate(pieces):
        for piece in own:
            holders[piece].append(place)

    def repeats_of(suggestion: Suggestion) -> list[Repeat]:
        if suggestion.status != Suggestion.Status.OPEN:
            return []
        own = _pieces(suggestion.name)
        shared = Counter(place for piece in own for place in holders[piece])
        alike = sorted((-2 * count / (len(own) + len(pieces[place])), place) for place, count in shared.items())
        found = (known[place] for likeness, place in alike if -likeness >= ALIKE_FROM)
        return [other for other in found if other.suggestion != suggestion.pk][:MOST_REPEATS]

    return repeats_of
