"""An analyst's own ratings of a failure mode: the team's, and those after its actions."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from msgspec.structs import replace

from engine.results import listed
from engine.scales import Value
from fmeaweb.document.origins import origin_in_words, origins_of
from fmeaweb.document.pooling import pooled_answers
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import Counted, Timeline, count_answers
from fmeaweb.pages.projects.rating_forms import RatingsForm, ReratingForm
from fmeaweb.pages.shortcuts import ProjectRequest, form_page, page_url, project_page
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.models import Role
from fmeaweb.workflows.rerating import add_rerating, revise_rerating
from fmeaweb.workflows.team_ratings import TypedRating, pooled_ratings, timeline_of, type_ratings


def _by_factor(pooled: dict[Cell, Value]) -> dict[str, Value]:
    return {factor: value for (_, factor), value in pooled.items()}


def _standing(timeline: Timeline, *kinds: str) -> dict[str, Value]:
    """By factor, the ratings of these kinds that stand."""
    cells = {cell: count for cell, count in timeline.counted.cells.items() if count.alone and count.alone.kind in kinds}
    return _by_factor(pooled_answers(Counted(timeline.document, cells)))


def _without(timeline: Timeline, **parts: Any) -> dict[str, Value]:
    """By factor, what would count with these parts of the document in place of its own."""
    return _by_factor(pooled_answers(count_answers(replace(timeline.document, **parts))))


@project_page("failure-modes", Role.ANALYST, "GET POST")
def team_ratings(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project
    mode = FAILURE_MODE_ROWS.get(project, id)

    def make_form(**sent: Any) -> RatingsForm:
        timeline = timeline_of(project, [mode.key])
        given = _standing(timeline, "team", "settled")
        typed = [timeline.team_rating((mode.key, factor)) for factor in given]
        others = _without(timeline, ratings=[rating for rating in timeline.document.ratings if rating not in typed])
        form = RatingsForm(project, given, others, **sent)
        origins = origins_of(timeline)
        for name, (factor, _) in form.offered.items():
            if origin := origins.get((mode.key, factor)):
                form.fields[name].help_text = origin_in_words(origin)
        return form

    def save(form: RatingsForm) -> None:
        typed = [TypedRating(mode.key, factor, value) for factor, value in form.edited_ratings().items()]
        type_ratings(project, typed, request.actor)
        cells = [(mode.key, rating.factor) for rating in typed if rating.value is not None]
        if rerated := [r.factor for r in pooled_ratings(project, cells) if r.origin and r.origin.source == "rerating"]:
            reason = "this is the rating before the actions, and the re-rating still counts"
            messages.warning(request, f"For {listed(rerated)}, {reason}. Change that under Rate again.")

    return form_page(
        request,
        make_form,
        save,
        request.path,
        title=f"Ratings of “{mode.label[:100]}”",
        intro="What you choose is the team's rating. Over answers of this round it settles the matter until a later "
        "round. Otherwise it gives way to the experts' next answers.",
        cancel=page_url(request, "failure-modes"),
    )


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
        edited = form.edited_ratings()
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
