from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils.translation import get_language_info, to_locale


class Command(BaseCommand):
    help = "Bring the translations' .po files up to date with the source, and compile them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--add", action="append", default=[], metavar="LANGUAGE", help="such as it or pt-br")

    def handle(self, *args: Any, add: list[str], **options: Any) -> None:
        try:
            from fmeaweb.commands.catalogues import DOMAINS, LOCALE, marked_texts, refresh, source_of

            added = [to_locale(get_language_info(code)["code"]) for code in add]
        except ImportError:
            raise CommandError("This needs Babel: pip install babel") from None
        except KeyError as unknown:
            raise CommandError(unknown.args[0]) from None
        for domain in DOMAINS:
            marked = marked_texts(domain)
            for locale in sorted({*added, *(folder.name for folder in LOCALE.glob("*/"))}):
                if missing := refresh(locale, domain, marked):
                    self.stdout.write(f"{source_of(locale, domain)}: {missing} to translate")
