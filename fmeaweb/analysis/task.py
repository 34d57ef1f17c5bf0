"""The job that turns a project into a stored result."""

import gc

import numpy as np
from django.utils import timezone
from msgspec.structs import replace

import engine
from engine.ranking import method_result, prepare
from engine.registry import METHODS
from engine.study import Study
from fmeaweb.analysis.insights import add_insights
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.part_types import BEFORE_AFTER, INPUT, RANKING, SKIPPED, STEPS, SUMMARY
from fmeaweb.analysis.parts import load_part, pack, pack_panel, save_parts
from fmeaweb.analysis.summary import summarise
from fmeaweb.database import consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.document.before_after import before_and_after
from fmeaweb.document.panel import build_panel
from fmeaweb.document.results import SkippedMethod, StepTable, typed_method
from fmeaweb.document.which_count import Timeline
from fmeaweb.jobs.models import JobError
from fmeaweb.projects.access import editing
from fmeaweb.store.loading import load_document


def analyse(analysis: Analysis) -> None:
    _ease_memory_management()
    analysis.report(stage="Collecting the answers", percent=2)
    document = _input(analysis)
    timeline = Timeline(document, analysis.only_round, analysis.include_drafts)
    panel = build_panel(timeline.counted)
    try:
        study = prepare(panel, merged_options(document.options, analysis.options))
    except engine.InputError as error:
        raise JobError(f"The options no longer fit the project. {error}") from None
    packed = _rank(analysis, study)
    compared = before_and_after(timeline, study.options)
    packed |= pack(BEFORE_AFTER, compared)
    packed |= pack(SUMMARY, summarise(timeline, panel, study, compared))
    packed |= pack_panel(study.panel)
    save_parts(analysis, packed, ranked_at=timezone.now(), engine_version=engine.VERSION, percent=50)
    if study.panel.failure_modes:
        add_insights(analysis, timeline, panel, study)
    _replace_last_automatic(analysis)


def merged_options(own: doc.MethodOptions, laid_over: doc.MethodOptions) -> doc.MethodOptions:
    return {key: own.get(key, {}) | laid_over.get(key, {}) for key in own | laid_over}


def _input(analysis: Analysis) -> doc.Document:
    """Taken once, so that a second attempt analyses the same answers as the first."""
    if stored := load_part(analysis, INPUT):
        return stored
    with consistent_read():
        document = load_document(analysis.project)
        last_event_id = analysis.project.events.values_list("pk", flat=True).first()
    settings = document.effective_settings()
    save_parts(
        analysis,
        pack(INPUT, document),
        round=analysis.only_round or document.rounds[-1].number,
        include_drafts=settings.include_drafts if analysis.include_drafts is None else analysis.include_drafts,
        top_k=analysis.top_k or settings.top_k,
        last_event_id=last_event_id or 0,
    )
    return document


def _rank(analysis: Analysis, study: Study) -> dict[str, bytes]:
    packed: dict[str, bytes] = {}
    for done, (key, method) in enumerate(METHODS.items()):
        analysis.report(stage=f"Ranking by {method.title}", percent=10 + 40 * done // len(METHODS))
        result = typed_method(method_result(study, key))
        if isinstance(result, SkippedMethod):
            packed |= pack(SKIPPED.of(key), result)
        else:
            packed |= pack(STEPS.of(key), list[StepTable](result.steps))
            packed |= pack(RANKING.of(key), replace(result, steps=[]))
    return packed


def _replace_last_automatic(analysis: Analysis) -> None:
    """The last one of each round stays, as the record of that round."""
    if analysis.automatic:
        with editing(analysis.project, even_if_archived=True):
            earlier = analysis.project.analyses.filter(automatic=True, round=analysis.round, pk__lt=analysis.pk)
            earlier.filter(status__in=(Analysis.Status.DONE, Analysis.Status.FAILED)).delete()


def _ease_memory_management() -> None:
    """For the whole process. Each line saves about a tenth of an analysis."""
    gc.set_threshold(200_000)  # at the usual 700, the collector walks a million ratings again and again
    np.empty(2**24, np.uint8)  # once so large a block is freed, glibc reuses smaller ones and does not map each anew
