from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.document.decoding import convert
from fmeaweb.pages.fields import Paragraph
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, is_confirmed, page_url, project_page, try_form
from fmeaweb.projects.models import Role
from fmeaweb.questionnaire.responses import turnout
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.workflows.rounds import NewRound, open_next_round, set_closed

_SCOPES = (
    ("all", "All failure modes"),
    ("disputed", "Only those on which the experts disagree"),
    ("chosen", "Only those listed below"),
)


class RoundForm(forms.Form):
    scope = forms.ChoiceField(label="What to ask about", choices=_SCOPES, initial="all", widget=forms.RadioSelect)
    failure_modes = Paragraph("Keys of the listed failure modes", help_text="One a line, such as M3.")
    after_action = forms.BooleanField(
        label="This is a re-rating after actions",
        required=False,
        help_text="Experts see what was done, and the dashboard compares before and after.",
    )
    note = Paragraph("Note to the experts (optional)")

    def as_round(self) -> NewRound:
        data: dict[str, Any] = dict(self.cleaned_data)
        scope = data.pop("scope")
        keys = [line.strip() for line in data["failure_modes"].splitlines() if line.strip()]
        return convert(
            data | {"failure_modes": keys if scope == "chosen" else None, "disputed": scope == "disputed"}, NewRound
        )

    def clean(self) -> None:
        if self.cleaned_data.get("failure_modes") and self.cleaned_data.get("scope") != "chosen":
            self.add_error("scope", "You listed failure modes: choose the last option, or empty the list.")


@project_page("rounds", methods="GET POST")
def rounds(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = RoundForm(**form_data(request))

    def open_next(_: object) -> object:
        return open_next_round(project, form.as_round(), request.actor, is_confirmed(request))

    if round := try_form(form, open_next):
        asked = round.failure_modes.count()
        messages.success(
            request,
            f"Round {round.number} is open, on {asked:,} of the failure modes. The experts' links stay the same.",
        )
        return redirect(page_url(request, "experts"))
    rows = [(round, turnout(project, round)) for round in project.rounds.annotate(given=Count("responses"))]
    context = {"form": form, "rounds": rows, "current": current_round(project)}
    return render(request, "questionnaire/rounds.html", context)


@project_page("rounds", Role.ANALYST, "POST")
def close(request: ProjectRequest) -> HttpResponse:
    closed = request.POST.get("closed") == "true"
    set_closed(request.project, current_round(request.project).number, closed, request.actor, is_confirmed(request))
    messages.success(request, "The round is closed." if closed else "The round is open again.")
    return redirect(page_url(request, "rounds"))
