"""Who is asked about which items."""

import re
from typing import NamedTuple

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from engine import InputError
from fmeaweb.analysis.requests import refresh_analysis
from fmeaweb.document.decoding import convert
from fmeaweb.document.shares import minutes_for, questions_a_row, share_of, suggested_common
from fmeaweb.pages.shortcuts import ProjectRequest, page_of, page_url, project_page
from fmeaweb.projects.factors import asked_factors
from fmeaweb.projects.items import NewItemName, change_shares, rename_item, set_common
from fmeaweb.projects.models import Expert, Role
from fmeaweb.text import counted, folded
from fmeaweb.workflows.coverage import ItemCoverage, coverage_of

BOXES_A_PAGE = 2000


class ItemRow(NamedTuple):
    coverage: ItemCoverage
    boxes: list[tuple[Expert, bool]]


def _changed_boxes(posted: QueryDict) -> dict[tuple[int, str], bool]:
    """Only those that differ from what the page showed, so that somebody else's changes stay."""
    items = posted.getlist("item")
    ticked = set(posted.getlist("knows"))
    changes = {}
    for box in ticked.symmetric_difference(posted.get("shown", "").split()):
        if (found := re.fullmatch(r"([0-9]{1,15}):([0-9]{1,5})", box)) and int(found[2]) < len(items):
            changes[int(found[1]), items[int(found[2])]] = box in ticked
    return changes


@project_page("experts", Role.ANALYST, "GET POST")
def shares(request: ProjectRequest) -> HttpResponse:
    project = request.project
    typed = {}
    if request.method == "POST":
        typed = _changed_boxes(request.POST)
        try:
            change_shares(project, typed, request.actor)
            messages.success(request, "Saved.")
            return redirect(request.get_full_path())
        except InputError as refusal:
            messages.error(request, str(refusal))
    experts = [expert for expert in project.experts.all() if expert.is_voter]
    coverage = coverage_of(project)
    page = page_of(request, coverage, min(100, BOXES_A_PAGE // max(1, len(experts))))
    ticked = {(expert_id, folded(item)): known for (expert_id, item), known in typed.items()}
    modes = list(project.failure_modes.all())
    a_row = questions_a_row(asked_factors(project).count(), project.settings)
    own = [share_of(expert.items, modes) for expert in experts]
    context = {
        "title": "Shares",
        "experts": experts,
        "page": page,
        "round_is_assigned": project.rounds.filter(assigned=True, closed_at=None).exists(),
        "has_items": len(coverage) > 1,
        "rows": [
            ItemRow(item, [(e, ticked.get((e.pk, folded(item.name)), e.key in item.experts)) for e in experts])
            for item in page
        ],
        "shown": " ".join(
            f"{e.pk}:{place}" for place, item in enumerate(page) for e in experts if e.key in item.experts
        ),
        "loads": [(len(share), minutes_for(share, a_row)) for share in own],
        "common": [mode for mode in modes if mode.common],
        "suggested": suggested_common(modes),
        "item_names": [item.name for item in coverage],
    }
    return render(request, "projects/shares.html", context)


@project_page("experts", Role.ANALYST, "POST")
def common(request: ProjectRequest) -> HttpResponse:
    keys = request.POST.getlist("key")
    set_common(request.project, keys, request.actor)
    messages.success(request, f"Every expert is asked about {counted(len(keys), 'common row')}.")
    return redirect(page_url(request, "shares"))


@project_page("experts", Role.ANALYST, "POST")
def rename(request: ProjectRequest) -> HttpResponse:
    names = {field: request.POST.get(field, "").strip() for field in ("name", "new_name")}
    rename_item(request.project, convert(names, NewItemName), request.actor)
    messages.success(request, "The item is renamed, and keeps its experts.")
    refresh_analysis(request.project)
    return redirect(page_url(request, "shares"))
