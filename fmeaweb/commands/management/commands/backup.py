import os
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from fmeaweb.commands.backups import write_backup


class Command(BaseCommand):
    help = "Write the whole database to one file, also while the site runs."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a new file, or - for standard output")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        if file == "-":
            write_backup(sys.stdout.buffer)
            return
        if (path := Path(file)).exists():
            raise CommandError(f"{file} exists already. Choose another name.")
        try:
            # It gets its name only when it is whole.
            with tempfile.TemporaryDirectory(dir=path.parent) as folder:
                with (draft := Path(folder) / "draft").open("wb") as output:
                    draft.chmod(0o600)
                    write_backup(output)
                    output.flush()
                    os.fsync(output.fileno())
                draft.rename(path)
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None
        self.stdout.write(f"Wrote {file}.")
