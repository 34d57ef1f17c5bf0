"""Marks the text that experts read, also where Django may not be imported. With no web application it stays English."""

from gettext import NullTranslations
from typing import Any

_translations: Any = NullTranslations()


def translate_with(translations: Any) -> None:
    global _translations
    _translations = translations


def gettext(text: str) -> str:
    return _translations.gettext(text)


def ngettext(one: str, many: str, count: int) -> str:
    return _translations.ngettext(one, many, count)


def pgettext(context: str, text: str) -> str:
    return _translations.pgettext(context, text)
