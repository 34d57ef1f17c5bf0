from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.pages.shortcuts import ProjectRequest, form_data, is_confirmed, page_url, project_page, try_form
from fmeaweb.projects.models import Role
from fmeaweb.workflows.erasing.erasure import Erasure, erase_person
from fmeaweb.workflows.erasing.people import people_of


class ErasureForm(forms.Form):
    person = forms.ChoiceField()


@project_page("settings", Role.OWNER, "GET POST")
def erase(request: ProjectRequest) -> HttpResponse:
    people = {person.identities[0].subject: person for person in reversed(people_of(request.project))}
    form = ErasureForm(**form_data(request))
    offered = [(name, name[:100] + " (deleted)" * (not own.expert_id)) for name, own in reversed(people.items())]
    form.fields["person"].choices = [("", "Choose one"), *offered]  # type: ignore[attr-defined]

    def erase_the_chosen(data: dict[str, str]) -> None:
        key, name, _ = people[data["person"]].identities[0]
        erase_person(request.project, Erasure(key, name), request.actor, is_confirmed(request))

    if try_form(form, erase_the_chosen):
        messages.success(request, "The person is erased. Backups, copies and exported files still have them.")
        return redirect(page_url(request, "history"))
    context = {
        "form": form,
        "title": "Erase a person",
        "intro": "The expert goes, with their answers. The history still says what changed and when, but not who or to "
        "what. Earlier analyses keep their rankings.",
        "button": "Erase…",
        "back": page_url(request, "settings"),
    }
    return render(request, "form.html", context)
