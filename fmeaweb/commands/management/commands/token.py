from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from fmeaweb.accounts.tokens import issue_token
from fmeaweb.commands.migrating import migrate
from fmeaweb.workflows.first_run import add_user


class Command(BaseCommand):
    help = "Print a new API token for a user."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user")
        parser.add_argument("--create", action="store_true", help="create the account, with no password, if needed")

    def handle(self, *args: Any, user: str, create: bool, **options: Any) -> None:
        migrate()
        account = User.objects.filter(username=user).first()
        if account is None:
            if not create:
                raise CommandError(f"There is no account named {user!r}. Add --create to make one.", returncode=2)
            account = User(username=user)
            account.set_unusable_password()
            try:
                account.full_clean()
            except ValidationError as error:
                raise CommandError(" ".join(error.messages), returncode=2) from None
            add_user(account)
            self.stderr.write(f"Created {user}. To sign in to the pages too, run: fmeaweb changepassword {user}", str)
        self.stdout.write(issue_token(account, "command line")[1])
