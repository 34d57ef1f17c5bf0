"""Edits to factors, failure modes and experts that touch answers, and so may need confirming."""

from fmeaweb.analysis.requests import schedule_analysis
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS, checked_expert
from fmeaweb.projects.factors import (
    FACTOR_ROWS,
    checked_factor,
    follow_factor_key,
    forget_stated_values,
    has_fixed_weights,
)
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, checked_failure_mode
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.items import follow_items
from fmeaweb.projects.models import Event, Expert, Factor, FailureMode, Project
from fmeaweb.projects.rows import Data, append_rows, delete_row, require_room, update_row
from fmeaweb.questionnaire.affected_answers import deleted_answers, lost_ratings, reworded_answers
from fmeaweb.questionnaire.models import Rating
from fmeaweb.text import counted


def add_factor(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> Factor:
    with editing(project):
        require_room(project, FACTOR_ROWS)
        part = checked_factor(project, data)
        effects = []
        if Rating.objects.filter(response__round__project=project).exists():
            effects.append(
                "Every failure mode would be unranked until it is rated on the new factor. No answer is lost."
            )
        if has_fixed_weights(project):
            effects.append("Fixed weights and kept what-if weights would be cleared, as they lack the new factor.")
        require_confirmation(effects, confirmed)
        follow_factor_key(project, None, part.key, actor)
        return append_rows(project, FACTOR_ROWS, [part], actor)[0]


def change_factor(project: Project, factor_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Factor:
    with editing(project):
        row = FACTOR_ROWS.get(project, factor_id)
        old = FACTOR_ROWS.part(row)
        new = checked_factor(project, data, row)
        renamed = old.name != new.name and actor.on_a_page
        reworded = (old.key, old.question, old.terms) != (new.key, new.question, new.terms)
        effects = reworded_answers(row) if renamed or reworded else []
        if effects and old.key != new.key and {old.key, new.key} & set("SOD"):
            effects.append("RPN and action priority find their factors by the keys S, O and D, so they would change.")
        changes_kind = bool(old.measure) != bool(new.measure)
        stored = Rating.objects.filter(factor=row, response__round__project=project)
        stated = (
            project.reratings.filter(values__has_key=old.key).count()
            + project.actions.filter(expected__has_key=old.key).count()
        )
        if count := stored.count() + stated:
            if changes_kind:
                effects.append(f"Ratings and amounts do not convert, so {counted(count, 'value')} would be deleted.")
            elif old.measure and new.measure and old.measure.unit != new.measure.unit:
                effects.append(f"{counted(count, 'amount')} would keep their numbers, in the new unit.")
        require_confirmation(effects, confirmed)
        if changes_kind and count:
            lost = differences({"ratings": lost_ratings(row)}, {})
            event(project, actor, "rating", "removed", f"All of {old.key}", lost, Event.Effect.RANKING).save()
            stored.delete()
            forget_stated_values(project, old.key)
        follow_factor_key(project, old.key, new.key, actor)
        return update_row(project, FACTOR_ROWS, row, new, actor)


def remove_factor(project: Project, factor_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        row = FACTOR_ROWS.get(project, factor_id)
        if project.factors.count() == 1:
            raise ConflictError("A project needs at least one factor. Add another first.")
        effects = deleted_answers(row)
        if rerated := sum(row.key in rerating.values for rerating in project.reratings.all()):
            effects.append(f"{counted(rerated, 're-rating')} would lose this factor.")
        if expecting := project.actions.filter(expected__has_key=row.key).count():
            effects.append(f"{counted(expecting, 'action')} would lose what is expected of this factor.")
        require_confirmation(effects, confirmed)
        follow_factor_key(project, row.key, None, actor)
        delete_row(project, FACTOR_ROWS, row, actor, ratings=lost_ratings(row))


def change_failure_mode(
    project: Project, mode_id: int, data: Data, actor: Actor, confirmed: bool = False
) -> FailureMode:
    with editing(project):
        row = FAILURE_MODE_ROWS.get(project, mode_id)
        new = checked_failure_mode(project, data, row)
        old_item = row.item
        update_row(project, FAILURE_MODE_ROWS, row, new, actor)
        if old_item != new.item:
            follow_items(project, {new.key: (old_item, new.item)}, actor)
        return row


def remove_failure_mode(project: Project, mode_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        row = FAILURE_MODE_ROWS.get(project, mode_id)
        effects = deleted_answers(row)
        if actions := [action.title for action in row.actions.all()]:
            effects.append(f"{counted(len(actions), 'action')} would be deleted with it.")
        if hasattr(row, "rerating"):
            effects.append("Its re-rating would be deleted.")
        require_confirmation(effects, confirmed)
        delete_row(project, FAILURE_MODE_ROWS, row, actor, ratings=lost_ratings(row), actions=actions)


def remove_expert(project: Project, expert_id: int, actor: Actor, confirmed: bool = False) -> None:
    with editing(project):
        row = EXPERT_ROWS.get(project, expert_id)
        if effects := deleted_answers(row):
            effects.append("A weight of 0 would leave the expert out and keep the answers.")
            effects.append("The history keeps their name and ratings, unless an owner erases them in the settings.")
        require_confirmation(effects, confirmed)
        delete_row(project, EXPERT_ROWS, row, actor, ratings=lost_ratings(row))


def change_expert(project: Project, expert_id: int, data: Data, actor: Actor, confirmed: bool = False) -> Expert:
    with editing(project):
        row = EXPERT_ROWS.get(project, expert_id)
        new = checked_expert(project, EXPERT_ROWS.part(row, data), row)
        if row.team and not new.team:
            settled = Rating.objects.filter(response__expert=row, settled=True)
            if count := settled.count():
                require_confirmation([f"{counted(count, 'settled rating')} would become ordinary answers."], confirmed)
                settled.update(settled=False)
        if row.team != new.team:
            schedule_analysis(project)
        return update_row(project, EXPERT_ROWS, row, new, actor)
