"""How the ranking follows the weights and options."""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from engine import InputError
from engine.insight.sensitivity import has_weights
from engine.numeric import given_shares
from fmeaweb import limits
from fmeaweb.analysis.part_types import SENSITIVITY
from fmeaweb.analysis.what_if import rankings_under
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import Context, ProjectRequest, page_url, project_page
from fmeaweb.projects.access import editing
from fmeaweb.workflows.project_edits import change_project

ROWS_SHOWN = 15


def _weights(query: QueryDict) -> dict[str, float]:
    try:
        return {
            key: float(weight) for key, weight in zip(query.getlist("factor"), query.getlist("weight"), strict=True)
        }
    except ValueError:
        raise InputError("weights", "Give a number for every factor.") from None


def _case_id(case: Mapping[str, float]) -> str:
    """Its place would name another case once somebody else has removed one."""
    return urlencode(sorted(case.items()))


def _comparison(board: Dashboard) -> Context:
    """The stored ranking beside the kept cases and the weights being tried."""
    stored = board.stored
    factors = list(board.stored.factors)
    kept = [
        (n, case) for n, case in enumerate(board.request.project.settings.weight_cases) if set(case) == set(factors)
    ]
    try:
        tried = _weights(board.request.GET)
        cases = [(None, tried), *kept] if tried else [*kept]
        rankings = rankings_under(stored, board.method.key, [case for _, case in cases])
    except InputError as error:
        return {"problem": error.reason}
    ranks = [{row.failure_mode: row.rank for row in ranking} for ranking in rankings]
    order = rankings[0] if tried else board.result.ranking
    risen = (row for ranking in rankings for row in ranking[:3])
    keys = dict.fromkeys(row.failure_mode for row in (*order[:ROWS_SHOWN], *risen))
    return {
        "tried": tried,
        "can_keep": tried and len(board.request.project.settings.weight_cases) < limits.WEIGHT_CASES,
        "cases": [
            (n, _case_id(case), list(zip(factors, given_shares([case[key] for key in factors]), strict=True)))
            for n, case in cases
        ],
        "lines": [
            (stored.mode(key), stored.rank(board.method.key, key), [found[key] for found in ranks]) for key in keys
        ],
    }


@result_page("sensitivity", "Sensitivity")
def sensitivity(board: Dashboard) -> Context:
    stored = board.stored
    context = {}
    if has_weights(board.method):
        context = _comparison(board)
        weights = context.get("tried") or ({} if board.result.weights_cancel else board.result.weights) or {}
        context["sliders"] = [
            (key, name, weights.get(key, 1 / len(stored.factors))) for key, name in stored.factors.items()
        ]
    sweeps = stored.part(SENSITIVITY.of(board.method.key))
    return context | {
        "waiting": sweeps is None,
        "sweeps": [
            {
                "chart": figures.sweep_chart(stored, board.method.key, sweep),
                "values": sweep.values,
                "lines": list(sweep.ranks.items())[:12],
            }
            for sweep in sweeps or ()
            if len(sweep.ranks) > 1
        ],
    }


@result_page("sensitivity", "Sensitivity")
def what_if(board: Dashboard) -> HttpResponse:
    return render(board.request, "analysis/parts/what_if.html", _comparison(board) | {"board": board})


@project_page("project", methods="POST")
def keep_case(request: ProjectRequest) -> HttpResponse:
    project = request.project
    with editing(project):
        cases = project.settings.weight_cases
        if "remove" in request.POST:
            cases = [case for case in cases if _case_id(case) != request.POST["remove"]]
        else:
            cases = [*cases, _weights(request.POST)]
        change_project(project, {"settings": {"weight_cases": cases}}, request.actor)
    return redirect(f"{page_url(request, 'sensitivity')}?{urlencode({'method': request.POST.get('method', '')})}")
