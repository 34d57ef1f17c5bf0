from typing import Any

from django import template

from fmeaweb.pages.navigation import Link, levels

register = template.Library()


@register.simple_tag(takes_context=True)
def navigation(context: Any) -> list[list[Link]]:
    request = context.get("request")
    return levels(request) if hasattr(request, "tab") else []
