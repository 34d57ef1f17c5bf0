"""Template filters and tags that every page may use."""

from functools import lru_cache
from typing import Any

import segno
from django import template
from django.conf import settings
from django.urls import reverse
from django.utils import translation
from django.utils.html import format_html, json_script
from django.utils.safestring import SafeString
from django.utils.text import Truncator

from fmeaweb.document.results import RankInterval
from fmeaweb.document.written_amounts import shown_amount, shown_money
from fmeaweb.text import answer, counted, percent, printable
from fmeaweb.web.languages import script_catalogue

register = template.Library()
register.filter("counted", counted)
register.filter("answer", answer)
register.filter("percent", percent)
register.filter("money", shown_money)


@register.simple_tag(takes_context=True)
def project_url(context: Any, name: str, *arguments: Any) -> str:
    return reverse(name, args=[context["request"].project.pk, *arguments])


@register.filter
def figure(value: Any, digits: int = 4) -> str:
    """A number with at least `digits` decimals' worth of meaning, and no trailing zeros."""
    if value is None:
        return "–"
    if not isinstance(value, float):
        return str(value)
    if abs(value) < 1e-12:
        return "0"
    if abs(value) < 10 ** (2 - digits):
        text = f"{value:.{max(digits, 2 - int(f'{value:e}'.split('e')[1]))}f}"
    else:
        text = f"{value:,.{digits}f}".rstrip("0").rstrip(".")
    return text.replace("-", "−")


@register.simple_tag
def mode_label(key: str, name: str, item: str, cause: str) -> str:
    """For a list to pick from, where its item and cause tell it from its namesakes."""
    parts = (Truncator(printable(text)).chars(most) for text, most in ((name, 70), (item, 30), (cause, 50)))
    return f"{key} {' · '.join(filter(None, parts))}".strip()


@register.filter
def expected(by_factor: dict[str, Any]) -> str:
    def shown(value: Any) -> str:
        return answer(value) if isinstance(value, str | dict) else shown_amount(value, digits=3)

    return "; ".join(f"{key} {shown(value)}" for key, value in by_factor.items())


@register.filter
def unslug(text: str) -> str:
    return text.replace("-", " ").replace("_", " ").capitalize()


@register.filter
def spaced(name: str) -> str:
    return name.replace("_", " ")


@register.filter
def moved_from(new: int | None, old: int | None) -> str:
    """A change of rank. Up is riskier."""
    if not new or not old or new == old:
        return ""
    return f"▲ up {old - new:,}" if new < old else f"▼ down {new - old:,}"


@register.filter
def ranks(interval: RankInterval) -> str:
    return f"{interval.best:,}" + (f"–{interval.worst:,}" if interval.worst > interval.best else "")


@register.simple_tag
def rank_range(interval: RankInterval, rank: int, last: int) -> SafeString:
    """A bar from the best rank to the worst on an axis from 1 to `last`, with a dot at the rank itself."""
    best, worst, own = (4 + 92 * (place - 1) / max(1, last - 1) for place in (interval.best, interval.worst, rank))
    drawing = (
        f'<path d="M4 6H96" stroke="#dde2e8" stroke-width="2"/><path d="M{best:.1f} 6H{worst:.1f}" stroke="#8db8e2" '
        f'stroke-width="8" stroke-linecap="round"/><circle cx="{own:.1f}" cy="6" r="3.5" fill="#14508c"/>'
    )
    picture = '<span class="interval"><svg width="100" height="12" aria-hidden="true">{}</svg>{}</span>'
    return format_html(picture, SafeString(drawing), ranks(interval))


@register.filter
def in_words(value: Any) -> str:
    """Any stored value, as a person would write it."""
    if isinstance(value, dict):
        return ", ".join(f"{name} {in_words(part)}" for name, part in value.items()) or "–"
    if isinstance(value, list):
        return ("; " if value and isinstance(value[0], list | dict) else ", ").join(map(in_words, value[:200])) or "–"
    return ("yes" if value else "no") if isinstance(value, bool) else figure(value) or "–"


@register.simple_tag
def catalogue() -> SafeString:
    return json_script(script_catalogue(translation.get_language()), "catalogue")


@register.inclusion_tag("parts/languages.html")
def languages() -> dict[str, Any]:
    names = [(code, translation.get_language_info(code)["name_local"]) for code, _ in settings.LANGUAGES]
    return {"names": names, "current": translation.get_language()}


@register.filter
@lru_cache(maxsize=8)  # the projector asks for its page every second
def qr_code(link: str) -> str:
    return segno.make(link).svg_data_uri(scale=6, light="white")
