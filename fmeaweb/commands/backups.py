"""The whole database as one file that either kind of database can load.

It is gzip over msgpack frames: a header with the applied migrations, batches of each table's rows, and an end mark.
A restore builds the tables as they were, loads them, and then migrates, so an old backup opens in a later version.
"""

import gzip
import struct
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

import msgspec
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.core.management.color import no_style
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from fmeaweb.bulk import insert_rows
from fmeaweb.commands.migrating import migrate
from fmeaweb.database import consistent_read, writing

FORMAT = "fmeaweb-backup"
# Everything else is kept, so that a new app or model is never left out. Django rebuilds its own lists of models and
# permissions, and sessions, failed sign-ins and waiting uploads are not worth keeping.
_NOT_KEPT = ("contenttypes.", "auth.permission", "auth.group", "auth.user_", "sessions.", "axes.", "exchange.upload")
_LENGTH = struct.Struct(">I")

Migration = tuple[str, str]


def kept_models(migrations: list[Migration]) -> dict[str, Any]:
    """As they stood after these migrations."""
    state = MigrationExecutor(connection).loader.project_state(migrations)
    labelled = {model._meta.label_lower: model for model in state.apps.get_models(include_auto_created=True)}
    return {label: model for label, model in labelled.items() if not label.startswith(_NOT_KEPT)}


def applied_migrations() -> list[Migration]:
    loader = MigrationExecutor(connection).loader
    return sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)


def write_backup(target: IO[bytes]) -> None:
    with gzip.GzipFile("", "wb", 3, target) as file, consistent_read():

        def write(frame: Any) -> None:
            data = msgspec.msgpack.encode(frame)
            file.write(_LENGTH.pack(len(data)) + data)

        if not (applied := applied_migrations()):
            raise CommandError("This database is empty. Check FMEAWEB_DATA_DIR and DATABASE_URL.")
        write({"format": FORMAT, "version": 1, "migrations": applied})
        for label, model in kept_models(applied).items():
            names = [field.attname for field in model._meta.concrete_fields]
            size = 5 if label in ("analysis.part", "projects.revision") else 5000
            rows = model._default_manager.order_by("pk").values_list(*names).iterator(size)
            while batch := list(islice(rows, size)):
                write({"model": label, "fields": names, "rows": batch})
        write({"end": True})


def _frames(source: IO[bytes]) -> Iterator[dict[str, Any]]:
    try:
        with gzip.GzipFile("", "rb", fileobj=source) as file:
            while "end" not in (frame := msgspec.msgpack.decode(file.read(*_LENGTH.unpack(file.read(4))), type=dict)):
                yield frame
            file.read()  # which checks the checksum
    except (OSError, EOFError, struct.error, msgspec.DecodeError, gzip.zlib.error):  # type: ignore[attr-defined]
        raise CommandError("This is no fmeaweb backup, or it is damaged or cut short. Nothing was restored.") from None


def restore_backup(source: IO[bytes]) -> None:
    frames = _frames(source)
    header = next(frames, {})
    if header.get("format") != FORMAT:
        raise CommandError("This is no fmeaweb backup.")
    wanted = [(app, name) for app, name in header["migrations"]]
    if header["version"] != 1 or set(wanted) - set(MigrationExecutor(connection).loader.graph.nodes):
        raise CommandError("This backup comes from a newer fmeaweb. Upgrade first.")
    if User._meta.db_table in connection.introspection.table_names() and User.objects.exists():
        raise CommandError("This database has accounts. Restore into a new one, so that nothing is overwritten.")
    _migrate_to(wanted)
    models = kept_models(wanted)
    with writing():
        for model in models.values():  # example projects that nobody owns yet
            model._default_manager.all().delete()
        for frame in frames:
            _load(models[frame["model"]], frame)
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                cursor.execute(statement)
    migrate()


def _migrate_to(wanted: list[Migration]) -> None:
    last = dict(wanted)  # they are sorted, so each app keeps its last
    for app in {app for app, _ in set(applied_migrations()) - set(wanted)}:
        if any(own == app and (own, name) not in wanted for own, name in applied_migrations()):
            call_command("migrate", app, last.get(app, "zero"), verbosity=0)
    missing = {app for app, _ in set(wanted) - set(applied_migrations())}
    MigrationExecutor(connection).migrate([(app, last[app]) for app in sorted(missing)])


def _load(model: Any, frame: dict[str, Any]) -> None:
    fields = [model._meta.get_field(name) for name in frame["fields"]]
    rows = frame["rows"]
    for place, field in enumerate(fields):
        if field.get_internal_type() in ("DateField", "DateTimeField", "JSONField"):
            for row in rows:
                row[place] = field.get_db_prep_save(field.to_python(row[place]), connection)
    insert_rows(model, [field.column for field in fields], rows)
