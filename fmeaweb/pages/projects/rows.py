"""The pages that add, edit and delete a row of any of a project's lists."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from fmeaweb.pages.shortcuts import ProjectRequest, form_page, is_confirmed, page_url, project_page
from fmeaweb.projects.models import Role
from fmeaweb.projects.rows import RowKind
from fmeaweb.workflows.lists import EditableList


def _list_page(kind: RowKind) -> str:
    return "worksheet" if kind.name == "failure_modes" else kind.name


def edit_row(
    request: ProjectRequest, listing: EditableList, row_id: int | None, make_form: Callable[..., Any], **context: Any
) -> HttpResponse:
    project = request.project
    kind = listing.kind

    def form_of_the_row(**sent: Any) -> Any:
        return make_form(initial={} if row_id is None else kind.data(kind.get(project, row_id)), **sent)

    def save(form: Any) -> None:
        if row_id is None:
            listing.add(project, form.as_data(), request.actor, is_confirmed(request))
        else:
            listing.change(project, row_id, form.as_data(), request.actor, is_confirmed(request))

    return form_page(
        request,
        form_of_the_row,
        save,
        page_url(request, context.pop("then", "") or _list_page(kind)),
        title=f"{'New' if row_id is None else 'Edit'} {kind.noun.replace('-', ' ')}",
        delete_url=row_id and page_url(request, f"delete-{kind.noun}", row_id),
        **context,
    )


def delete_view(listing: EditableList, then: str = "") -> Any:
    @project_page(_list_page(listing.kind), Role.ANALYST, "POST")
    def delete(request: ProjectRequest, id: int) -> HttpResponse:
        listing.remove(request.project, id, request.actor, is_confirmed(request))
        messages.success(request, f"The {listing.kind.noun.replace('-', ' ')} is deleted.")
        return redirect(page_url(request, then or _list_page(listing.kind)))

    return delete
