"""Lays an import's failure modes over a project's."""

from collections import defaultdict
from collections.abc import Collection, Mapping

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
    modes = found.failure_modes
    edited = incoming.edited if incoming.edited is not None and _is_a_form_of(project, found) else None
    trusted = set(incoming.trusted_keys if edited is None else edited) - set(retired_keys)
    by_key = {mode.key: mode for mode in project.failure_modes}
    pairs = (
        match_failure_modes(project, found, trusted)
        if edited is None
        else {k: by_key[k] for k in edited if k in by_key}
    )
    sheet = SheetMerge(project, found, by_key=edited is not None or incoming.source == "document")
    places = defaultdict(list)
    for place, action in enumerate(project.actions):
        places[action.failure_mode].append(place)
    taken = {*retired_keys, *by_key}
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
        new, actions = sheet.matched_row(old, mode, own, None if edited is None else edited[mode.key])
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
    changes.worksheet = sheet.worksheet(with_header=edited is None or "" in edited)
    changes.ask([new.key for _, new in changes.reworded], "failure mode", "be reworded, with the answers kept")
    changes.ask([project.actions[place].failure_mode for place in changes.edited_actions], "action", "be changed")
    if changes.worksheet and project.worksheet:
        replaced = [f.label for f in project.worksheet.header if f.value and f not in changes.worksheet.header]
        changes.ask(replaced, "header field", "be replaced")
    found = replace(found, actions=[action for action in found.actions if action.failure_mode not in actions_done])
    return found if edited is None else _without_unedited_ratings(found, {key: edited[key] for key in pairs})


def _is_a_form_of(project: doc.Document, found: doc.Document) -> bool:
    ours = {(mode.key, folded(mode.name)) for mode in project.failure_modes}
    shared = sum((mode.key, folded(mode.name)) in ours for mode in found.failure_modes)
    return 2 * shared > len(found.failure_modes) or (found.name == project.name and bool(ours))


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
