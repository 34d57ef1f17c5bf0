"""Writing many rows: quickly, and without keeping others waiting."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

import msgspec
from django.db import DEFAULT_DB_ALIAS, connection, connections, models

from fmeaweb.database import Row, placeholders, values, writing

T = TypeVar("T")


def write_in_batches(items: Iterable[T], size: int, write: Callable[[list[T]], Any]) -> None:
    """Outside a transaction, each batch is one, and while others are writing they get most of the time."""
    rest = iter(items)
    seen = others_wrote_at = None
    while batch := list(islice(rest, size)):
        with writing():
            started = time.monotonic()
            write(batch)
        if connection.vendor == "sqlite" and not connection.in_atomic_block:
            now = time.monotonic()
            earlier, seen = seen, values("PRAGMA data_version")
            if earlier not in (None, seen):
                others_wrote_at = now
            if others_wrote_at and now - others_wrote_at < 1:
                time.sleep(3 * (now - started))


def create_rows(rows: Iterable[Row]) -> list[Row]:
    created: list[Row] = []
    write_in_batches(rows, 100, lambda batch: created.extend(type(batch[0])._default_manager.bulk_create(batch)))
    return created


def insert_new(rows: Sequence[models.Model]) -> None:
    """A quicker `bulk_create`, for rows of one model whose ids are not needed."""
    if rows:
        meta = rows[0]._meta
        database = connections[DEFAULT_DB_ALIAS]
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        given = [[field.get_db_prep_save(getattr(row, field.attname), database) for field in fields] for row in rows]
        insert_rows(type(rows[0]), [str(field.column) for field in fields], given)


def _storing(fields: Sequence[Any]) -> Callable[[Mapping[str, Any]], list[Any]]:
    names = [field.attname for field in fields]
    defaults = {field.attname: field.get_default() for field in fields}
    in_json = [place for place, field in enumerate(fields) if isinstance(field, models.JSONField)]

    def as_stored(data: Mapping[str, Any]) -> list[Any]:
        row = list(map({**defaults, **data}.get, names))
        for place in in_json:
            row[place] = None if row[place] is None else msgspec.json.encode(row[place]).decode()
        return row

    return as_stored


def insert_data(model: type[models.Model], rows: Iterable[Mapping[str, Any]]) -> None:
    """From values that are ready for JSON, by field. It takes a fifth of the time of `bulk_create`."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    insert_rows(model, [str(field.column) for field in fields], map(_storing(fields), rows), 400)


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]], at_once: int = 1500
) -> None:
    """A bulk insert with no model instances, which would take minutes for a million ratings."""
    target = f'"{model._meta.db_table}" ({", ".join(map(connection.ops.quote_name, columns))})'
    with connection.cursor() as cursor:
        if isinstance(rows, list) and len(rows) == 1:
            cursor.execute(f"INSERT INTO {target} VALUES {placeholders(columns)}", rows[0])
        elif connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            statement = f"INSERT INTO {target} VALUES {placeholders(columns)}"
            write_in_batches(rows, at_once, lambda batch: cursor.executemany(statement, batch))


def update_rows(model: type[models.Model], changes: Mapping[int, Mapping[str, Any]]) -> None:
    """A quicker `bulk_update`. By id, values as for `insert_data`, of the same fields for each."""
    if changes:
        fields: list[Any] = [model._meta.get_field(name) for name in next(iter(changes.values()))]
        settings = ", ".join(f'"{field.column}" = %s' for field in fields)
        as_stored = _storing(fields)
        rows = [[*as_stored(own), pk] for pk, own in changes.items()]
        with connection.cursor() as cursor:
            cursor.executemany(f'UPDATE "{model._meta.db_table}" SET {settings} WHERE id = %s', rows)
