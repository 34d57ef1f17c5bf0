from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from msgspec.structs import replace

from engine.scales import Scale
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import amount_at
from fmeaweb.document.questionnaire import AskedFactor
from fmeaweb.document.schema import STANDARD_FACTORS
from fmeaweb.document.wording import asked_factor
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.pages.projects.factor_forms import FactorForm, LoggedAmountsForm, WordingForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, form_page, is_confirmed, page_url, project_page
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.models import Role
from fmeaweb.workflows.lists import FACTOR_LIST
from fmeaweb.workflows.logged_amounts import FromTheLog, take_from_the_log
from fmeaweb.workflows.row_edits import add_factor, change_factor


def _explained(factor: doc.Factor, scale: Scale) -> AskedFactor:
    """A measured factor has an amount in place of each term's wording."""
    asked = asked_factor(factor, scale)
    if not (measure := factor.measure):
        return asked
    amounts = (shown_amount(amount_at(place, measure, scale), measure.unit, 3) for place in scale.positions)
    return replace(
        asked, terms=[replace(term, label=own, guidance="") for term, own in zip(asked.terms, amounts, strict=True)]
    )


@project_page("factors", methods="GET POST")
def factors(request: ProjectRequest) -> HttpResponse:
    project = request.project
    if (key := request.POST.get("standard")) in STANDARD_FACTORS:
        add_factor(project, {"key": key, "name": STANDARD_FACTORS[str(key)]}, request.actor, is_confirmed(request))
        messages.success(request, "The factor is added.")
        return redirect(request.path)
    rows = [(row, _explained(FACTOR_ROWS.part(row), project.rating_scale)) for row in project.factors.all()]
    on_offer = {key: name for key, name in STANDARD_FACTORS.items() if all(row.key != key for row, _ in rows)}
    return render(request, "projects/factors.html", {"rows": rows, "on_offer": on_offer})


@project_page("factors", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, FACTOR_LIST, id, FactorForm)


@project_page("factors", Role.ANALYST, "GET POST")
def wording(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project
    return form_page(
        request,
        lambda **sent: WordingForm(FACTOR_ROWS.part(FACTOR_ROWS.get(project, id)), project.rating_scale, **sent),
        lambda form: change_factor(project, id, form.as_data(), request.actor, is_confirmed(request)),
        page_url(request, "factors"),
        template="projects/wording.html",
        title=f"Wording of {FACTOR_ROWS.get(project, id).label}",
    )


@project_page("factors", Role.ANALYST, "GET POST")
def logged_amounts(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project
    return form_page(
        request,
        LoggedAmountsForm,
        lambda form: take_from_the_log(
            project, id, FromTheLog(**form.cleaned_data), request.actor, is_confirmed(request)
        ),
        page_url(request, "worksheet"),
        title=f"Take {FACTOR_ROWS.get(project, id).label} from the log of failures",
        intro="A failure mode gets the total that the log has under its name.",
        see_also=[("See the log", page_url(request, "evidence"))],
    )
