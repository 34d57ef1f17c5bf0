"""Where others wrote the person's name. A failure mode's own description is left as it is."""

import msgspec
from django.db.models import QuerySet
from msgspec.structs import replace

from fmeaweb.bulk import update_rows
from fmeaweb.document import schema as doc
from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.questionnaire.models import Rating
from fmeaweb.workflows.erasing.people import Person
from fmeaweb.workflows.sheet.revisions import frozen, thawed

_MAY_NAME_PEOPLE = (
    "own",
    "action",
    "prevention-action",
    "detection-action",
    "owner",
    "action-taken",
    "reason",
    "remarks",
)


def erase_from_the_texts(project: Project, person: Person) -> None:
    comments = Rating.objects.filter(response__round__project=project)
    _blot(Project.objects.filter(pk=project.pk), person, "description")
    _blot(project.actions.all(), person, "title", "owner", "notes")
    _blot(project.reratings.all(), person, "note")
    _blot(project.rounds.all(), person, "note")
    _blot(project.revisions.all(), person, "reason")
    _blot(comments.exclude(comment=""), person, "comment")
    for rating in comments.filter(when_submitted__has_key="comment"):
        rating.when_submitted["comment"] = person.blotted(rating.when_submitted["comment"])
        rating.save(update_fields=["when_submitted"])
    sheet = project.sheet or doc.Worksheet()
    if project.sheet:
        Project.objects.filter(pk=project.pk).update(worksheet=msgspec.to_builtins(_around_the_table(sheet, person)))
    stored = project.failure_modes.values_list("pk", "cells")
    update_rows(FailureMode, {pk: {"cells": new} for pk, old in stored if (new := _cells(old, sheet, person)) != old})
    for revision in project.revisions.all():
        view = thawed(revision)
        view.rows = [replace(row, cells=_cells(row.cells, view.worksheet, person)) for row in view.rows]
        view.worksheet = _around_the_table(view.worksheet, person)
        revision.sheet = frozen(view)
        revision.save(update_fields=["sheet"])


def _blot(rows: QuerySet, person: Person, *fields: str) -> None:
    texts = {row.pop("pk"): row for row in rows.values("pk", *fields)}
    update_rows(rows.model, {pk: new for pk, old in texts.items() if (new := person.blotted(old)) != old})


def _around_the_table(sheet: doc.Worksheet, person: Person) -> doc.Worksheet:
    header = [replace(own, value=person.blotted(own.value)) for own in sheet.header]
    return replace(sheet, header=header, notes=[person.blotted(own) for own in sheet.notes])


def _cells(cells: dict[str, str], sheet: doc.Worksheet, person: Person) -> dict[str, str]:
    describing = {column.key for column in sheet.columns if column.meaning not in _MAY_NAME_PEOPLE} | {"status"}
    return {key: text if key in describing else person.blotted(text) for key, text in cells.items()}
