"""Lays an import over a project. Nothing is deleted, and what is there already is not added again."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from engine import InputError
from engine.results import listed
from engine.scales import SCALES, Scale, Value
from fmeaweb.document import schema as doc
from fmeaweb.document.keys import free_keys
from fmeaweb.document.pooling import Cell, pooled_answers, pooled_stages
from fmeaweb.document.schema import MODE_TEXTS, TEAM
from fmeaweb.document.which_count import count_answers
from fmeaweb.text import answer, counted, folded

_NOT_MERGED = ("importance", "comparisons", "options", "failure_log")


@dataclass
class Changes:
    """In the keys of the project."""

    matched: dict[str, str] = field(default_factory=dict)  # from the import's keys of failure modes
    new_modes: list[doc.FailureMode] = field(default_factory=list)
    reworded: list[tuple[doc.FailureMode, doc.FailureMode]] = field(default_factory=list)  # old and new
    experts: list[doc.Expert] = field(default_factory=list)
    ratings: list[doc.Rating] = field(default_factory=list)
    replaced: list[tuple[doc.Rating, doc.Rating]] = field(default_factory=list)  # those of them that had an answer
    actions: list[doc.Action] = field(default_factory=list)
    reratings: list[tuple[doc.Rerating | None, doc.Rerating]] = field(default_factory=list)
    affected: list[str] = field(default_factory=list)  # what the user has to confirm

    def counts(self) -> dict[str, int]:
        return {
            "failure_modes": len(self.new_modes),
            "reworded": len(self.reworded),
            "experts": len(self.experts),
            "ratings": len(self.ratings),
            "actions": len(self.actions),
            "reratings": len(self.reratings),
        }


def changes_for(project: doc.Document, found: doc.Document) -> Changes:
    if (found.ratings or found.reratings) and found.scale != project.scale:
        raise InputError("scale", f"The ratings are on the {found.scale} scale, and the project uses {project.scale}.")
    rated = {rating.factor for rating in found.ratings} | {key for r in found.reratings for key in r.values}
    if unknown := rated - {factor.key for factor in project.factors}:
        raise InputError(
            "columns", f"The project has no factor {listed(sorted(unknown))}. Add it, or ignore its column."
        )
    changes = Changes()
    _merge_modes(project, found, changes)
    before, after = pooled_stages(project)
    _merge_ratings(project, found, before, changes)
    _merge_actions(project, found, changes)
    _merge_reratings(project, found, after, changes)
    for noun, effect, which in (
        ("failure mode", "reworded, with the answers kept", [new.key for _, new in changes.reworded]),
        ("answer", "replaced", [f"{new.failure_mode} {new.factor} by {new.expert}" for _, new in changes.replaced]),
        ("re-rating", "replaced", [new.failure_mode for old, new in changes.reratings if old]),
    ):
        if which:
            changes.affected.append(f"{counted(len(which), noun)} would be {effect}: {listed(which, most=5)}.")
    if unmerged := [
        name for name in _NOT_MERGED if getattr(found, name) and getattr(found, name) != getattr(project, name)
    ]:
        parts = listed([name.replace("_", " ") for name in unmerged])
        changes.affected.append(f"The file's {parts} would be left out. Import it as a new project to keep all.")
    return changes


def _merge_modes(project: doc.Document, found: doc.Document, changes: Changes) -> None:
    free = {mode.key: mode for mode in project.failure_modes}
    pairs = {}

    def match(identity: Callable[[doc.FailureMode], Hashable], fits: Callable[..., bool] = lambda *_: True) -> None:
        waiting = defaultdict(deque)  # type: ignore[var-annotated]
        for mode in free.values():
            waiting[identity(mode)].append(mode)
        for mode in found.failure_modes:
            if mode.key not in pairs and (queue := waiting[identity(mode)]) and fits(queue[0], mode):
                pairs[mode.key] = free.pop(queue.popleft().key)

    def by(*roles: str) -> Callable[[doc.FailureMode], Hashable]:
        return lambda mode: tuple(folded(getattr(mode, role)) for role in roles)

    def agree(old: doc.FailureMode, new: doc.FailureMode) -> bool:
        return all(not a or not b or a == b for a, b in zip(*map(by("item", "cause"), (old, new)), strict=True))

    for roles in (
        ("key", "item", "name", "cause"),
        tuple(MODE_TEXTS),
        ("item", "name", "cause", "effect"),
        ("item", "name", "cause"),
    ):
        match(by(*roles))
    match(by("key", "name"), agree)
    match(by("name"), agree)
    if found.format is not UNSET:  # its keys are ours, and no mere row numbers
        match(by("key"))
    taken = {mode.key for mode in project.failure_modes}
    spare = free_keys("M", taken | {mode.key for mode in found.failure_modes if mode.key not in pairs})
    for mode in found.failure_modes:
        if old := pairs.get(mode.key):
            texts = {
                role: text
                for role in MODE_TEXTS
                if (text := getattr(mode, role)).split() not in ([], getattr(old, role).split())
            }
            if texts:
                changes.reworded.append((old, replace(old, **texts)))
        else:
            changes.new_modes.append(replace(mode, key=next(spare) if mode.key in taken else mode.key, weights={}))
        changes.matched[mode.key] = (old or changes.new_modes[-1]).key


def _same(scale: Scale, first: Value | None, second: Value | None) -> bool:
    if first == second or first is None or second is None:
        return first == second
    return bool(np.allclose(scale.shares(first), scale.shares(second), rtol=0, atol=1e-9))


def _merge_ratings(project: doc.Document, found: doc.Document, pooled: dict[Cell, Value], changes: Changes) -> None:
    scale = SCALES[project.scale]
    round = project.last_round()
    by_name = {folded(f"{e.name} {e.key}"): e for e in project.experts}
    by_name |= {folded(expert.name or expert.key): expert for expert in reversed(project.experts)}
    spare = free_keys("E", {expert.key for expert in project.experts})
    experts = {}
    for expert in found.experts:
        experts[expert.key] = by_name.get(folded(expert.name or expert.key)) or replace(expert, key=next(spare))
    standing = {(r.expert, r.failure_mode, r.factor): r for r in count_answers(project, include_drafts=True).ratings}
    # A team's rating that is the panel's own mean says nothing new: it comes from an export.
    means = pooled if [expert.name for expert in found.experts] == [TEAM] else {}
    mixed = []
    for rating in count_answers(found).ratings:
        new = replace(
            rating, expert=experts[rating.expert].key, failure_mode=changes.matched[rating.failure_mode], round=round
        )
        cell = (new.failure_mode, new.factor)
        old = standing.get((new.expert, new.failure_mode, new.factor))
        if cell in means and _same(scale, means[cell], new.value):  # type: ignore[arg-type]
            continue
        if old:
            new.confidence = new.confidence or old.confidence
            new.comment = new.comment or old.comment
            if _same(scale, old.value, new.value) and (old.confidence, old.comment) == (new.confidence, new.comment):  # type: ignore[arg-type]
                continue
            changes.replaced.append((old, new))
        mixed += [new] * (cell in means)
        changes.ratings.append(new)
    answering = {rating.expert for rating in changes.ratings}
    changes.experts = [e for e in experts.values() if e.key in answering - {expert.key for expert in project.experts}]
    _say_what_is_pooled(project, mixed, changes)
    if drafts := sum(r.draft and r.round == round and r.expert in answering for r in project.responses):
        changes.affected.append(f"The unfinished answers of {counted(drafts, 'expert')} would count as submitted.")


def _say_what_is_pooled(project: doc.Document, ratings: list[doc.Rating], changes: Changes) -> None:
    """Whoever types over a mean expects that number, but it is one answer among the experts'."""
    scale = SCALES[project.scale]
    pooled = pooled_answers(count_answers(merged(project, changes))) if ratings else {}
    differing = [
        f"{r.failure_mode} {r.factor} would be {answer(mean)}, not {answer(r.value)}"
        for r in ratings
        if (mean := pooled.get((r.failure_mode, r.factor))) and not _same(scale, mean, r.value)  # type: ignore[arg-type]
    ]
    if differing:
        reason = f"The sheet's ratings count as one expert's, “{TEAM}”, and are pooled with the others'."
        changes.affected.append(f"{reason} So {listed(differing)}.")


