"""The translations' catalogues, kept with Babel so that nobody needs gettext's programs."""

import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.conf import settings
from django.utils.translation.template import templatize

from fmeaweb.document.wording import stock_texts

DOMAINS = ("django", "djangojs")
LOCALE = Path(settings.LOCALE_PATHS[0])
_HEADER = "# What experts read in fmeaweb. These translations are model-made: see docs/experts.md to correct one."
_KEYWORDS = {"_": None, "gettext": None, "gettext_lazy": None, "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}


def _sources(domain: str) -> Iterator[tuple[str, str]]:
    """Each with the name of its extractor."""
    assets = Path(settings.STATICFILES_DIRS[0]).parent
    if domain == "djangojs":
        yield from (("javascript", file.read_text("utf-8")) for file in sorted(assets.glob("static/**/*.js")))
        return
    for file in sorted(file for kind in ("html", "txt") for file in assets.glob(f"templates/**/*.{kind}")):
        yield "python", "\n".join(map(str.strip, templatize(file.read_text("utf-8")).split("\n")))
    yield from (("python", file.read_text("utf-8")) for file in sorted(LOCALE.parent.rglob("*.py")))


def marked_texts(domain: str) -> Catalog:
    found = Catalog()
    for method, source in _sources(domain):
        for _line, text, _comments, context in extract(method, io.BytesIO(source.encode()), _KEYWORDS):
            found.add(text, context=context)
    for context, text in stock_texts() if domain == "django" else ():
        found.add(text, context=context)
    return found


def source_of(locale: str, domain: str) -> Path:
    return LOCALE / locale / "LC_MESSAGES" / f"{domain}.po"


def catalogue(locale: str, domain: str) -> Catalog:
    file = source_of(locale, domain)
    if not file.exists():
        return Catalog(locale, domain, _HEADER, "fmeaweb", "1", fuzzy=False)
    return read_po(io.BytesIO(file.read_bytes()), locale)


def compiled(found: Catalog) -> bytes:
    write_mo(file := io.BytesIO(), found)
    return file.getvalue()


def refresh(locale: str, domain: str, marked: Catalog) -> int:
    """Adds new texts, drops those that are gone, and compiles. Returns how many lack a translation."""
    found = catalogue(locale, domain)
    found.update(marked, no_fuzzy_matching=True, update_creation_date=False)
    write_po(text := io.BytesIO(), found, width=120, no_location=True, ignore_obsolete=True)
    file = source_of(locale, domain)
    file.parent.mkdir(parents=True, exist_ok=True)
    # Nobody's name or address belongs in the header.
    file.write_bytes(re.sub(rb'"(Report-Msgid|Last-Translator|Language-Team).*\n', b"", text.getvalue()))
    file.with_suffix(".mo").write_bytes(compiled(catalogue(locale, domain)))
    return sum(not all(own.string if own.pluralizable else [own.string]) for own in found if own.id)  # type: ignore[arg-type]
