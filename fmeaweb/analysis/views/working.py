"""A method's steps, and the options that it is run with."""

from django.http import Http404, HttpResponse

from engine.registry import METHODS
from engine.results import Json
from fmeaweb.analysis.forms import OptionsForm
from fmeaweb.analysis.requests import request_analysis
from fmeaweb.analysis.views.frame import Dashboard, result_page
from fmeaweb.projects.editing import change_project
from fmeaweb.projects.forms import factor_names
from fmeaweb.projects.models import Role
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page
from fmeaweb.web.tags import in_words


def options_in_words(board: Dashboard) -> list[tuple[str, str]]:
    given = board.result["options"]
    return [
        (option.label, in_words(given[option.key]))
        for option in board.method.options
        if given.get(option.key) is not None
    ]


@result_page("working", "working")
def working(board: Dashboard) -> Json:
    stored = board.stored
    page = pages.page_of(board.request, board.result["ranking"], 25)
    steps = stored.steps(board.method.key, [row["failure_mode"] for row in page])
    names = {"factors": stored.factors, "experts": stored.general["experts"]}
    for step in steps:
        labels = names.get(step["about"], {})
        if step["about"] == "failure_modes":
            labels = {key: stored.mode(key).name for key in step["rows"]}
        step["lines"] = [
            (key, labels.get(key, key), values) for key, values in zip(step["rows"], step["values"], strict=True)
        ]
    return {"page": page, "steps": steps, "options": options_in_words(board)}


@project_page("project", Role.ANALYST, "GET POST")
def options(request: ProjectRequest, method: str) -> HttpResponse:
    if method not in METHODS:
        raise Http404
    project = request.project
    form = OptionsForm(
        METHODS[method], factor_names(project), project.options.get(method, {}), **pages.form_data(request)
    )

    def save(_: object) -> None:
        change_project(project, {"options": {method: form.as_options()}}, request.actor)
        request_analysis(project, request.actor)

    return pages.form_page(
        request,
        form,
        save,
        f"{pages.url(request, 'project')}?method={method}",
        title=f"Options of {METHODS[method].title}",
        intro=METHODS[method].summary,
        button="Save and rank again",
    )
