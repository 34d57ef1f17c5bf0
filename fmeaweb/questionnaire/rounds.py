"""Closing a round and opening the next."""

from django.utils import timezone

from engine import InputError
from engine.insight.spread import disputed_failure_modes
from engine.ranking import prepare
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.panel import build_panel
from fmeaweb.document.validation import require_known
from fmeaweb.document.which_count import count_answers
from fmeaweb.errors import ConflictError
from fmeaweb.exchange.snapshot import snapshot
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Round
from fmeaweb.questionnaire.responses import current_round, restore_unchanged
from fmeaweb.text import counted


class NewRound(doc.Part):
    """All failure modes, unless some are named or only the disputed ones are asked for."""

    failure_modes: list[doc.Key] | None = None
    disputed: bool = False
    after_action: bool = False
    note: doc.Text = ""


def open_next_round(project: Project, wanted: NewRound, actor: Actor) -> Round:
    """Closes the current one."""
    keys = _disputed(project, wanted) if wanted.disputed else wanted.failure_modes
    if keys == []:
        raise InputError("failure_modes", "Choose at least one failure mode.")
    with editing(project):
        known = dict(project.failure_modes.values_list("key", "pk"))
        for key in keys or ():
            require_known("failure_modes", key, known, "failure mode")
        last = current_round(project)
        limits.require_within("rounds", last.number + 1, limits.ROUNDS)
        set_closed(project, last.number, True, actor)
        round = project.rounds.create(
            number=last.number + 1, covers_all=keys is None, after_action=wanted.after_action, note=wanted.note
        )
        round.chosen.set({known[key] for key in keys or ()})
        scope = {"failure_modes": keys or "all", "after_action": wanted.after_action or None, "note": wanted.note}
        event(project, actor, "round", "opened", f"Round {round.number}", differences({}, scope)).save()
    return round


def _disputed(project: Project, wanted: NewRound) -> list[str]:
    if wanted.failure_modes is not None:
        raise InputError("disputed", "Give either failure_modes or disputed, not both.")
    keys = disputed_failure_modes(prepare(build_panel(count_answers(snapshot(project)))).panel)
    if not keys:
        raise ConflictError("No failure mode is disputed: the experts' answers lie close together.", "none-disputed")
    return keys


def set_closed(project: Project, number: int, closed: bool, actor: Actor) -> None:
    with editing(project):
        round = project.rounds.get(number=number)
        if closed == bool(round.closed_at):
            return
        if round != current_round(project):
            raise ConflictError("An earlier round stays as it was. Open a new one.", "earlier-round")
        if closed:
            restore_unchanged(round, actor)
        round.closed_at = timezone.now() if closed else None
        round.save()
        changes = differences({"closed": not closed}, {"closed": closed})
        event(project, actor, "round", "closed" if closed else "reopened", f"Round {number}", changes).save()


def unsubmitted_work(project: Project, only_reopened: bool = False) -> list[str]:
    """What closing the current round would leave uncounted."""
    round = current_round(project)
    states = list(round.responses.filter(draft=True).values_list("changed_since_reopened", flat=True))
    drafts = 0 if round.closed_at else states.count(True) + states.count(None) * (not only_reopened)
    if not drafts or project.settings.include_drafts:
        return []
    who = counted(drafts, "expert")
    return [
        f"{who} began or reopened round {round.number} and did not submit. Those answers are kept, but do not count."
    ]
