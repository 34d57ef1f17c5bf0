"""Items, and the experts who know them."""

from collections.abc import Collection, Mapping

from django.db.models import Q

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.shares import by_item, followed_items
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert, Project
from fmeaweb.projects.rows import update_row
from fmeaweb.text import folded


class NewItemName(doc.Part):
    name: doc.Text
    new_name: doc.Text


def follow_items(project: Project, moves: Mapping[str, tuple[str, str]], actor: Actor, merging: bool = False) -> None:
    """After failure modes have changed their item, a renamed item keeps its experts. `moves` are by key."""
    if not moves or not (experts := project.experts.exclude(items=[])):
        return
    rows = () if merging else project.failure_modes.values_list("key", "item")
    unmoved = {item for key, item in rows if key not in moves}
    for expert in experts:
        set_items(project, expert, followed_items(expert.items, moves.values(), unmoved), actor)


def set_items(project: Project, expert: Expert, items: list[str], actor: Actor) -> None:
    update_row(project, EXPERT_ROWS, expert, EXPERT_ROWS.part(expert, {"items": items}), actor)


def rename_item(project: Project, wanted: NewItemName, actor: Actor) -> None:
    with editing(project):
        if not (modes := [mode for mode in project.failure_modes.all() if folded(mode.item) == folded(wanted.name)]):
            raise InputError("name", f"No failure mode has the item {wanted.name!r:.80}.")
        for mode in modes:
            update_row(project, FAILURE_MODE_ROWS, mode, FAILURE_MODE_ROWS.part(mode, {"item": wanted.new_name}), actor)
        follow_items(project, {modes[0].key: (wanted.name, wanted.new_name)}, actor, merging=True)


def change_shares(project: Project, knows: Mapping[tuple[int, str], bool], actor: Actor) -> None:
    """`knows` holds only what changes, by an expert's id and an item."""
    with editing(project):
        everything = {folded(item): item for item in by_item(project.failure_modes.all())}
        for expert in project.experts.filter(pk__in={expert_id for expert_id, _ in knows}):
            own = {folded(item): item for item in expert.items} or dict(everything)
            for item, known in ((item, known) for (expert_id, item), known in knows.items() if expert_id == expert.pk):
                if known:
                    own[folded(item)] = item
                else:
                    own.pop(folded(item), None)
            if not own.keys() & everything.keys():
                raise InputError(
                    "", f"{expert.label} needs at least one item. To leave somebody out, set their weight to 0."
                )
            set_items(project, expert, [] if own.keys() >= everything.keys() else list(own.values()), actor)


def set_common(project: Project, keys: Collection[str], actor: Actor) -> None:
    """These, and no others, are asked of every expert."""
    with editing(project):
        for mode in project.failure_modes.filter(Q(key__in=keys) | Q(common=True)):
            update_row(
                project, FAILURE_MODE_ROWS, mode, FAILURE_MODE_ROWS.part(mode, {"common": mode.key in keys}), actor
            )
