from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.errors import require_confirmation
from fmeaweb.projects.models import Role
from fmeaweb.questionnaire.forms import RoundForm
from fmeaweb.questionnaire.responses import current_round
from fmeaweb.questionnaire.rounds import open_next_round, set_closed, unsubmitted_work
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page


@project_page("rounds", methods="GET POST")
def rounds(request: ProjectRequest) -> HttpResponse:
    project, form = request.project, RoundForm(**pages.form_data(request))

    def open_next(_: object) -> object:
        wanted = form.as_round()
        require_confirmation(unsubmitted_work(project), pages.confirmed(request))
        return open_next_round(project, wanted, request.actor)

    if round := pages.try_form(form, open_next):
        asked = round.failure_modes.count()
        messages.success(
            request,
            f"Round {round.number} is open, on {asked:,} of the failure modes. The experts' links stay the same.",
        )
        return redirect(pages.url(request, "experts"))
    listed = list(
        project.rounds.annotate(submitted=Count("responses", filter=Q(responses__draft=False))).order_by("number")
    )
    context = {"form": form, "rounds": listed, "current": listed[-1], "experts": project.experts.count()}
    return render(request, "questionnaire/rounds.html", context)


@project_page("rounds", Role.ANALYST, "POST")
def close(request: ProjectRequest) -> HttpResponse:
    closed = request.POST.get("closed") == "true"
    if closed:
        require_confirmation(unsubmitted_work(request.project), pages.confirmed(request))
    set_closed(request.project, current_round(request.project).number, closed, request.actor)
    messages.success(request, "The round is closed." if closed else "The round is open again.")
    return redirect(pages.url(request, "rounds"))
