"""Lays an import over a project. Nothing is deleted, and what is there already is not added again."""

import dataclasses
from collections import defaultdict
from collections.abc import Collection, Container, Iterable

from msgspec import UNSET
from msgspec.structs import replace

from engine import InputError
from engine.results import listed
from engine.scales import Value
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated
from fmeaweb.document.changes import Changes, Incoming
from fmeaweb.document.keys import free_keys
from fmeaweb.document.matching import lookalikes, match_experts
from fmeaweb.document.merging_ratings import RatingMerge
from fmeaweb.document.merging_rows import merge_modes
from fmeaweb.document.rerating import rerating_changes
from fmeaweb.document.schema import Cell
from fmeaweb.document.shares import followed_items
from fmeaweb.document.stages import Stages, stages_of
from fmeaweb.document.team_ratings import team_name
from fmeaweb.document.which_count import Timeline
from fmeaweb.text import counted, folded

_NOT_MERGED = ("importance", "comparisons", "options", "failure_log")


def changes_for(project: doc.Document, incoming: Incoming, retired_keys: Collection[str] = ()) -> Changes:
    """`retired_keys` once belonged to a row of the project, so no new row gets them."""
    found = incoming.document
    _require_fit(project, found)
    changes = Changes()
    stages = stages_of(Timeline(project))
    experts = match_experts(project, found)
    found = _without_the_rerater(found, experts)
    found = merge_modes(project, dataclasses.replace(incoming, document=found), retired_keys, changes)
    if incoming.source in ("document", "our-answers"):
        _recognise_renamed(project, found, experts, changes)
    _merge_ratings(stages, dataclasses.replace(incoming, document=found), experts, retired_keys, changes)
    _merge_actions(project, found, changes)
    changes.reratings = rerating_changes(stages, found, changes.matched)
    counting = [new.failure_mode for _, new in changes.reratings if new.confirmed and new.failure_mode in stages.rated]
    changes.ask([new.failure_mode for old, new in changes.reratings if old], "re-rating", "be replaced")
    changes.ask(counting, "failure mode", "be ranked by the file's ratings after actions")
    parts = {name: getattr(found, name) for name in _NOT_MERGED}
    if unmerged := [name for name, part in parts.items() if part and part != getattr(project, name)]:
        names = listed([name.replace("_", " ") for name in unmerged])
        changes.affected.append(f"The file's {names} would be left out. Import it as a new project to keep all.")
    return changes


def _require_fit(project: doc.Document, found: doc.Document) -> None:
    if (found.ratings or found.reratings) and found.scale != project.scale:
        raise InputError("scale", f"The ratings are on the {found.scale} scale, and the project uses {project.scale}.")
    rated = {rating.factor for rating in found.ratings} | {key for r in found.reratings for key in r.values}
    rated |= {key for action in found.actions for key in action.expected}
    if unknown := rated - {factor.key for factor in project.factors}:
        raise InputError(
            "columns", f"The project has no factor {listed(sorted(unknown))}. Add it, or ignore its column."
        )
    ours, theirs = ({key: own.unit for key, own in document.measures().items()} for document in (project, found))
    if unlike := [key for key in sorted(rated) if ours.get(key) != theirs.get(key)]:
        raise InputError("columns", f"The file and the project do not measure {listed(unlike)} in the same unit.")


def _without_the_rerater(found: doc.Document, known: Container[str]) -> doc.Document:
    """Our list of answers gives re-ratings as the rows of an expert. They become re-ratings again."""
    keys = {expert.key for expert in found.experts if expert.name == doc.RERATER and expert.key not in known}
    if not keys or found.format is not UNSET:
        return found
    values: dict[str, dict[str, Value]] = defaultdict(dict)
    for rating in found.ratings:
        if rating.expert in keys and (given := rating.given) is not None and given is not UNSET:
            values[rating.failure_mode][rating.factor] = given
    return replace(
        found,
        ratings=[rating for rating in found.ratings if rating.expert not in keys],
        reratings=[doc.Rerating(key, own) for key, own in values.items()],
    )


def _recognise_renamed(
    project: doc.Document, found: doc.Document, known: dict[str, doc.Expert], changes: Changes
) -> None:
    """One of our files may have an expert under an earlier name."""
    for stranger, twins in list(lookalikes(project, found, known, changes.matched)):
        if same := [expert for expert in twins if expert.key == stranger.key and found.format is not UNSET]:
            known[stranger.key] = same[0]
        else:
            new, old = (expert.name or expert.key for expert in (stranger, twins[0]))
            changes.affected.append(
                f"“{new}” would be added with the answers of “{old}”. One person would count twice."
            )


