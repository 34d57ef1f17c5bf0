from django import forms
from django.http import HttpResponseBase
from django.shortcuts import render

from fmeaweb.pages.fields import DateField
from fmeaweb.pages.shortcuts import ProjectRequest, page_of, project_page
from fmeaweb.pages.tags import unslug
from fmeaweb.projects.history_search import HistoryFilter, entry_for, visible_events, visible_kinds
from fmeaweb.web.downloads import history_file


class FilterForm(forms.Form):
    kind = forms.ChoiceField(required=False)
    actor = forms.CharField(label="Who", required=False, max_length=200, widget=forms.TextInput({"size": 12}))
    search = forms.CharField(label="Subject", required=False, max_length=200, widget=forms.TextInput({"size": 12}))
    since = DateField("From")
    until = DateField("To")


@project_page("history")
def history(request: ProjectRequest) -> HttpResponseBase:
    form = FilterForm(request.GET)
    member = request.member
    form.fields["kind"].choices = [("", "Everything"), *((kind, unslug(kind)) for kind in visible_kinds(member))]  # type: ignore[attr-defined]
    valid = form.is_valid()
    wanted = HistoryFilter(**form.cleaned_data)
    if valid and "download" in request.GET:
        return history_file(member, wanted)
    page = page_of(request, visible_events(member, wanted))
    context = {"title": "History", "form": form, "page": page, "entries": [entry_for(member, event) for event in page]}
    return render(request, "projects/history.html", context)
