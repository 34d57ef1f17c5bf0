"""The worksheet's header, columns and limits."""

import re
import secrets
import zlib
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from engine import InputError
from fmeaweb.analysis.requests import refresh_analysis
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, unused_key
from fmeaweb.document.decoding import plain
from fmeaweb.document.sheet.view import ZONE_WORDS
from fmeaweb.pages.shortcuts import Context, ProjectRequest, is_confirmed, page_url, project_page
from fmeaweb.projects.access import editing
from fmeaweb.projects.models import Role
from fmeaweb.projects.worksheet import change_worksheet, worksheet_of

Fields = dict[str, Any]  # of a worksheet
SPARE_LINES = 3
_ADDABLE = [
    (meaning, kind.heading)
    for meaning, kind in KINDS.items()
    if kind.holds == "text" or meaning in ("prevention-action", "detection-action")
]


def _edit(
    request: ProjectRequest,
    title: str,
    names: tuple[str, ...],
    read: Callable[[QueryDict, doc.Worksheet], Fields],
    show: Callable[[Fields], Context],
) -> HttpResponse:
    """A page for the fields with these `names`. What was typed is shown again if it cannot be saved."""
    project = request.project
    posted = request.method == "POST"
    with editing(project) if posted else nullcontext():
        sheet = worksheet_of(project)
        fields = {name: plain(sheet)[name] for name in names}
        seen = f"{zlib.crc32(msgspec.json.encode(fields)):x}"
        if posted:
            fields = read(request.POST, sheet)
            try:
                if request.POST.get("seen") != seen:
                    raise InputError(
                        "", "Somebody else changed this meanwhile. Look in another tab, or save again to replace it."
                    )
                change_worksheet(project, fields, request.actor, is_confirmed(request))
                refresh_analysis(project)
                messages.success(request, "Saved.")
                return redirect(page_url(request, "worksheet"))
            except InputError as refusal:
                messages.error(request, refusal.reason)
    return render(request, f"worksheet/{title.lower()}.html", {"title": title, "seen": seen, **fields, **show(fields)})


def _lines(text: str) -> str:
    return text.replace("\r\n", "\n").strip()


@project_page("worksheet", Role.ANALYST, "GET POST")
def header(request: ProjectRequest) -> HttpResponse:
    def read(posted: QueryDict, sheet: doc.Worksheet) -> Fields:
        pairs = zip(posted.getlist("label"), posted.getlist("value"), strict=False)
        fields = [{"label": label.strip(" :"), "value": _lines(value)} for label, value in pairs]
        notes = [line for line in _lines(posted.get("notes", "")).split("\n") if line.strip()]
        return {
            "header": [field for field in fields if any(field.values())],
            "notes": notes,
            "kind": posted.get("kind"),
        }

    return _edit(
        request, "Header", ("header", "notes", "kind"), read, lambda own: {"lines": own["header"] + [{}] * SPARE_LINES}
    )


@project_page("worksheet", Role.ANALYST, "GET POST")
def columns(request: ProjectRequest) -> HttpResponse:
    def read(posted: QueryDict, sheet: doc.Worksheet) -> Fields:
        stored = {column.key: plain(column) for column in sheet.columns}
        ticked = {name: set(posted.getlist(name)) for name in ("shown", "for_experts", "on_the_form", "delete")}
        found = []
        lines = zip(*map(posted.getlist, ("key", "heading", "band", "meaning")), strict=False)
        for key, heading, band, meaning in lines:
            if key in ticked["delete"] or not (key in stored or heading.strip()):
                continue
            own = stored.get(key) or {"key": unused_key(f"added-{key}"[:60], sheet.columns)}
            switches = {"hidden": key not in ticked["shown"], "extra": key not in ticked["on_the_form"]}
            switches["for_experts"] = key in ticked["for_experts"]
            found.append(own | switches | {"heading": heading.strip(), "band": band.strip(), "meaning": meaning})
        return {"columns": found}

    def show(fields: Fields) -> Context:
        spare = [{"key": f"new-{secrets.token_hex(3)}", "is_new": True} for _ in range(SPARE_LINES)]
        lines = [{"meaning": "own"} | column for column in fields["columns"] + spare]
        return {"lines": [(line, KINDS.get(line["meaning"], KINDS["own"])) for line in lines], "meanings": _ADDABLE}

    return _edit(request, "Columns", ("columns",), read, show)


@project_page("worksheet", Role.ANALYST, "GET POST")
def limits(request: ProjectRequest) -> HttpResponse:
    scale = request.project.rating_scale
    names = dict(request.project.factors.filter(key__in="SO").values_list("key", "name"))

    def read(posted: QueryDict, sheet: doc.Worksheet) -> Fields:
        limit = posted.get("rpn_limit", "").strip()
        zones = posted.getlist("zone")  # from the top left
        lines = [zones[start : start + scale.size] for start in range(0, len(zones), scale.size)]
        return {
            "rpn_limit": float(limit) if re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", limit) else limit or None,
            "zones": lines[::-1] if set(zones) - {"acceptable"} else [],
        }

    def show(fields: Fields) -> Context:
        zones = fields["zones"] or [["acceptable"] * scale.size] * scale.size
        lines = [
            (term, list(zip(scale.terms, line, strict=False))) for term, line in zip(scale.terms, zones, strict=False)
        ]
        matrix = lines[::-1] if len(names) == 2 else None
        return {"matrix": matrix, "scale": scale, "names": names, "zone_words": ZONE_WORDS}

    return _edit(request, "Limits", ("rpn_limit", "zones"), read, show)
