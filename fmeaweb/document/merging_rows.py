"""Lays an import's failure modes over a project's."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from msgspec.structs import replace

from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Changes, Incoming
from fmeaweb.document.columns import columns_of
from fmeaweb.document.keys import free_keys
from fmeaweb.document.matching import match_failure_modes
from fmeaweb.document.sheet.merging import SheetMerge
from fmeaweb.text import folded


def merge_modes(
    project: doc.Document, incoming: Incoming, retired_keys: Collection[str], changes: Changes
) -> doc.Document:
    """Returns what is left of the import to merge."""
    found = incoming.document
    edited = incoming.edited if incoming.edited is not None and _is_a_form_of(project, found) else None
    pairs = _pairs(project, found, edited or (), set(incoming.trusted_keys) - set(retired_keys))
    # An old form does not bring back what was deleted since.
    if gone := {key for key in set(retired_keys) - pairs.keys() if edited and edited.get(key) == set()}:
        found = only_rows(found, {mode.key for mode in found.failure_modes} - gone)
    modes = found.failure_modes
    sheet = SheetMerge(project, found, edited is not None or incoming.source == "document", edited)
    places = defaultdict(list)
    for place, action in enumerate(project.actions):
        places[action.failure_mode].append(place)
    taken = {*retired_keys, *(mode.key for mode in project.failure_modes)}
    spare = free_keys("M", taken | {mode.key for mode in modes if mode.key not in pairs})
    actions_done = set()
    for mode in modes:
        if not (old := pairs.get(mode.key)):
            key = next(spare) if mode.key in taken else mode.key
            changes.new_modes.append(replace(sheet.new_row(mode), key=key, weights={}))
            changes.matched[mode.key] = key
            continue
        changes.matched[mode.key] = old.key
        own = [project.actions[place] for place in places[old.key]]
        new, actions = sheet.matched_row(old, mode, own, edited.get(mode.key) if edited else None)
        if sheet.overwrites(old, new):
            changes.reworded.append((old, new))
        elif new != old:
            changes.filled.append(new)
        if actions is not None:
            actions_done.add(mode.key)
            changes.edited_actions |= {
                p: a for p, a in zip(places[old.key], actions, strict=False) if a != project.actions[p]
            }
            changes.actions += filter(None, actions[len(own) :])
    changes.worksheet = sheet.worksheet(edited[""] if edited else None)
    _ask_before_overwriting(project, changes)
    found = replace(found, actions=[action for action in found.actions if action.failure_mode not in actions_done])
    return (
        found
        if edited is None
        else _without_unedited_ratings(found, {key: edited[key] for key in pairs if key in edited})
    )


def _pairs(
    project: doc.Document, found: doc.Document, on_our_form: Collection[str], trusted_keys: set[str]
) -> dict[str, doc.FailureMode]:
    """The project's row for each key of the import that has one. A form of ours gives them by their keys."""
    by_key = {mode.key: mode for mode in project.failure_modes}
    pairs = {key: by_key[key] for key in on_our_form if key in by_key}
    rest = [replace(d, failure_modes=[m for m in d.failure_modes if m.key not in pairs]) for d in (project, found)]
    return pairs | match_failure_modes(rest[0], rest[1], trusted_keys)


def _ask_before_overwriting(project: doc.Document, changes: Changes) -> None:
    changes.ask([new.key for _, new in changes.reworded], "failure mode", "be reworded, with the answers kept")
    changes.ask([project.actions[place].failure_mode for place in changes.edited_actions], "action", "be changed")
    if changes.worksheet and project.worksheet:
        replaced = [f.label for f in project.worksheet.header if f.value and f not in changes.worksheet.header]
        changes.ask(replaced, "header field", "be replaced")


def _is_a_form_of(project: doc.Document, found: doc.Document) -> bool:
    """Keys such as M1 are in every project, so most rows with the same key must also read alike."""
    ours = {mode.key: mode for mode in project.failure_modes}

    def reads_alike(mode: doc.FailureMode) -> bool:
        same = [
            folded(getattr(mode, f)) == folded(getattr(ours[mode.key], f)) for f in doc.MODE_TEXTS if getattr(mode, f)
        ]
        return folded(mode.name) == folded(ours[mode.key].name) or 2 * sum(same) > len(same)

    alike = [reads_alike(mode) for mode in found.failure_modes if mode.key in ours]
    return 2 * sum(alike) >= len(alike) > 0


def _without_unedited_ratings(found: doc.Document, edited: Mapping[str, Collection[str]]) -> doc.Document:
    """A form rounds its ratings, and may be old. So only those that somebody changed on it are read."""
    keys = {(column.meaning, column.factor): column.key for column in columns_of(found)}

    def is_new(meaning: doc.Meaning, key: str, factor: str) -> bool:
        return key not in edited or keys[meaning, factor] in edited[key]

    reratings = [
        replace(r, values={f: value for f, value in r.values.items() if is_new("after", r.failure_mode, f)})
        for r in found.reratings
    ]
    ratings = [rating for rating in found.ratings if is_new("rating", *rating.cell)]
    return replace(found, ratings=ratings, reratings=[rerating for rerating in reratings if rerating.values])


def only_rows(document: doc.Document, keys: set[str]) -> doc.Document:
    def kept(parts: list[Any]) -> list[Any]:
        return [part for part in parts if getattr(part, "failure_mode", None) in wanted]

    def narrowed(round: doc.Round) -> doc.Round:
        chosen = round.failure_modes and [key for key in round.failure_modes if key in keys]
        asked = round.asked and {expert: [key for key in own if key in keys] for expert, own in round.asked.items()}
        return replace(round, failure_modes=chosen, asked=asked)

    wanted = keys | {None}
    return replace(
        document.with_answers(kept),
        failure_modes=[mode for mode in document.failure_modes if mode.key in keys],
        rounds=[narrowed(round) for round in document.rounds],
        actions=kept(document.actions),
        reratings=kept(document.reratings),
    )
