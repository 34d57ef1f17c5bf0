"""Failure modes that experts suggest, and what the analyst makes of them."""

from typing import Annotated

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from msgspec import UNSET, Meta, UnsetType

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.errors import ConflictError
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, add_failure_mode, checked_failure_mode
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Expert, FailureMode, Project
from fmeaweb.projects.rows import update_row
from fmeaweb.questionnaire.responses import actor_of
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.room.door import room_of
from fmeaweb.room.models import Suggestion
from fmeaweb.text import folded
from fmeaweb.translating import gettext as _

TEXTS = ("name", "item", "cause", "effect")


class NewSuggestion(doc.Part):
    name: doc.Title
    item: doc.Name = ""
    cause: doc.Name = ""
    effect: doc.Name = ""


class Acceptance(doc.Part):
    """A text that is given replaces the expert's. `repeats` are other suggestions, to merge into the new row."""

    name: doc.Title | UnsetType = UNSET
    item: doc.Text | UnsetType = UNSET
    cause: doc.Text | UnsetType = UNSET
    effect: doc.Text | UnsetType = UNSET
    repeats: list[Annotated[int, Meta(ge=1, le=10**15)]] = []


def takes_suggestions(project: Project) -> bool:
    room = room_of(project.pk)
    return not project.archived and (room.takes_suggestions if room else project.settings.experts_suggest)


def waiting_suggestions(project: Project) -> QuerySet[Suggestion]:
    return project.suggestions.filter(status=Suggestion.Status.OPEN)


def suggest(expert: Expert, new: NewSuggestion) -> Suggestion:
    """Safe to repeat."""
    project = expert.project
    texts = {name: text.strip() for name, text in plain(new).items()}
    if not texts["name"]:
        raise InputError("name", _("Say what could go wrong."))
    with editing(project, even_if_archived=True):
        if not takes_suggestions(project):
            raise ConflictError(_("No suggestions are taken at present."), "no-suggestions")
        own = waiting_suggestions(project).filter(expert=EXPERT_ROWS.get(project, expert.pk))
        if same := own.filter(**texts).first():
            return same
        if own.count() >= limits.SUGGESTIONS_EACH or waiting_suggestions(project).count() >= limits.SUGGESTIONS:
            raise ConflictError(_("Too many suggestions are waiting. Please try again later."), "too-many")
        event(project, actor_of(expert), "suggestion", "added", texts["name"], differences({}, texts)).save()
        return project.suggestions.create(expert=expert, **texts)


def accept(project: Project, suggestion_id: int, wanted: Acceptance, actor: Actor) -> FailureMode:
    with editing(project):
        suggestion = _undecided(project, suggestion_id)
        edits = {name: text for name, text in plain(wanted).items() if name in TEXTS}
        mode = add_failure_mode(project, {name: getattr(suggestion, name) for name in TEXTS} | edits, actor)
        round = current_round(project)
        if not round.covers_all and not round.closed_at:
            round.chosen.add(mode)
        _decide(suggestion, Suggestion.Status.ACCEPTED, mode, actor)
        for other in dict.fromkeys(wanted.repeats):
            mode = merge(project, other, mode.key, actor)
    return mode


def merge(project: Project, suggestion_id: int, key: str, actor: Actor) -> FailureMode:
    """The row keeps its name and its item, and gains a cause or an effect that it lacks."""
    with editing(project):
        suggestion = _undecided(project, suggestion_id)
        row = project.failure_modes.filter(key=key).first()
        if row is None:
            raise InputError("failure_mode", f"There is no failure mode with the key {key!r:.110}.")
        texts = {name: _with_line(getattr(row, name), getattr(suggestion, name)) for name in ("cause", "effect")}
        merged = checked_failure_mode(project, texts | {"item": row.item or suggestion.item}, row)
        update_row(project, FAILURE_MODE_ROWS, row, merged, actor)
        _decide(suggestion, Suggestion.Status.MERGED, row, actor)
    return row


def decline(project: Project, suggestion_id: int, actor: Actor) -> None:
    with editing(project):
        _decide(_undecided(project, suggestion_id), Suggestion.Status.DECLINED, None, actor)


def _with_line(text: str, line: str) -> str:
    return text if not line or folded(line) in map(folded, text.split("\n")) else f"{text}\n{line}".strip()


def _undecided(project: Project, suggestion_id: int) -> Suggestion:
    """One that was declined can still be taken."""
    suggestion = get_object_or_404(project.suggestions, pk=suggestion_id)
    if suggestion.status in (Suggestion.Status.ACCEPTED, Suggestion.Status.MERGED):
        raise ConflictError(f"“{suggestion.name[:80]}” is {suggestion.status} already.", "decided")
    return suggestion


def _decide(suggestion: Suggestion, status: str, mode: FailureMode | None, actor: Actor) -> None:
    suggestion.status = status
    suggestion.failure_mode = mode
    suggestion.save()
    changes = differences({}, {"failure_mode": mode and mode.key})
    event(suggestion.project, actor, "suggestion", status, suggestion.name, changes).save()
