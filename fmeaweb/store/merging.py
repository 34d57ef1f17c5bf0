"""Writes the changes that an import makes to a project."""

from django.utils import timezone

from fmeaweb.bulk import update_rows
from fmeaweb.clock import now_ms
from fmeaweb.database import VALUES_IN_A_QUERY
from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Changes
from fmeaweb.document.decoding import plain
from fmeaweb.projects.models import Action, Expert, FailureMode, Project, Rerating
from fmeaweb.projects.worksheet import store_worksheet
from fmeaweb.questionnaire.models import Rating, Response
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.store.answers import AnswerIds, insert_ratings
from fmeaweb.store.creating import store_about_modes, store_items


def store_changes(project: Project, before: doc.Document, changes: Changes) -> None:
    modes = store_items(project, FailureMode, changes.new_modes, after=len(before.failure_modes))
    store_items(project, Expert, changes.experts, after=len(before.experts))
    edited = (*(new for _, new in changes.reworded), *changes.filled)
    update_rows(FailureMode, {modes[mode.key]: plain(mode) for mode in edited})
    if changes.worksheet:
        store_worksheet(project, changes.worksheet)
    action_ids = list(project.actions.values_list("pk", flat=True))
    for place, action in changes.edited_actions.items():
        stored = project.actions.filter(pk=action_ids[place])
        if action:
            stored.update(**plain(action) | {"failure_mode": modes[action.failure_mode]})
        else:
            stored.delete()
    if changes.ratings:
        open_round_for_answers(project)
        put_ratings(project, changes.ratings)
    store_about_modes(project, Action, changes.actions, modes)
    store_about_modes(project, Rerating, [new for old, new in changes.reratings if not old], modes)
    for rerating in (new for old, new in changes.reratings if old):
        columns = plain(rerating)
        project.reratings.filter(failure_mode=modes[columns.pop("failure_mode")]).update(**columns)


def put_ratings(project: Project, ratings: list[doc.Rating]) -> None:
    """As submitted answers of their rounds, in place of what their authors had there."""
    experts = dict(project.experts.values_list("key", "pk"))
    rounds = {round.number: round for round in project.rounds.all()}
    responses = {}
    for expert, number in dict.fromkeys((rating.expert, rating.round) for rating in ratings):
        response, _ = Response.objects.get_or_create(expert_id=experts[expert], round=rounds[number])
        if response.draft:
            response.draft = False
            response.changed_since_reopened = None
            response.submitted_at = timezone.now()
            response.asked_when_submitted = list(project.failure_modes.values_list("pk", flat=True))
            response.save()
        responses[expert, number] = response.pk
    keys = {rating.failure_mode for rating in ratings}
    modes = project.failure_modes.filter(key__in=keys) if len(keys) < VALUES_IN_A_QUERY else project.failure_modes.all()
    ids = AnswerIds(
        responses, dict(modes.order_by().values_list("key", "pk")), dict(project.factors.values_list("key", "pk"))
    )
    cells = {(responses[r.expert, r.round], ids.modes[r.failure_mode], ids.factors[r.factor]) for r in ratings}
    stored = Rating.objects.filter(
        response__in=responses.values(), failure_mode__in=ids.modes.values() if len(keys) < VALUES_IN_A_QUERY else modes
    ).values_list("pk", "response", "failure_mode", "factor")
    stale = [pk for pk, *cell in stored if tuple(cell) in cells]
    for start in range(0, len(stale), VALUES_IN_A_QUERY):
        Rating.objects.filter(pk__in=stale[start : start + VALUES_IN_A_QUERY]).delete()
    insert_ratings(ratings, ids, now_ms())
    team = project.experts.filter(team=True).values_list("key", flat=True).first()
    for round in rounds.values():
        if not round.covers_all:
            round.chosen.add(
                *{ids.modes[r.failure_mode] for r in ratings if r.round == round.number and r.expert != team}
            )
