"""The answers that an edit would touch, counted for the question and kept for the history."""

from typing import Any

from django.db.models import Q

from fmeaweb.projects.models import Expert, Factor, FailureMode, Item
from fmeaweb.questionnaire.models import Comparison, Importance, Rating, load_value
from fmeaweb.text import counted


def _filters(row: Item) -> tuple[Q, Q, Q]:
    if isinstance(row, Expert):
        return (Q(response__expert=row),) * 3
    if isinstance(row, FailureMode):
        return Q(failure_mode=row), Q(pk=None), Q(failure_mode=row)
    assert isinstance(row, Factor)
    return Q(factor=row, response__round__project=row.project_id), Q(factor=row), Q(more=row) | Q(less=row)


def answer_count(row: Item) -> int:
    tables = (Rating.objects, Importance.objects, Comparison.objects)
    return sum(table.filter(where).count() for table, where in zip(tables, _filters(row), strict=True))


def deleted_answers(row: Item) -> list[str]:
    answers = answer_count(row)
    return [f"{counted(answers, 'answer')} would be deleted with “{row.label}”."] if answers else []


def reworded_answers(row: Item) -> list[str]:
    answers = answer_count(row)
    if not answers:
        return []
    return [f"“{row.label}” has {counted(answers, 'answer')} under the old wording. They would count under the new."]


def lost_ratings(row: Item) -> list[list[Any]]:
    fields = ("response__expert__key", "response__round__number", "failure_mode__key", "factor__key", "value")
    ratings = Rating.objects.filter(_filters(row)[0]).exclude(value="").values_list(*fields)
    return [[*place, load_value(value)] for *place, value in ratings]
