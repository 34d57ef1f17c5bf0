"""Closing a round and opening the next, with what that means for the answers and the ranking."""

from django.shortcuts import get_object_or_404

from engine import InputError
from engine.insight.spread import disputed_failure_modes
from engine.ranking import prepare
from fmeaweb.document import schema as doc
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import count_answers
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Round
from fmeaweb.questionnaire.responses import close_unchanged
from fmeaweb.questionnaire.rounds import append_round, current_round, mark_closed
from fmeaweb.store.loading import load_document
from fmeaweb.text import counted


class NewRound(doc.Part):
    """All failure modes, unless some are named or only the disputed ones are asked for."""

    failure_modes: list[doc.Key] | None = None
    disputed: bool = False
    after_action: bool = False
    note: doc.Text = ""


def open_next_round(project: Project, wanted: NewRound, actor: Actor, confirmed: bool) -> Round:
    """Closes the current one."""
    keys = _disputed(project, wanted) if wanted.disputed else wanted.failure_modes
    if keys == []:
        raise InputError("failure_modes", "Choose at least one failure mode.")
    with editing(project):
        set_closed(project, current_round(project).number, True, actor, confirmed)
        return append_round(project, keys, wanted.after_action, wanted.note, actor)


def set_closed(project: Project, number: int, closed: bool, actor: Actor, confirmed: bool) -> None:
    with editing(project):
        round = get_object_or_404(project.rounds, number=number)
        if closed == bool(round.closed_at):
            return
        if round != current_round(project):
            raise ConflictError("An earlier round stays as it was. Open a new one.", "earlier-round")
        if closed:
            require_confirmation(_left_uncounted(round, actor), confirmed)
            close_unchanged(round)
        mark_closed(round, closed, actor)


def _left_uncounted(round: Round, actor: Actor) -> list[str]:
    """A program is stopped only for changes to what was submitted, and a person for any draft."""
    if round.project.settings.include_drafts:
        return []
    effects = []
    responses = round.responses.all()
    drafts = (
        responses.filter(draft=True) if actor.on_a_page else responses.filter(draft=True, changed_since_reopened=True)
    )
    if count := drafts.count():
        who = counted(count, "expert")
        effects.append(
            f"{who} began round {round.number} and did not submit. Those answers are kept, but do not count."
        )
    if count := responses.filter(draft=False, changed_since_reopened=True).count():
        who = counted(count, "expert")
        effects.append(
            f"{who} reopened round {round.number} and did not submit the changes. The earlier answers count."
        )
    return effects


def _disputed(project: Project, wanted: NewRound) -> list[str]:
    if wanted.failure_modes is not None:
        raise InputError("disputed", "Give either failure_modes or disputed, not both.")
    keys = disputed_failure_modes(prepare(build_panel(count_answers(load_document(project)))).panel)
    if not keys:
        raise ConflictError("No failure mode is disputed: the experts' answers lie close together.", "none-disputed")
    return keys
