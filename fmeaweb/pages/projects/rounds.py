from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render

from engine import InputError
from fmeaweb.analysis.stored import latest_ranking
from fmeaweb.document import schema as doc
from fmeaweb.document.asking import aim_in_words, prospect_in_words
from fmeaweb.document.decoding import convert
from fmeaweb.document.shares import SECONDS_A_QUESTION, questions_a_row
from fmeaweb.pages.fields import Paragraph
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, is_confirmed, page_url, project_page, try_form
from fmeaweb.projects.factors import asked_factors
from fmeaweb.projects.models import Project, Role
from fmeaweb.questionnaire.models import Round
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.shares import turnout
from fmeaweb.text import counted
from fmeaweb.workflows.rounds import NewRound, open_next_round, prospect_after, set_closed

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


class AskForm(forms.Form):
    amount = forms.IntegerField(label="At most, for each expert", min_value=1, max_value=100_000, initial=10)
    unit = forms.ChoiceField(label="Unit", choices=[("minutes", "minutes"), ("questions", "questions")])

    def as_round(self, project: Project) -> NewRound:
        amount = self.cleaned_data["amount"]
        questions = amount * 60 // SECONDS_A_QUESTION if self.cleaned_data["unit"] == "minutes" else amount
        a_row = questions_a_row(asked_factors(project).count(), project.settings)
        if questions < a_row:
            raise InputError("amount", f"One failure mode takes {counted(a_row, 'question')}, so allow more.")
        return NewRound(ask_each=questions // a_row)


def _outlook(project: Project) -> str:
    stored = latest_ranking(project, sees_experts=False)
    if not stored:
        return "Nothing is ranked yet, so each failure mode first goes to one expert who knows it."
    prospect = (
        None
        if stored.analysis.outdated
        else prospect_after(project, stored, stored.first_that_ran(project.lead_method))
    )
    return (
        prospect_in_words(prospect)
        if prospect
        else "Once the ranking is up to date, this says whether a round is worth it."
    )


@project_page("rounds", methods="GET POST")
def rounds(request: ProjectRequest) -> HttpResponse:
    project = request.project
    asking = "amount" in request.POST
    form = RoundForm(**{} if asking else form_data(request))
    ask_form = AskForm(**form_data(request) if asking else {})

    def open_next(_: object) -> Round:
        wanted = ask_form.as_round(project) if asking else form.as_round()
        return open_next_round(project, wanted, request.actor, is_confirmed(request))

    if round := try_form(ask_form if asking else form, open_next):
        opened = f"Round {round.number} is open, on {round.asked_count:,} of the failure modes."
        messages.success(request, " ".join(filter(None, [opened, _aim(round), "The experts' links stay the same."])))
        return redirect(page_url(request, "experts"))
    listed = project.rounds.annotate(given=Count("responses"))
    context = {
        "form": form,
        "ask_form": ask_form,
        "outlook": _outlook(project),
        "rounds": [(round, turnout(project, round), _aim(round)) for round in listed],
        "current": current_round(project),
    }
    return render(request, "questionnaire/rounds.html", context)


@project_page("rounds", Role.ANALYST, "POST")
def close(request: ProjectRequest) -> HttpResponse:
    closed = request.POST.get("closed") == "true"
    set_closed(request.project, current_round(request.project).number, closed, request.actor, is_confirmed(request))
    messages.success(request, "The round is closed." if closed else "The round is open again.")
    return redirect(page_url(request, "rounds"))


def _aim(round: Round) -> str:
    return aim_in_words(convert(round.aim, doc.Aim)) if round.aim else ""
