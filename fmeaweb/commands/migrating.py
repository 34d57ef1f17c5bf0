"""Brings the database up to date."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.conf import settings
from django.core.files import locks
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

_LOCK_ID = 0x666D6561


@contextmanager
def _alone() -> Iterator[None]:
    if connection.vendor == "postgresql":
        # In a transaction of its own, as behind a pooler a session's lock would stay with somebody else's session.
        with closing(connection.copy()) as holder:
            holder.set_autocommit(False)
            holder.cursor().execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK_ID])
            yield
    else:
        with (settings.DATA_DIR / "migrate.lock").open("w") as file:
            locks.lock(file, locks.LOCK_EX)
            yield


def migrate() -> None:
    """Processes that start together take turns."""
    try:
        with _alone():
            executor = MigrationExecutor(connection)
            if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                call_command("migrate", verbosity=0, interactive=False)
    except (OperationalError, OSError) as error:
        raise CommandError(f"The database cannot be used: {error}") from None
