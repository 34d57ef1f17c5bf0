"""What differs between SQLite and PostgreSQL."""

import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import IO, Any, TypeVar

from django.core.files import locks
from django.db import DEFAULT_DB_ALIAS, OperationalError, connection, connections, models, transaction

T = TypeVar("T")
Row = TypeVar("Row", bound=models.Model)

VALUES_IN_A_QUERY = 900  # SQLite may take no more than 999

_sqlite_writer = threading.RLock()


@contextmanager
def writing() -> Iterator[None]:
    """A write transaction. On SQLite, threads and processes queue on locks, as its own wait sleeps and is not fair."""
    if connection.vendor != "sqlite":
        with transaction.atomic():
            yield
        return
    if not _sqlite_writer.acquire(timeout=60):
        raise OperationalError("database is locked")
    try:
        with _turn_among_processes(), transaction.atomic():
            yield
    finally:
        _sqlite_writer.release()


@cache
def _lock_file(database: str) -> IO[bytes]:
    return open(f"{database}-turn", "wb")  # for the life of the process


@contextmanager
def _turn_among_processes() -> Iterator[None]:
    if connection.in_atomic_block or connection.is_in_memory_db():  # type: ignore[attr-defined]
        yield
        return
    locks.lock(file := _lock_file(str(connection.settings_dict["NAME"])), locks.LOCK_EX)
    try:
        yield
    finally:
        locks.unlock(file)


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
                time.sleep(1.5 * (now - started))


def create_rows(rows: Iterable[Row]) -> list[Row]:
    created: list[Row] = []
    write_in_batches(rows, 150, lambda batch: created.extend(type(batch[0])._default_manager.bulk_create(batch)))
    return created


@contextmanager
def consistent_read() -> Iterator[None]:
    """Every query inside sees the same moment, and no writer has to wait."""
    if connection.in_atomic_block or getattr(connection.connection, "in_transaction", False):
        yield
    elif connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def select(model: type[Row], clauses: str, *parameters: Any, lock: str = "") -> list[Row]:
    """For saving an answer, where building a query in the ORM costs several times as much as running it.

    SQLite needs no `lock`, as it lets one transaction write at a time.
    """
    database = connections[DEFAULT_DB_ALIAS]
    query, columns = _reader(model)
    locking = f" FOR {lock}" if lock and database.vendor == "postgresql" else ""
    rows = [list(row) for row in values(f"{query} {clauses}{locking}", *parameters)]
    for place, column in enumerate(columns if rows else ()):
        for convert in (*database.ops.get_db_converters(column), *column.get_db_converters(database)):
            for row in rows:
                row[place] = convert(row[place], column, database)
    return [model.from_db(DEFAULT_DB_ALIAS, (), row) for row in rows]


@cache
def _reader(model: Any) -> tuple[str, list[Any]]:
    table = model._meta.db_table
    fields = model._meta.concrete_fields
    names = ", ".join(f'"{field.column}"' for field in fields)
    return f'SELECT {names} FROM "{table}"', [field.get_col(table) for field in fields]


def insert_new(rows: Sequence[models.Model]) -> None:
    """A quicker `bulk_create`, for rows of one model whose ids are not needed."""
    if rows:
        meta = rows[0]._meta
        database = connections[DEFAULT_DB_ALIAS]
        fields = [field for field in meta.concrete_fields if not field.primary_key]
        given = [[field.get_db_prep_save(getattr(row, field.attname), database) for field in fields] for row in rows]
        insert_rows(type(rows[0]), [str(field.column) for field in fields], given)


def values(query: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return cursor.fetchall()


def placeholders(items: Collection[Any]) -> str:
    return f"({', '.join(['%s'] * len(items)) or 'NULL'})"


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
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
            write_in_batches(rows, 2000, lambda batch: cursor.executemany(statement, batch))


def update_rows(model: type[models.Model], changes: Mapping[int, Mapping[str, Any]]) -> None:
    """A quicker `bulk_update`. By id, the new values, of the same fields for each."""
    if changes:
        database = connections[DEFAULT_DB_ALIAS]
        fields: list[Any] = [model._meta.get_field(name) for name in next(iter(changes.values()))]
        settings = ", ".join(f'"{field.column}" = %s' for field in fields)
        rows = [[*(f.get_db_prep_save(own[f.name], database) for f in fields), pk] for pk, own in changes.items()]
        with connection.cursor() as cursor:
            cursor.executemany(f'UPDATE "{model._meta.db_table}" SET {settings} WHERE id = %s', rows)
