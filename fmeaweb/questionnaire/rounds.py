"""A project's rounds."""

from collections.abc import Mapping, Sequence

from django.utils import timezone

from fmeaweb import limits
from fmeaweb.bulk import insert_rows
from fmeaweb.database import select
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.validation import require_known
from fmeaweb.errors import ConflictError
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Project
from fmeaweb.questionnaire.models import Assignment, Round
from fmeaweb.translating import gettext as _


def current_round(project: Project) -> Round:
    return select(Round, "WHERE project_id = %s ORDER BY number DESC LIMIT 1", project.pk)[0]


def open_round_for_answers(project: Project, expected: int | None = None) -> Round:
    round = current_round(project)
    if project.archived or round.closed_at:
        raise ConflictError(_("This questionnaire is closed, so it takes no more answers."), "closed")
    if expected not in (None, round.number):
        reason = _("These answers are for round %(given)s, and round %(open)s is open.")
        raise ConflictError(reason % {"given": expected, "open": round.number}, "other-round")
    return round


def append_round(project: Project, keys: list[str] | None, after_action: bool, note: str, actor: Actor) -> Round:
    """A round on these failure modes, or on all."""
    known = dict(project.failure_modes.values_list("key", "pk"))
    for key in keys or ():
        require_known("failure_modes", key, known, "failure mode")
    number = project.rounds.count() + 1
    limits.require_within("rounds", number, limits.ROUNDS)
    round = project.rounds.create(number=number, covers_all=keys is None, after_action=after_action, note=note)
    round.chosen.set({known[key] for key in keys or ()})
    scope = {"failure_modes": keys or "all", "after_action": after_action or None, "note": note}
    event(project, actor, "round", "opened", f"Round {number}", differences({}, scope)).save()
    return round


def mark_closed(round: Round, closed: bool, actor: Actor) -> None:
    round.closed_at = timezone.now() if closed else None
    round.save()
    changes = differences({"closed": not closed}, {"closed": closed})
    event(round.project, actor, "round", "closed" if closed else "reopened", f"Round {round.number}", changes).save()


def assign(round: Round, asked: Mapping[str, Sequence[str]], aim: doc.Aim | None) -> None:
    """`asked` has each expert's failure modes, by key."""
    experts = dict(round.project.experts.values_list("key", "pk"))
    modes = dict(round.project.failure_modes.values_list("key", "pk"))
    round.assigned = True
    round.aim = aim and plain(aim)
    round.save()
    pairs = dict.fromkeys((round.pk, experts[expert], modes[key]) for expert, keys in asked.items() for key in keys)
    insert_rows(Assignment, ("round_id", "expert_id", "failure_mode_id"), iter(pairs))
