import socket
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from fmeaweb.commands.migrating import migrate
from fmeaweb.workflows.first_run import load_examples

_EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrate the database and serve the web application."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines connect")
        parser.add_argument("--demo", action="store_true", help="give the first account the example projects")

    def handle(self, *args: Any, port: int, host: str, demo: bool, **options: Any) -> None:
        migrate()
        if demo:
            load_examples()
        names = _own_names() if host in _EVERY_ADDRESS else [f"[{host}]" if ":" in host else host]
        settings.ALLOWED_HOSTS += names
        from fmeaweb.wsgi import application

        try:
            server = waitress.create_server(
                application,
                host=host,
                port=port,
                threads=8,
                connection_limit=500,
                asyncore_use_poll=True,
                clear_untrusted_proxy_headers=not settings.NUM_PROXIES,
            )
        except (OSError, OverflowError, ValueError) as error:
            raise CommandError(
                f"Cannot listen on {host}:{port}: {error}. Choose another with --port or --host."
            ) from None
        local = "127.0.0.1" if host in _EVERY_ADDRESS else names[0]
        address = settings.PUBLIC_URL or f"http://{local}:{getattr(server, 'effective_port', port)}"
        self.stdout.write(f"fmeaweb is running at {address}/ (stop it with Ctrl+C). Data: {settings.DATA_DIR}")
        if host in _EVERY_ADDRESS and not settings.PUBLIC_URL:
            self.stdout.write("Set FMEAWEB_URL to the address that others use, so that experts' links point there.")
        call_command("prepare", address=address, stdout=self.stdout)
        self.stdout.flush()
        server.run()


def _own_names() -> list[str]:
    names = [socket.gethostname(), "0.0.0.0"]
    with suppress(OSError):
        name, aliases, addresses = socket.gethostbyname_ex(names[0])
        names += [name, *aliases, *addresses]
    return names
