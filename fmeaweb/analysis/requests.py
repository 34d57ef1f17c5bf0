"""Asking for an analysis."""

from datetime import timedelta
from typing import Annotated

from django.utils import timezone
from msgspec import Meta

from engine import InputError
from fmeaweb.analysis.models import Analysis, present_analyses
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_options
from fmeaweb.jobs.dispatch import dispatcher
from fmeaweb.projects.access import editing
from fmeaweb.projects.factors import factor_keys
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project

QUIET_PERIOD = timedelta(seconds=2)
LONGEST_WAIT = timedelta(seconds=20)


class AnalysisRequest(doc.Part):
    """What is left out is taken from the project."""

    options: doc.MethodOptions = {}
    round: doc.RoundNumber | None = None
    include_drafts: bool | None = None
    top_k: doc.TopK | None = None
    seed: Annotated[int, Meta(ge=0, le=2**53)] = 0


def request_analysis(project: Project, actor: Actor, wanted: AnalysisRequest | None = None) -> Analysis:
    wanted = wanted or AnalysisRequest()
    with editing(project):
        check_options(wanted.options, None, factor_keys(project))
        if wanted.round and not project.rounds.filter(number=wanted.round).exists():
            raise InputError("round", f"There is no round {wanted.round} yet.")
        dispatcher.wake()
        return project.analyses.create(
            requested_by=actor.name,
            options=wanted.options,
            only_round=wanted.round,
            include_drafts=wanted.include_drafts,
            top_k=wanted.top_k,
            seed=wanted.seed,
        )


def refresh_analysis(project: Project) -> None:
    """Brings a dashboard up to date after an edit on a page, if it has anything to show yet."""
    latest = present_analyses(project).first()
    if latest.outdated if latest else project.analyses.exists():
        with editing(project):
            schedule_analysis(project)


def schedule_analysis(project: Project) -> None:
    """After a change, inside its transaction. A burst of changes makes one run."""
    now = timezone.now()
    waiting = project.analyses.filter(automatic=True, status=Analysis.Status.QUEUED, attempts=0)
    # The update locks the row, so a worker that is claiming it takes its snapshot after this change.
    if not (found := waiting.first()) or not waiting.update(
        run_at=min(now + QUIET_PERIOD, found.created_at + LONGEST_WAIT)
    ):
        project.analyses.create(automatic=True, run_at=now + QUIET_PERIOD)
