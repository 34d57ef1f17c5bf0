"""What every result page shares: which analysis and method it shows, and the progress of a newer one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from engine.registry import METHODS
from engine.study import Method
from engine.weights.subjective import describe_source
from fmeaweb.analysis.models import Analysis, present_analyses
from fmeaweb.analysis.part_types import RANKING
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.results import MethodResult, RankedFailureMode, RankedMethod, SkippedMethod
from fmeaweb.pages.navigation import kept_choices
from fmeaweb.pages.results.next_step import setup_steps
from fmeaweb.pages.shortcuts import Context, ProjectRequest, page_url, project_page
from fmeaweb.projects.models import Project


class ShownWeights(NamedTuple):
    shares: list[tuple[str, float]]  # by the factor's name
    source: str


class AnalysisProgress(NamedTuple):
    pending: bool
    stage: str
    percent: int
    failure: str | None
    signature: str  # changes whenever a result page would


@dataclass
class Dashboard:
    request: ProjectRequest
    stored: StoredResult
    method: Method

    @cached_property
    def result(self) -> RankedMethod:
        return self.stored.ranked_method(self.method.key)

    def rows_by(self, method: str) -> dict[str, RankedFailureMode]:
        """Empty if it did not run."""
        ranking = self.stored.required(RANKING.of(method)).ranking if method in self.stored.ranks else []
        return {row.failure_mode: row for row in ranking}

    @property
    def methods(self) -> list[Method]:
        """Those that ran, the one shown first."""
        return sorted((METHODS[key] for key in self.stored.ranks), key=lambda method: method != self.method)

    @property
    def kept(self) -> dict[str, str]:
        return kept_choices(self.request)

    def link(self, page: str, **query: Any) -> str:
        query = self.kept | query
        return page_url(self.request, page) + (f"?{urlencode(query)}" if query else "")

    @cached_property
    def mode_link(self) -> str:
        """Add a failure mode's key to get its page."""
        return self.link("result-of", key="")

    @property
    def weights(self) -> ShownWeights | None:
        return weights_of(self.stored, self.result)


def weights_of(stored: StoredResult, result: MethodResult) -> ShownWeights | None:
    if isinstance(result, SkippedMethod) or not result.weights or not result.weight_source:
        return None
    if result.weights_cancel:
        return ShownWeights([(name, 1 / len(stored.factors)) for name in stored.factors.values()], "equal in effect")
    shares = [(name, result.weights[key]) for key, name in stored.factors.items()]
    return ShownWeights(shares, describe_source(result.weight_source))


def progress_of(project: Project) -> AnalysisProgress:
    analyses = project.analyses
    unfinished = analyses.filter(status__in=(Analysis.Status.QUEUED, Analysis.Status.RUNNING))
    pending = unfinished.order_by("-status", "pk").first()
    running = pending if pending and pending.status == Analysis.Status.RUNNING else None
    ranked = analyses.exclude(ranked_at=None).first()
    present = present_analyses(project).exclude(ranked_at=None).first()
    latest = analyses.first()
    failed = latest if latest and latest.status == Analysis.Status.FAILED else None
    return AnalysisProgress(
        pending=bool(pending),
        stage=(running and running.stage) or "Waiting to start",
        percent=running.percent if running else 0,
        failure=failed.error if failed else None,
        signature=f"{[(a.pk, a.status, a.outdated) for a in (ranked, present) if a]} {bool(pending)} {bool(failed)}",
    )


def chosen_analysis(request: ProjectRequest, parameter: str = "analysis") -> Analysis | None:
    ranked = request.project.analyses.exclude(ranked_at=None)
    if not (wanted := request.GET.get(parameter)):
        return ranked.filter(pk__in=present_analyses(request.project)).first() or ranked.first()
    if not (wanted.isascii() and wanted.isdecimal() and len(wanted) < 16):
        raise Http404
    analysis = get_object_or_404(request.project.analyses, pk=wanted)
    return analysis if analysis.ranked_at else None


def result_page(template: str, title: str, tab: str = "project") -> Callable[[Any], Any]:
    """The view takes a Dashboard and returns its own context, or a response."""

    def decorate(own_context: Callable[[Dashboard], Context | HttpResponse]) -> Any:
        @project_page(tab)
        @wraps(own_context)
        def page(request: ProjectRequest) -> HttpResponse:
            # Read first: if an analysis ends in between, the page is then refreshed and not left stale.
            progress = progress_of(request.project)
            analysis = chosen_analysis(request)
            stored = StoredResult(analysis, request.member.is_analyst) if analysis else None
            if not analysis and request.GET.get("analysis"):  # it has no result yet
                return render(request, "analysis/frame.html", {"title": "Results", "progress": progress})
            if not stored or not stored.ranks:
                return _before_a_ranking(request, stored, progress)
            method = stored.first_that_ran(request.GET.get("method"), request.project.settings.lead_method)
            board = Dashboard(request, stored, METHODS[method])
            context = own_context(board)
            if isinstance(context, HttpResponse):
                return context
            shared = {"title": title, "board": board, "analysis": analysis, "progress": progress}
            return render(request, f"analysis/{template}.html", shared | {"summary": stored.summary} | context)

        return page

    return decorate


def _before_a_ranking(request: ProjectRequest, stored: StoredResult | None, progress: AnalysisProgress) -> HttpResponse:
    steps = setup_steps(request.project)
    context = {
        "title": "Results",
        "steps": steps,
        "next_step": next(step for step in steps if not step.done),
        "unranked": stored and len(stored.summary.unranked),
        "progress": progress,
    }
    return render(request, "analysis/start.html", context)
