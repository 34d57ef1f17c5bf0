"""A worksheet as it stands, or what has changed in it."""

from collections.abc import Collection

from msgspec import UNSET, Struct

from fmeaweb.analysis.models import present_analyses
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.database import consistent_read
from fmeaweb.document.discretion import discreet_origin
from fmeaweb.document.origins import origin_in_words, origins_of
from fmeaweb.document.sheet.checks import group_of
from fmeaweb.document.sheet.view import SheetView, view_of, with_ranks
from fmeaweb.document.stages import stages_of
from fmeaweb.document.which_count import CellCount, Timeline
from fmeaweb.projects.models import Event, Project
from fmeaweb.store.loading import load_document
from fmeaweb.text import answer
from fmeaweb.workflows.sheet.shapes import SheetState
from fmeaweb.workflows.team_ratings import timeline_of

_BESIDE_THE_SHEET = ("member", "revision", "failure-log", "importance", "comparison")
_MOST_EVENTS = 500  # with more, the whole is quicker


def version_of(project: Project) -> int:
    return project.events.values_list("pk", flat=True).first() or 0


def order_of(project: Project) -> list[str]:
    return list(project.failure_modes.values_list("key", flat=True))


def whole_view(project: Project) -> SheetView:
    """With its ranks, unless they are out of date."""
    with consistent_read():
        view = view_of(Timeline(load_document(project)))
        _, ranks, outdated = _ranks(project, None)
    return with_ranks(view, {} if outdated else ranks or {})


def with_their_groups(project: Project, keys: Collection[str], *more: tuple[str, str] | None) -> set[str]:
    """Checks compare the rows of one failure mode, so they are always read together. `more` are further groups."""
    rows = list(project.failure_modes.order_by().values_list("key", "item", "name"))
    wanted = {*more, *(group_of(item, name) for key, item, name in rows if key in keys)} - {None}
    return {key for key, item, name in rows if key in keys or group_of(item, name) in wanted}


def state_of(project: Project, since: int | None = None, analysis: int | None = None) -> SheetState:
    """`since` and `analysis` are what the reader has already."""
    with consistent_read():
        state = SheetState(version=version_of(project), rows=[])
        events = None if since is None else _events_since(project, since)
        if events is None or any(row is None for row, *_ in events):
            view = view_of(Timeline(load_document(project)))
            state.worksheet, state.rows = view.worksheet, view.rows
        elif events:
            keys = with_their_groups(project, {row for row, *_ in events})
            state.rows = [row for row in view_of(timeline_of(project, keys)).rows if row.key in keys]
            if any(kind == "failure-mode" and verb != "changed" for _, kind, verb in events):
                state.order = order_of(project)
        state.analysis, state.ranks, state.ranks_outdated = _ranks(project, analysis)
    return state


def _events_since(project: Project, since: int) -> list[tuple] | None:
    events = project.events.filter(pk__gt=since).exclude(kind__in=_BESIDE_THE_SHEET)
    if not project.settings.include_drafts:
        events = events.exclude(effect=Event.Effect.DRAFT)
    found = list(events.values_list("row", "kind", "verb")[: _MOST_EVENTS + 1])
    return found if len(found) <= _MOST_EVENTS else None


def _ranks(project: Project, known: int | None) -> tuple[int | None, dict[str, int] | None, bool]:
    """The latest analysis, its ranks unless it is `known`, and whether it is out of date."""
    latest = present_analyses(project).exclude(ranked_at=None).first()
    if not latest or latest.pk == known:
        return latest.pk if latest else None, None, bool(latest and latest.outdated)
    stored = StoredResult(latest, sees_experts=False)
    ranks = stored.ranks[stored.first_that_ran(project.lead_method)] if stored.ranks else []
    return latest.pk, dict(zip(stored.summary.ranked, ranks, strict=True)), latest.outdated


class CellAnswer(Struct):
    expert: str
    value: str
    comment: str


class CellStory(Struct):
    """Where a rating comes from. Viewers get no `answers`."""

    origin: str
    answers: list[CellAnswer]


def story_of(project: Project, key: str, factor: str, after_actions: bool, sees_experts: bool) -> CellStory:
    timeline = timeline_of(project, [key])
    stages = stages_of(timeline)
    cell = key, factor
    is_past = cell in stages.ends and not after_actions
    count = (stages.before if is_past else timeline.counted).cells.get(cell, CellCount([]))
    origin = origins_of(timeline).get(cell)
    if origin and not sees_experts:
        origin = discreet_origin(origin, project.rating_scale)
    names = {expert.key: expert.name or expert.key for expert in timeline.document.experts}
    given = (count.overruled if count.alone else count.answers) if sees_experts else ()
    answers = [
        CellAnswer(names[own.expert], "can't judge" if own.value is None else answer(own.value), own.comment)
        for own in given
        if own.value is not UNSET
    ]
    return CellStory(
        "As it stood before the actions." if is_past else origin_in_words(origin) if origin else "", answers
    )
