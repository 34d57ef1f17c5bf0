from argparse import ArgumentParser, FileType
from typing import IO, Any

from django.core.management import BaseCommand

from fmeaweb.commands.backups import restore_backup


class Command(BaseCommand):
    help = "Load a backup into a database that has no accounts yet, on SQLite or PostgreSQL."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=FileType("rb"), help="a backup, or - for standard input")

    def handle(self, *args: Any, file: IO[bytes], **options: Any) -> None:
        restore_backup(file)
        self.stdout.write("Restored.")