def _merge_ratings(
    stages: Stages, incoming: Incoming, known: dict[str, doc.Expert], retired_keys: Collection[str], changes: Changes
) -> None:
    project = stages.timeline.document
    found = incoming.document
    spare = free_keys("E", {*retired_keys, *(expert.key for expert in project.experts)})
    new = {expert.key: replace(expert, key=next(spare)) for expert in found.experts if expert.key not in known}
    for expert in new.values():
        if expert.team:
            expert.name = team_name(own.name for own in project.experts)
    experts = known | new
    team = next((expert.key for expert in experts.values() if expert.team), None)
    keys = {key: expert.key for key, expert in experts.items()}
    merge = RatingMerge(stages, team, incoming.source).run(found, keys, changes.matched)

    latest = {_place(rating): rating for rating in merge.ratings}
    changes.ratings = [as_stated(rating, rating.amount is not None) for rating in latest.values()]
    changes.replaced = merge.replaced
    answering = {rating.expert for rating in changes.ratings}
    changes.experts = [expert for expert in new.values() if expert.key in answering]
    changes.ask(
        [f"{new.failure_mode} {new.factor} by {new.expert}" for _, new in merge.replaced], "answer", "be replaced"
    )
    changes.ask(_names(merge.overruled), "pooled rating", "give way to the sheet's number")
    changes.ask(_names(merge.before_actions), "rating", "change only as it was before the actions")
    changes.ask(_names(_without_effect(project, changes)), "rating", "be stored but not count, as a later one stands")
    if unfinished := _unfinished_experts(project, changes):
        changes.affected.append(
            f"The unfinished answers of {counted(len(unfinished), 'expert')} would count as submitted."
        )


def _names(cells: Iterable[Cell]) -> list[str]:
    return [" ".join(cell) for cell in dict.fromkeys(cells)]


def _place(rating: doc.Rating) -> tuple[str, int, Cell]:
    return rating.expert, rating.round, rating.cell


def _without_effect(project: doc.Document, changes: Changes) -> list[Cell]:
    """The cells in which a new rating would count neither before the actions nor after."""
    if not changes.ratings or not (project.ratings or project.reratings):
        return []
    timeline = Timeline(merged(project, changes))
    stages = stages_of(timeline)

    def counts(rating: doc.Rating) -> bool:
        both = (stage.cells[rating.cell] for stage in (timeline.counted, stages.before))
        return any(rating in count.answers or rating in count.ratings for count in both)

    return [rating.cell for rating in changes.ratings if rating.expert in timeline.voters and not counts(rating)]


def _unfinished_experts(project: doc.Document, changes: Changes) -> set[str]:
    """Those with a draft that the import would submit, and that holds more than the import repeats."""
    answering = {(rating.expert, rating.round) for rating in changes.ratings}
    drafts = answering & {(response.expert, response.round) for response in project.responses if response.draft}
    imported = {_place(rating): rating.value for rating in changes.ratings}

    def repeated(answer: object) -> bool:
        return isinstance(answer, doc.Rating) and imported.get(_place(answer), UNSET) == answer.value

    return (
        {a.expert for a in project.answers() if (a.expert, a.round) in drafts and not repeated(a)} if drafts else set()
    )


def _merge_actions(project: doc.Document, found: doc.Document, changes: Changes) -> None:
    known: dict[str, set[str]] = defaultdict(set)
    for action in project.actions:
        known[action.failure_mode] |= {folded(text) for text in (action.title, *action.title.splitlines())}
    _merge_costs(project, found, changes)
    for action in found.actions:
        key = changes.matched[action.failure_mode]
        lines = [line for line in action.title.splitlines() if line.strip() and folded(line) not in known[key]]
        if lines and folded(action.title) not in known[key]:
            title = "\n".join(lines) if known[key] else action.title
            changes.actions.append(replace(action, failure_mode=key, title=title))


def _merge_costs(project: doc.Document, found: doc.Document, changes: Changes) -> None:
    """An action that the project has takes the file's cost and expectation, where the file gives them."""
    places = {(action.failure_mode, folded(action.title)): place for place, action in enumerate(project.actions)}
    replaced = []
    for action in found.actions:
        place = places.get((changes.matched[action.failure_mode], folded(action.title)))
        if place is not None and place not in changes.edited_actions:
            old = project.actions[place]
            cost = old.cost if action.cost is None else action.cost
            new = replace(
                old, cost=cost, expected=action.expected or old.expected, required=action.required or old.required
            )
            if new != old:
                changes.edited_actions[place] = new
                replaced.append(old.failure_mode)
    changes.ask(replaced, "action", "get the file's cost or expectation")


def merged(project: doc.Document, changes: Changes) -> doc.Document:
    reworded = {new.key: new for new in (*(new for _, new in changes.reworded), *changes.filled)}
    actions = (changes.edited_actions.get(place, action) for place, action in enumerate(project.actions))
    rerated = {new.failure_mode: new for _, new in changes.reratings}
    given = {_place(rating) for rating in changes.ratings}
    answering = {(rating.expert, rating.round) for rating in changes.ratings}

    def others(ratings: list[doc.Rating]) -> list[doc.Rating]:
        return [rating for rating in ratings if _place(rating) not in given] if given else ratings

    pending = project.unsubmitted
    modes = [reworded.get(mode.key, mode) for mode in project.failure_modes] + changes.new_modes
    moves = changes.moves()
    unmoved = {mode.item for mode in modes if mode.key not in moves}
    experts = [
        replace(e, items=followed_items(e.items, moves.values(), unmoved)) if moves and e.items else e
        for e in project.experts
    ]
    return replace(
        project,
        failure_modes=modes,
        experts=experts + changes.experts,
        ratings=others(project.ratings) + changes.ratings,
        responses=[replace(r, draft=False) if (r.expert, r.round) in answering else r for r in project.responses],
        unsubmitted=pending and replace(pending, ratings=others(pending.ratings)),
        actions=[*filter(None, actions), *changes.actions],
        worksheet=changes.worksheet or project.worksheet,
        reratings=[r for r in project.reratings if r.failure_mode not in rerated] + list(rerated.values()),
    )
