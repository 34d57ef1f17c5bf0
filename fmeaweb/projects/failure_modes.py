"""The rows of an FMEA."""

from collections.abc import Collection, Sequence

from fmeaweb import limits
from fmeaweb.database import VALUES_IN_A_QUERY
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert
from fmeaweb.document.validation import check_failure_mode, within
from fmeaweb.projects.access import editing
from fmeaweb.projects.factors import factor_keys
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import FailureMode, Project
from fmeaweb.projects.rows import (
    Data,
    RowKind,
    append_rows,
    key_and_name,
    keys_in_use,
    require_room,
    require_unused_key,
    with_keys,
)
from fmeaweb.projects.worksheet import column_keys

FAILURE_MODE_ROWS = RowKind(
    "failure_modes",
    "failure-mode",
    doc.FailureMode,
    limits.FAILURE_MODES,
    key_and_name,
    outside_analyses=("logged_as", "common", "cells"),
    key_prefix="M",
)


def checked_failure_mode(project: Project, data: Data, row: FailureMode | None = None) -> doc.FailureMode:
    """A new failure mode, or `row` as `data` would change it."""
    part = (
        FAILURE_MODE_ROWS.part(row, data)
        if row
        else convert(with_keys(project, FAILURE_MODE_ROWS, [data])[0], doc.FailureMode)
    )
    require_unused_key(part.key, keys_in_use(project, FAILURE_MODE_ROWS, apart_from=row))
    check_failure_mode(part, factor_keys(project), column_keys(project))
    return part


def add_failure_mode(project: Project, data: Data, actor: Actor, confirmed: bool = False) -> FailureMode:
    with editing(project):
        require_room(project, FAILURE_MODE_ROWS)
        return append_rows(project, FAILURE_MODE_ROWS, [checked_failure_mode(project, data)], actor)[0]


def add_failure_modes(project: Project, entries: Sequence[Data], actor: Actor) -> list[FailureMode]:
    """All or nothing."""
    with editing(project):
        require_room(project, FAILURE_MODE_ROWS, len(entries))
        factors = factor_keys(project)
        columns = column_keys(project)
        taken = keys_in_use(project, FAILURE_MODE_ROWS)
        parts = []
        for index, data in enumerate(with_keys(project, FAILURE_MODE_ROWS, entries)):
            with within(f"[{index}]"):
                part = convert(data, doc.FailureMode)
                require_unused_key(part.key, taken)
                check_failure_mode(part, factors, columns)
            taken.add(part.key)
            parts.append(part)
        return append_rows(project, FAILURE_MODE_ROWS, parts, actor)


def keys_among(project: Project, *keys: str) -> list[str]:
    """Those of the keys that are a failure mode's."""
    return list(project.failure_modes.filter(key__in=keys).values_list("key", flat=True))


def modes_with_keys(project: Project, keys: Collection[str]) -> list[FailureMode]:
    if len(keys) < VALUES_IN_A_QUERY:
        return list(project.failure_modes.filter(key__in=keys))
    return [mode for mode in project.failure_modes.all() if mode.key in keys]
