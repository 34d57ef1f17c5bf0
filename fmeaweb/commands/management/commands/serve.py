import io
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

import segno
import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from fmeaweb.commands.migrating import migrate
from fmeaweb.commands.network import local_addresses, own_names
from fmeaweb.workflows.first_run import load_examples

_EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Migrate the database and serve the web application."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--lan", action="store_true", help="let phones and computers on your network connect")
        parser.add_argument("--host", help="the address to listen on: 127.0.0.1, or with --lan all of them")
        parser.add_argument("--demo", action="store_true", help="give the first account the example projects")

    def handle(self, *args: Any, port: int, host: str | None, lan: bool, demo: bool, **options: Any) -> None:
        host = host or ("0.0.0.0" if lan else "127.0.0.1")
        everywhere = host in _EVERY_ADDRESS
        local = "127.0.0.1" if everywhere else f"[{host}]" if ":" in host else host
        outside = local_addresses() if everywhere else [local]
        if lan and not outside and not settings.PUBLIC_URL:
            raise CommandError("This computer is on no network. Connect it to the one that the phones use.")
        migrate()
        if demo:
            load_examples()
        settings.ALLOWED_HOSTS += own_names() if everywhere else [local]
        server = _listening(host, port)
        port = getattr(server, "effective_port", port)
        address = settings.PUBLIC_URL or f"http://{local}:{port}"
        self.stdout.write(f"fmeaweb is running at {address}/ (stop it with Ctrl+C). Data: {settings.DATA_DIR}")
        if lan:
            settings.PUBLIC_URL = settings.PUBLIC_URL or f"http://{outside[0]}:{port}"
            self._show_the_way_in(outside[1:])
        elif everywhere and not settings.PUBLIC_URL:
            self.stdout.write("Use --lan, or set FMEAWEB_URL, so that experts' links point to where others can reach.")
        call_command("prepare", address=address, stdout=self.stdout)
        self.stdout.flush()
        server.run()

    def _show_the_way_in(self, other_addresses: list[str]) -> None:
        self.stdout.write(f"Others on your network reach it at {settings.PUBLIC_URL}/ and experts' links point there.")
        self.stdout.write("Scan this with a phone to check. If nothing loads, allow Python through your firewall.")
        for compact in (True, False):  # not every console has block characters
            segno.make(f"{settings.PUBLIC_URL}/").terminal(code := io.StringIO(), compact=compact)
            with suppress(UnicodeEncodeError):
                self.stdout.write(code.getvalue())
                break
        if other_addresses:
            self.stdout.write(f"This computer also has {', '.join(other_addresses)}. Choose one with --lan --host.")


def _listening(host: str, port: int) -> Any:
    from fmeaweb.wsgi import application

    try:
        return waitress.create_server(
            application,
            host=host,
            port=port,
            threads=12,
            connection_limit=500,
            asyncore_use_poll=True,
            clear_untrusted_proxy_headers=not settings.NUM_PROXIES,
        )
    except (OSError, OverflowError, ValueError) as error:
        raise CommandError(f"Cannot listen on {host}:{port}: {error}. Choose another with --port or --host.") from None
