"""A project's header, columns and limits."""

from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
from msgspec.structs import replace

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, check_worksheet, columns_of, label_of, role_of, writable_keys
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.sheet.texts import TextColumns
from fmeaweb.errors import require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, FailureMode, Project
from fmeaweb.text import counted


def outline_of(project: Project) -> doc.Document:
    """The project with no rows: enough for its columns, and to read a file for it."""
    factors = list(project.factors.values(*doc.Factor.__struct_fields__))
    parts = {"name": project.name, "scale": project.scale, "factors": factors, "worksheet": project.worksheet}
    return convert(parts | {"failure_modes": []}, doc.Document)


def worksheet_of(project: Project) -> doc.Worksheet:
    """With every column."""
    return replace(project.sheet or doc.Worksheet(), columns=columns_of(outline_of(project)))


def column_keys(project: Project) -> set[str]:
    return writable_keys(worksheet_of(project).columns, project.sheet)


def store_worksheet(project: Project, worksheet: doc.Worksheet) -> None:
    project.worksheet = msgspec.to_builtins(worksheet)
    project.save(update_fields=["worksheet"])


def change_worksheet(project: Project, data: Mapping[str, Any], actor: Actor, confirmed: bool = False) -> None:
    """Each field of `data` replaces that of the worksheet. A column that is left out goes, with its cells."""
    with editing(project):
        old = worksheet_of(project)
        outline = replace(outline_of(project), worksheet=(new := convert(plain(old) | dict(data), doc.Worksheet)))
        check_worksheet(outline)
        completed = columns_of(outline)
        _require_kept(old.columns, new.columns, completed)
        new.columns = completed
        limits.require_within("columns", len(completed), limits.COLUMNS)
        if new == old:
            return
        reworded = _move_texts(project, old.columns, new.columns, confirmed)
        store_worksheet(project, new)
        effect = Event.Effect.RANKING if reworded else Event.Effect.NONE
        event(
            project, actor, "worksheet", "changed", "", differences(_facts(old), _facts(new)) + reworded, effect
        ).save()


def _facts(sheet: doc.Worksheet) -> dict[str, Any]:
    columns = {f"column {column.key}": plain(column) for column in sheet.columns}
    return plain(sheet) | {"columns": [label_of(column) for column in sheet.columns]} | columns


def _require_kept(old: Sequence[doc.Column], given: Sequence[doc.Column], completed: Sequence[doc.Column]) -> None:
    now = {column.key: column for column in given}
    added = {role_of(column) for column in completed if column.key not in now}
    for column in old:
        if (new := now.get(column.key)) is None and role_of(column) in added:
            raise InputError("columns", f"Every worksheet has a column such as “{label_of(column)}”. You can hide it.")
        texts = new and {KINDS[each.meaning].holds for each in (column, new)} == {"text"}
        if new and role_of(new) != role_of(column) and not texts:
            raise InputError("columns", f"“{label_of(column)}” holds more than text, so its meaning cannot change.")


def _move_texts(
    project: Project, old: list[doc.Column], new: list[doc.Column], confirmed: bool
) -> list[dict[str, Any]]:
    """Every text stays in its column, whichever field that now fills. Returns what the history must keep."""
    before, after = TextColumns(old), TextColumns(new)
    gone = [column for column in old if column.key not in {own.key for own in new}]
    if not gone and (before.by_field, before.homes) == (after.by_field, after.homes):
        return []
    changed = []
    kept: list[dict[str, Any]] = []
    lost = dict.fromkeys((column.key for column in gone), 0)
    for row in project.failure_modes.all():
        texts = row.cells | before.read(row)
        for key in (key for key in lost if texts.get(key)):
            lost[key] += 1
            kept.append({"field": f"{row.key} {key}", "old": texts.pop(key), "new": None})
        blank = doc.FailureMode(row.key, cells={key: text for key, text in texts.items() if text and key not in lost})
        mode = after.write(blank, {key: texts.get(key, "") for keys in after.by_field.values() for key in keys})
        convert(plain(mode), doc.FailureMode)
        fields = {field: getattr(mode, field) for field in (*doc.MODE_TEXTS, "cells")}
        if moved := [field for field, value in fields.items() if getattr(row, field) != value]:
            kept += [
                {"field": f"{row.key} {f}", "old": getattr(row, f), "new": fields[f]} for f in moved if f != "cells"
            ]
            changed.append(FailureMode(pk=row.pk, **fields))
    filled = [(column, lost[column.key]) for column in gone if lost[column.key]]
    require_confirmation([f"{counted(n, 'cell')} would be deleted with “{label_of(c)}”." for c, n in filled], confirmed)
    FailureMode.objects.bulk_update(changed, [*doc.MODE_TEXTS, "cells"], batch_size=200)
    return kept


def follow_factor(project: Project, old: str, new: str | None) -> None:
    """Before a factor changes its key, or with None, before it is removed."""
    if not project.worksheet:
        return
    sheet = worksheet_of(project)
    _drop_cells(project, {column.key for column in sheet.columns if column.factor == old and not new})
    columns = [replace(c, factor=new or "") if c.factor == old else c for c in sheet.columns if new or c.factor != old]
    store_worksheet(project, replace(sheet, columns=columns, zones=[] if old in ("S", "O") else sheet.zones))


def has_limits(project: Project) -> bool:
    return bool(project.sheet and (project.sheet.zones or project.sheet.rpn_limit))


def forget_the_scale(project: Project) -> None:
    """Limits, and numbers that were kept as they were written, mean nothing on another scale."""
    if sheet := project.sheet:
        _drop_cells(project, {c.key for c in sheet.columns if KINDS[c.meaning].holds in ("rating", "computed")})
        store_worksheet(project, replace(sheet, zones=[], rpn_limit=None))


def _drop_cells(project: Project, keys: set[str]) -> None:
    rows = [row for row in project.failure_modes.exclude(cells={}) if keys & row.cells.keys()] if keys else []
    for row in rows:
        row.cells = {key: text for key, text in row.cells.items() if key not in keys}
    FailureMode.objects.bulk_update(rows, ["cells"], batch_size=500)
