from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import BaseCommand
from django.urls import reverse

from fmeaweb.accounts.first_link import first_account_token
from fmeaweb.commands.migrating import migrate
from fmeaweb.store.discarding import discard_leftovers


class Command(BaseCommand):
    help = "Migrate the database and, if there is no account yet, print the link that creates the first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--address", default=settings.PUBLIC_URL or "http://127.0.0.1:8000")

    def handle(self, *args: Any, address: str, **options: Any) -> None:
        migrate()
        discard_leftovers()
        if not User.objects.exists():
            link = address + reverse("welcome", args=[first_account_token()])
            self.stdout.write(f"Create the first account with this one-time link:\n\n    {link}\n\n")
