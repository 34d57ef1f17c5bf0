"""Experts' private links."""

from typing import Any

from django.urls import reverse

from fmeaweb.accounts.links import id_in, link_columns, opens
from fmeaweb.accounts.tokens import signed
from fmeaweb.database import select
from fmeaweb.formats.sheets.delimited import csv_lines
from fmeaweb.projects.models import Expert, Project

_PURPOSE = "expert-link"


def new_link() -> dict[str, Any]:
    return link_columns(_PURPOSE) | {"link_revoked": False}


def token_of(expert: Expert) -> str | None:
    return None if expert.link_revoked else signed(_PURPOSE, expert.link_id)


def path_of(expert: Expert) -> str | None:
    return None if expert.link_revoked else reverse("questionnaire", args=[token_of(expert)])


def link_of(expert: Expert, site_url: str) -> str | None:
    path = path_of(expert)
    return path and site_url + path


def expert_of(token: str) -> Expert | None:
    found = select(Expert, "WHERE link_id = %s AND NOT link_revoked", id_in(token))
    return found[0] if found and opens(token, _PURPOSE, found[0].link_digest) else None


def all_links(project: Project, site_url: str) -> list[tuple[Expert, str | None]]:
    return [(expert, link_of(expert, site_url)) for expert in project.experts.filter(team=False, link_revoked=False)]


def links_csv(project: Project, site_url: str) -> str:
    rows = [[expert.key, expert.name, expert.email, link] for expert, link in all_links(project, site_url)]
    return "".join(csv_lines([["Key", "Name", "Email", "Link"], *rows]))
