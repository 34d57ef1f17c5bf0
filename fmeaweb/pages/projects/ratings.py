"""An analyst's ratings of a failure mode after its actions."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from msgspec.structs import replace

from engine.scales import Value
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import Counted, Timeline, count_answers
from fmeaweb.pages.projects.rating_forms import ReratingForm
from fmeaweb.pages.shortcuts import ProjectRequest, form_page, page_url, project_page
from fmeaweb.projects.models import Role
from fmeaweb.workflows.rerating import add_rerating, revise_rerating
from fmeaweb.workflows.team_ratings import timeline_of


def _by_factor(pooled: dict[Cell, Value]) -> dict[str, Value]:
    return {factor: value for (_, factor), value in pooled.items()}


def _standing(timeline: Timeline, *kinds: str) -> dict[str, Value]:
    """By factor, the ratings of these kinds that stand."""
    cells = {cell: count for cell, count in timeline.counted.cells.items() if count.alone and count.alone.kind in kinds}
    return _by_factor(pooled_answers(Counted(timeline.document, cells)))


def _without(timeline: Timeline, **parts: Any) -> dict[str, Value]:
    """By factor, what would count with these parts of the document in place of its own."""
    return _by_factor(pooled_answers(count_answers(replace(timeline.document, **parts))))


@project_page("actions", Role.ANALYST, "GET POST")
def rate_again(request: ProjectRequest) -> HttpResponse:
    project = request.project
    mode = get_object_or_404(project.failure_modes, key=request.GET.get("key", ""))
    stored = project.reratings.filter(failure_mode=mode)

    def make_form(**sent: Any) -> ReratingForm:
        timeline = timeline_of(project, [mode.key])
        given = _standing(timeline, "rerating")
        others = _without(timeline) | {
            key: value for key, value in _without(timeline, reratings=[]).items() if key in given
        }
        row = stored.first()
        if row and not row.confirmed:
            given = row.values
        initial = {"confirmed": row.confirmed, "note": row.note} if row else {}
        return ReratingForm(project, given, others, initial=initial, **sent)

    def save(form: ReratingForm) -> None:
        row = stored.first()
        edited = form.ratings.edited()
        # A value that experts have overtaken is not shown. It still marks where "before" ends, but is no target.
        kept = row.values if row and form.cleaned_data["confirmed"] else form.given
        values = {key: value for key, value in {**kept, **edited}.items() if value is not None}
        data = {"failure_mode": mode.key, "values": values} | {
            key: form.cleaned_data[key] for key in ("confirmed", "note")
        }
        if row:
            revise_rerating(project, row.pk, data, edited, request.actor)
        else:
            add_rerating(project, data, request.actor)

    row = stored.first()
    return form_page(
        request,
        make_form,
        save,
        page_url(request, "before-after"),
        title=f"Rate “{mode.label[:100]}” again",
        intro="As it is after the actions. The first ratings are kept, and a later round of the experts takes over.",
        delete_url=row and page_url(request, "delete-rerating", row.pk),
    )
