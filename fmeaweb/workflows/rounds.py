"""Closing a round and opening the next, with what that means for the answers and the ranking."""

from typing import Annotated

from django.shortcuts import get_object_or_404
from msgspec import Meta

from engine import InputError
from engine.insight.spread import cell_spread, disputed_failure_modes
from fmeaweb import limits
from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.database import consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.document.asking import Prospect, choose_questions, open_questions, prospect_of
from fmeaweb.document.panel import build_panel
from fmeaweb.document.which_count import Timeline, count_answers
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Project
from fmeaweb.projects.rows import keys_in_use
from fmeaweb.questionnaire.models import Round
from fmeaweb.questionnaire.responses import close_unchanged
from fmeaweb.questionnaire.rounds import append_round, assign, current_round, mark_closed
from fmeaweb.room.door import room_of
from fmeaweb.room.votes import submit_votes
from fmeaweb.store.loading import load_document
from fmeaweb.text import counted
from fmeaweb.workflows.team_ratings import timeline_of

_Pairs = Annotated[int, Meta(ge=1, le=limits.FAILURE_MODES * limits.EXPERTS)]

NOTHING_LEFT = "Nothing is left to ask: each failure mode is settled, rated again, or rated by all who know it."


class NewRound(doc.Part):
    """All failure modes, unless some are named, or only the disputed ones are asked for, or only what matters.

    `ask` is the most pairs of an expert and a failure mode, and `ask_each` the most for one expert.
    """

    failure_modes: list[doc.Key] | None = None
    disputed: bool = False
    ask: _Pairs | None = None
    ask_each: _Pairs | None = None
    after_action: bool = False
    note: doc.Text = ""


def open_next_round(project: Project, wanted: NewRound, actor: Actor, confirmed: bool) -> Round:
    """Closes the current one."""
    if wanted.ask or wanted.ask_each:
        return _ask_what_matters(project, wanted, actor, confirmed)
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
            if submit_votes(project, room_of(project.pk), actor):
                schedule_analysis(project)
            require_confirmation(_left_uncounted(round, actor), confirmed)
            close_unchanged(round.responses.all())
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
    return disputed_keys(project)


def disputed_keys(project: Project) -> list[str]:
    panel = build_panel(count_answers(load_document(project))).rankable()
    if not panel.failure_modes or cell_spread(panel).answers.max() < 2:
        raise ConflictError("No failure mode can be disputed yet: no two experts have rated the same.", "none-disputed")
    keys = disputed_failure_modes(panel)
    if not keys:
        raise ConflictError("No failure mode is disputed: the experts' answers lie close together.", "none-disputed")
    return keys


def askable_experts(project: Project) -> list[doc.Expert]:
    return [EXPERT_ROWS.part(row) for row in project.experts.filter(link_revoked=False) if row.is_voter]


def _ask_what_matters(project: Project, wanted: NewRound, actor: Actor, confirmed: bool) -> Round:
    if wanted.disputed or wanted.after_action or wanted.failure_modes is not None:
        raise InputError("ask", "This chooses the failure modes itself, and is no round after actions.")
    with consistent_read():
        timeline = Timeline(load_document(project))
        experts = askable_experts(project)
    if not experts or not timeline.document.failure_modes:
        raise ConflictError("First add failure modes, and experts to ask.", "nothing-to-ask")
    chosen = choose_questions(timeline, experts, wanted.ask or len(experts) * (wanted.ask_each or 1), wanted.ask_each)
    with editing(project):
        # The choice takes a while, and holds no lock.
        modes = keys_in_use(project, FAILURE_MODE_ROWS)
        people = keys_in_use(project, EXPERT_ROWS)
        asked = {
            expert: [key for key in own if key in modes] for expert, own in chosen.asked.items() if expert in people
        }
        if not (keys := list(dict.fromkeys(key for own in asked.values() for key in own))):
            raise ConflictError(NOTHING_LEFT, "nothing-to-ask")
        last = current_round(project)
        if last.number == 1 and last.covers_all and not (last.closed_at or last.responses.exists()):
            # Nobody has begun it. It still takes any answer, as a questionnaire may have been handed out.
            round = last
            round.note = wanted.note or round.note
            round.assignments.all().delete()
            event(project, actor, "round", "changed", "Round 1", differences({}, {"failure_modes": keys})).save()
        else:
            set_closed(project, last.number, True, actor, confirmed)
            round = append_round(project, keys, False, wanted.note, actor)
        assign(round, asked, chosen.aim)
    return round


def prospect_after(project: Project, stored: StoredResult, method: str) -> Prospect | None:
    """None until the analysis knows how sure it is."""
    if not (intervals := stored.ranked_method(method).stability):
        return None
    in_top = {interval.failure_mode: interval.in_top for interval in intervals}
    unranked = stored.summary.unranked
    timeline = timeline_of(project, open_questions(in_top, unranked))
    return prospect_of(timeline, askable_experts(project), in_top, unranked, stored.analysis.top_k or 1)
