"""Template filters and tags that every page may use."""

from typing import Any

from django import template
from django.urls import reverse

from fmeaweb.text import counted

register = template.Library()
register.filter("counted", counted)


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


@register.filter
def percent(share: float) -> str:
    """Never rounds a doubt away to 0% or 100%."""
    if 1e-9 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"


@register.filter
def unslug(text: str) -> str:
    return text.replace("-", " ").replace("_", " ").capitalize()