def _merge_actions(project: doc.Document, found: doc.Document, changes: Changes) -> None:
    titles = defaultdict(list)
    for action in project.actions:
        titles[action.failure_mode].append(action.title)
    for action in found.actions:
        key = changes.matched[action.failure_mode]
        known = {folded(line) for title in titles[key] for line in title.splitlines()}
        if lines := [line for line in action.title.splitlines() if folded(line) not in known | {""}]:
            changes.actions.append(replace(action, failure_mode=key, title="\n".join(lines) if known else action.title))


def _merge_reratings(project: doc.Document, found: doc.Document, pooled: dict[Cell, Value], changes: Changes) -> None:
    standing = {rerating.failure_mode: rerating for rerating in project.reratings}
    scale = SCALES[project.scale]
    for rerating in found.reratings:
        old = standing.get(key := changes.matched[rerating.failure_mode])
        if not all(_same(scale, pooled.get((key, factor)), value) for factor, value in rerating.values.items()):
            new = replace(rerating, failure_mode=key, round=project.last_round())
            changes.reratings.append((old, replace(new, confirmed=old.confirmed, note=old.note) if old else new))


def merged(project: doc.Document, changes: Changes) -> doc.Document:
    reworded = {new.key: new for _, new in changes.reworded}
    given = {(r.expert, r.failure_mode, r.factor, r.round) for r in changes.ratings}
    answering = {place[::3] for place in given}
    rerated = {new.failure_mode: new for _, new in changes.reratings}
    return replace(
        project,
        failure_modes=[reworded.get(mode.key, mode) for mode in project.failure_modes] + changes.new_modes,
        experts=project.experts + changes.experts,
        ratings=[r for r in project.ratings if (r.expert, r.failure_mode, r.factor, r.round) not in given]
        + changes.ratings,
        responses=[replace(r, draft=False) if (r.expert, r.round) in answering else r for r in project.responses],
        actions=project.actions + changes.actions,
        reratings=[r for r in project.reratings if r.failure_mode not in rerated] + list(rerated.values()),
    )
