from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.document.schema import STANDARD_FACTORS
from fmeaweb.document.wording import asked_factor
from fmeaweb.projects.factors import Factors
from fmeaweb.projects.forms import FactorForm, WordingForm
from fmeaweb.projects.models import Role
from fmeaweb.projects.views.editing import edit_row
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page


@project_page("factors", methods="GET POST")
def factors(request: ProjectRequest) -> HttpResponse:
    listing = Factors(request.project, request.actor)
    if (key := request.POST.get("standard")) in STANDARD_FACTORS:
        listing.add({"key": key, "name": STANDARD_FACTORS[str(key)]}, pages.confirmed(request))
        messages.success(request, "The factor is added.")
        return redirect(request.path)
    rows = [(row, asked_factor(listing.part(row), request.project.rating_scale)) for row in listing.rows()]
    on_offer = {key: name for key, name in STANDARD_FACTORS.items() if all(row.key != key for row, _ in rows)}
    return render(request, "projects/factors.html", {"rows": rows, "on_offer": on_offer})


@project_page("factors", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, Factors, id, FactorForm)


@project_page("factors", Role.ANALYST, "GET POST")
def wording(request: ProjectRequest, id: int) -> HttpResponse:
    listing, scale = Factors(request.project, request.actor), request.project.rating_scale
    factor = listing.part(listing.get(id))
    form = WordingForm(factor, scale, **pages.form_data(request))
    form.fields["question"].widget.attrs["placeholder"] = asked_factor(factor, scale).question
    return pages.form_page(
        request,
        form,
        lambda _: listing.change(id, form.as_data(), pages.confirmed(request)),
        pages.url(request, "factors"),
        template="projects/wording.html",
        title=f"Wording of {factor.name or factor.key}",
    )
