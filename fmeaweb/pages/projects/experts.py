from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.mail.queueing import NewMails, can_send_mail, last_mails, mail_experts
from fmeaweb.pages.projects.forms import ExpertForm, NewExpertForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import (
    ProjectRequest,
    ask,
    came_from,
    form_data,
    is_confirmed,
    page_url,
    project_page,
    try_form,
)
from fmeaweb.projects.expert_links import all_links, link_of
from fmeaweb.projects.experts import EXPERT_ROWS, add_expert, reissue_link, revoke_link, unmarked_team
from fmeaweb.projects.models import Role
from fmeaweb.projects.rows import move_row
from fmeaweb.questionnaire.responses import reopen
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.shares import progress_by_expert, turnout
from fmeaweb.text import counted
from fmeaweb.web.addresses import is_loopback, site_url
from fmeaweb.web.downloads import links_file
from fmeaweb.workflows.lists import EXPERT_LIST
from fmeaweb.workflows.team_ratings import make_the_team


@project_page("experts", Role.ANALYST, "GET POST")
def experts(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = NewExpertForm(**form_data(request))
    if try_form(form, lambda data: add_expert(project, data, request.actor)):
        messages.success(request, "The expert is added. Send them their link.")
        return redirect(request.path)
    round = current_round(project)
    progress = progress_by_expert(project, round)
    mails = last_mails(project)
    site = site_url(request)
    rows = [
        {"expert": row, "link": link_of(row, site), "progress": progress[row.pk], "mail": mails.get(row.pk)}
        for row in project.experts.filter(team=False)
    ]
    context = {
        "seated": set(project.experts.exclude(seat=None).values_list("pk", flat=True)),
        "can_mail": can_send_mail() and request.member.can_edit and not round.closed_at,
        "form": form,
        "rows": rows,
        "round": round,
        "turnout": turnout(project, round),
        "team": project.experts.filter(team=True).first(),
        "unmarked_team": unmarked_team(project),
        "loopback": is_loopback(site),
    }
    return render(request, "projects/experts.html", context)


@project_page("experts", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int) -> HttpResponse:
    return edit_row(request, EXPERT_LIST, id, partial(ExpertForm, request.project))


@project_page("experts", Role.ANALYST, "POST")
def mark_as_team(request: ProjectRequest, id: int) -> HttpResponse:
    expert = make_the_team(request.project, id, request.actor)
    messages.success(request, f"{expert.label} is the team now. Its ratings give way wherever experts answer.")
    return redirect(came_from(request))


@project_page("experts", Role.ANALYST, "GET POST")
def link(request: ProjectRequest, id: int) -> HttpResponse:
    expert = EXPERT_ROWS.get(request.project, id)
    if action := request.POST.get("action"):
        if not expert.link_revoked and not is_confirmed(request):
            return ask(
                request, "Withdraw this link?", [f"The link that {expert.label} has stops working. The answers stay."]
            )
        withdraw = revoke_link if action == "revoke" else reissue_link
        withdraw(request.project, id, request.actor)
        messages.success(request, "The link is revoked." if action == "revoke" else "This is the new link.")
        return redirect(request.path)
    address = link_of(expert, site_url(request))
    context = {"expert": expert, "link": address, "loopback": is_loopback(site_url(request))}
    return render(request, "projects/expert_link.html", context)


@project_page("experts", Role.ANALYST, "POST")
def move_up(request: ProjectRequest, id: int) -> HttpResponse:
    position = EXPERT_ROWS.get(request.project, id).position
    if above := request.project.experts.filter(team=False, position__lt=position).last():
        move_row(request.project, EXPERT_ROWS, id, above.position, request.actor)
    return redirect(page_url(request, "experts"))


@project_page("experts", Role.ANALYST, "POST")
def reopen_response(request: ProjectRequest, id: int) -> HttpResponse:
    reopen(EXPERT_ROWS.get(request.project, id), request.actor)
    messages.success(request, "The response is open again. What was submitted counts until the changes are.")
    return redirect(page_url(request, "experts"))


@project_page("experts", Role.ANALYST, "POST")
def mail(request: ProjectRequest) -> HttpResponse:
    wanted = NewMails(request.POST.getlist("expert") or None, "reminder" in request.POST)
    mails = mail_experts(request.project, wanted, site_url(request), request.actor)
    messages.success(request, f"Sending {counted(len(mails), 'email')}. Reload this page to see how that went.")
    return redirect(page_url(request, "experts"))


@project_page("experts", Role.ANALYST)
def cards(request: ProjectRequest) -> HttpResponse:
    """Each in its expert's language."""
    site = site_url(request)
    if "csv" in request.GET:
        return links_file(request.project, site)
    context = {"cards": all_links(request.project, site), "loopback": is_loopback(site)}
    return render(request, "projects/cards.html", context)
