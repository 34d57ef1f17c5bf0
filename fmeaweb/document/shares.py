"""Who is asked about what. An item is no more than a text that failure modes have in common."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice, zip_longest
from typing import Protocol, TypeVar

from fmeaweb.document import schema as doc
from fmeaweb.text import folded

SECONDS_A_QUESTION = 8
SEVERITY_KEY = "S"


class ModeLike(Protocol):
    """A failure mode, of the document or of the database."""

    @property
    def key(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def item(self) -> str: ...
    @property
    def effect(self) -> str: ...
    @property
    def common(self) -> bool: ...


RowT = TypeVar("RowT", bound=ModeLike)


def share_of(items: Iterable[str], modes: Sequence[RowT]) -> list[RowT]:
    """The failure modes of these items, and the common ones. With no item, all."""
    known = set(map(folded, items))
    return [mode for mode in modes if not known or mode.common or folded(mode.item) in known]


def by_item(modes: Iterable[RowT]) -> dict[str, list[RowT]]:
    """Case and spacing make no difference, and the first spelling is kept."""
    groups: dict[str, list[RowT]] = defaultdict(list)
    for mode in modes:
        groups[folded(mode.item)].append(mode)
    return {group[0].item: group for group in groups.values()}


def followed_items(items: list[str], moves: Iterable[tuple[str, str]], unmoved: Iterable[str]) -> list[str]:
    """An expert's items, once some failure modes have moved from one item to another.

    `unmoved` are the items of all other failure modes. A move into one of those is no renaming.
    """
    stays = set(map(folded, unmoved))
    own = {folded(item): item for item in items}
    moved = [(folded(old), new) for old, new in moves if folded(old) in own]
    gone = {old for old, _ in moved} - stays
    kept = {key: item for key, item in own.items() if key not in gone}
    renamed = {folded(new): new for _, new in moved if folded(new) not in stays}
    # No item at all would mean every item.
    return list((kept | renamed or {folded(new): new for _, new in moved}).values())


def suggested_common(modes: Sequence[RowT]) -> list[RowT]:
    """A few failure modes from different items: three to eight, or one in forty."""
    groups = sorted(by_item(modes).values(), key=len, reverse=True)
    # Each item starts further down its list, as like machines list like failures in the same order.
    turned = (group[place % len(group) :] + group[: place % len(group)] for place, group in enumerate(groups))
    in_turn = (mode for layer in zip_longest(*turned) for mode in layer if mode)
    return list(islice(in_turn, min(8, max(3, len(modes) // 40))))


def severity_leaders(modes: Sequence[ModeLike]) -> dict[str, str]:
    """Severity belongs to the effect. By key, the first failure mode with the same item, name and effect."""
    first: dict[tuple[str, ...], str] = {}
    leaders = {}
    for mode in (mode for mode in modes if mode.name.strip()):
        leader = first.setdefault((folded(mode.item), folded(mode.name), folded(mode.effect)), mode.key)
        if leader != mode.key:
            leaders[mode.key] = leader
    return leaders


def questions_a_row(factors: int, settings: doc.Settings) -> int:
    return factors + (math.comb(factors, 2) if settings.ask_comparisons_per_failure_mode else 0)


def minutes_for(share: Sequence[ModeLike], questions_each: int) -> int:
    questions = len(share) * questions_each - len(severity_leaders(share))
    return max(1, round(questions * SECONDS_A_QUESTION / 60))
