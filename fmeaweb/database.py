"""What differs between SQLite and PostgreSQL."""

import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import cache
from typing import IO, Any, TypeVar

from django.core.files import locks
from django.db import DEFAULT_DB_ALIAS, OperationalError, connection, connections, models, transaction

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


def values(query: str, *parameters: Any) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return cursor.fetchall()


def placeholders(items: Collection[Any]) -> str:
    return f"({', '.join(['%s'] * len(items)) or 'NULL'})"
