"""Which of an import's failure modes and experts are which of the project's."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Container, Hashable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import islice
from typing import Any

from msgspec import UNSET

from engine import InputError
from engine.results import listed
from fmeaweb.document import schema as doc
from fmeaweb.text import folded

Identity = Callable[[Any], Hashable]


def _pair(
    pairs: dict[str, Any], old: list[Any], new: list[Any], identity: Identity, fits: Callable[..., bool] | None = None
) -> None:
    """Adds to `pairs`, by the new key, those that are alike and still single. Several alike pair up in order."""
    taken = {part.key for part in pairs.values()}
    waiting: dict[Hashable, deque[Any]] = defaultdict(deque)
    for part in old:
        if part.key not in taken:
            waiting[identity(part)].append(part)
    for part in new:
        queue = waiting[identity(part)]
        if part.key not in pairs and queue and (fits is None or fits(queue[0], part)):
            pairs[part.key] = queue.popleft()


def _by(*fields: str) -> Identity:
    return lambda part: tuple(folded(getattr(part, name)) for name in fields)


def _agree(old: doc.FailureMode, new: doc.FailureMode) -> bool:
    """Where both give an item or a cause, it is the same."""
    place = _by("item", "cause")
    return all(not a or not b or a == b for a, b in zip(place(old), place(new), strict=True))  # type: ignore[call-overload]


def match_failure_modes(
    project: doc.Document, found: doc.Document, trusted_keys: Container[str]
) -> dict[str, doc.FailureMode]:
    """The project's failure modes by the import's keys. Only one of the `trusted_keys` pairs rows by itself."""
    old = project.failure_modes
    new = found.failure_modes
    pairs: dict[str, doc.FailureMode] = {}
    _pair(pairs, old, new, _by("key", "item", "name", "cause"))
    _pair(pairs, old, new, _by(*doc.MODE_TEXTS))
    _pair(pairs, old, new, _by("item", "name", "cause", "effect"))
    _pair(pairs, old, new, _by("item", "name", "cause"))
    _pair(pairs, old, new, _by("key", "name"), _agree)
    _pair(pairs, old, new, _by("name"), _agree)
    _pair(pairs, old, [mode for mode in new if mode.key in trusted_keys], _by("key"))
    _pair_typos(pairs, old, new)
    return pairs


def is_mended(old: str, new: str) -> bool:
    """Whether two texts differ by no more than a typo."""
    old, new = folded(old), folded(new)
    if len(old) == len(new) > 3 and (sorted(old) == sorted(new) or sum(map(str.__ne__, old, new)) == 1):
        return True
    matcher = SequenceMatcher(None, old[:300], new[:300], autojunk=False)
    if matcher.quick_ratio() < 0.8 or matcher.ratio() < 0.8:
        return False
    slips = sum(max(b - a, d - c) for kind, a, b, c, d in matcher.get_opcodes() if kind != "equal")
    return slips <= 2 + len(new[:300]) // 20


def _pair_typos(pairs: dict[str, doc.FailureMode], old: list[doc.FailureMode], new: list[doc.FailureMode]) -> None:
    """In the same sheet again, a row that is missing pairs with a nearly equal one that stands in its place."""
    same_sheet = 2 * len(pairs) >= len(old)
    if not same_sheet and len(old) != len(new):
        return
    places = {mode.key: place for place, mode in enumerate(old)}
    taken = {mode.key for mode in pairs.values()}

    def fits(was: doc.FailureMode, mode: doc.FailureMode) -> bool:
        texts = [(getattr(was, field), getattr(mode, field)) for field in ("item", "name", "cause")]
        # With few rows to go by, "Seal 2" is another seal than "Seal 1".
        numbered_alike = all(re.findall(r"\d+", a) == re.findall(r"\d+", b) for a, b in texts)
        differing = [sorted((folded(a), folded(b)), key=len) for a, b in texts if folded(a) != folded(b)]
        lengthened = (
            same_sheet and len(differing) == 1 and len(differing[0][0]) > 7 and differing[0][0] in differing[0][1]
        )
        return lengthened or ((same_sheet or numbered_alike) and all(is_mended(*pair) for pair in differing))

    place = 0
    for mode in new:
        if mode.key not in pairs:
            nearby = islice((was for was in old[place : place + 200] if was.key not in taken), 3)
            if found := next((was for was in nearby if fits(was, mode)), None):
                pairs[mode.key] = found
                taken.add(found.key)
        if mode.key in pairs:
            place = places[pairs[mode.key].key] + 1


def expert_labels(experts: list[doc.Expert]) -> dict[str, str]:
    """By key, names that tell the experts apart in a sheet."""
    uses = Counter([folded(doc.RERATER), *(folded(expert.name) for expert in experts)])
    return {e.key: e.name if e.name and uses[folded(e.name)] == 1 else f"{e.name} {e.key}".strip() for e in experts}


def match_experts(project: doc.Document, found: doc.Document) -> dict[str, doc.Expert]:
    """The project's experts by the import's keys."""
    pairs: dict[str, doc.Expert] = {}
    if (team := project.team()) and (theirs := found.team()):
        pairs[theirs.key] = team
    new = [expert for expert in found.experts if not expert.team]
    if found.format is not UNSET:
        _pair(pairs, project.experts, found.experts, _by("key", "name"))
        _pair(pairs, project.experts, new, lambda expert: folded(expert.name or expert.key))
        return pairs
    labels = {folded(label): key for key, label in expert_labels(project.experts).items()}
    by_key = {expert.key: expert for expert in project.experts}
    for expert in new:
        name = folded(expert.name or expert.key)
        namesakes = [own for own in project.experts if name in (folded(own.name), folded(f"{own.name} {own.key}"))]
        if name in labels:
            pairs[expert.key] = by_key[labels[name]]
        elif len(namesakes) == 1 and name != folded(doc.RERATER):
            pairs[expert.key] = namesakes[0]
        elif len(namesakes) > 1:
            choices = listed([f"“{own.name} {own.key}”" for own in namesakes])
            raise InputError(
                "experts", f"Several experts are named “{expert.name}”. Write one of {choices} in the sheet."
            )
    return pairs


def _answers_by_expert(document: doc.Document, keys: Mapping[str, str]) -> dict[str, set[Hashable]]:
    answers: dict[str, set[Hashable]] = defaultdict(set)
    for rating in document.ratings:
        answers[rating.expert].add((keys[rating.failure_mode], rating.factor, str(rating.given)))
    return answers


def lookalikes(
    project: doc.Document, found: doc.Document, known: Mapping[str, doc.Expert], modes: Mapping[str, str]
) -> Iterator[tuple[doc.Expert, list[doc.Expert]]]:
    """Each unknown expert of the import, with the project's unmatched ones who gave all the same answers."""
    strangers = [expert for expert in found.experts if expert.key not in known and not expert.team]
    absent = [expert for expert in project.experts if expert not in known.values()]
    if strangers and absent:
        ours = _answers_by_expert(project, {mode.key: mode.key for mode in project.failure_modes})
        theirs = _answers_by_expert(found, modes)
        for stranger in (expert for expert in strangers if theirs[expert.key]):
            if twins := [expert for expert in absent if theirs[stranger.key] <= ours[expert.key]]:
                yield stranger, twins
