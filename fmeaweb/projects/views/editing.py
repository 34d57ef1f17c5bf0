"""The pages that add, edit and delete a row of any of a project's lists."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from fmeaweb.projects.lists import ProjectList
from fmeaweb.projects.models import Role
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page


def _list_page(rules: type[ProjectList]) -> str:
    return rules.name.replace("_", "-")


def edit_row(
    request: ProjectRequest, rules: type[ProjectList], row_id: int | None, make_form: Callable[..., Any], **context: Any
) -> HttpResponse:
    listing, noun = rules(request.project, request.actor), rules.kind.replace("-", " ")
    form = make_form(initial={} if row_id is None else rules.data(listing.get(row_id)), **pages.form_data(request))

    def save(_: object) -> None:
        if row_id is None:
            listing.add(form.as_data(), pages.confirmed(request))
        else:
            listing.change(row_id, form.as_data(), pages.confirmed(request))

    return pages.form_page(
        request,
        form,
        save,
        pages.url(request, _list_page(rules)),
        title=f"{'New' if row_id is None else 'Edit'} {noun}",
        delete_url=row_id and pages.url(request, f"delete-{rules.kind}", row_id),
        **context,
    )


def delete_view(rules: type[ProjectList], then: str = "") -> Any:
    @project_page(_list_page(rules), Role.ANALYST, "POST")
    def delete(request: ProjectRequest, id: int) -> HttpResponse:
        rules(request.project, request.actor).remove(id, pages.confirmed(request))
        messages.success(request, f"The {rules.kind.replace('-', ' ')} is deleted.")
        return redirect(pages.url(request, then or _list_page(rules)))

    return delete
