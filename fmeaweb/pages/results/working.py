"""A method's steps, and the options that it is run with."""

from typing import Any

from django.http import Http404, HttpResponse

from engine.registry import METHODS
from fmeaweb.analysis.requests import request_analysis
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.document.results import Step
from fmeaweb.pages.fields import factor_names
from fmeaweb.pages.results.forms import OptionsForm
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import Context, ProjectRequest, form_page, page_of, page_url, project_page
from fmeaweb.pages.tags import in_words
from fmeaweb.projects.models import Role
from fmeaweb.workflows.project_edits import change_project


def options_in_words(board: Dashboard) -> list[tuple[str, str]]:
    given = board.result.options
    return [
        (option.label, in_words(given[option.key]))
        for option in board.method.options
        if given.get(option.key) is not None
    ]


def _lines(stored: StoredResult, step: Step) -> list[tuple[str, str, list[Any]]]:
    """Each row's key, name and values."""
    names = {"factors": stored.factors, "experts": stored.summary.experts}.get(step.about, {})
    if step.about == "failure_modes":
        names = {key: stored.mode(key).name for key in step.rows}
    return [(key, names.get(key, key), values) for key, values in zip(step.rows, step.values, strict=True)]


@result_page("working", "How this was calculated")
def working(board: Dashboard) -> Context:
    page = page_of(board.request, board.result.ranking, 25)
    steps = board.stored.steps(board.method.key, [row.failure_mode for row in page])
    return {
        "page": page,
        "steps": [(step, _lines(board.stored, step)) for step in steps],
        "options": options_in_words(board),
    }


@project_page("project", Role.ANALYST, "GET POST")
def options(request: ProjectRequest, method: str) -> HttpResponse:
    if method not in METHODS:
        raise Http404
    project = request.project

    def make_form(**sent: Any) -> OptionsForm:
        return OptionsForm(METHODS[method], factor_names(project), project.options.get(method, {}), **sent)

    def save(form: OptionsForm) -> None:
        change_project(project, {"options": {method: form.as_options()}}, request.actor)
        request_analysis(project, request.actor)

    return form_page(
        request,
        make_form,
        save,
        f"{page_url(request, 'project')}?method={method}",
        title=f"Options of {METHODS[method].title}",
        intro=METHODS[method].summary,
        button="Save and rank again",
    )
