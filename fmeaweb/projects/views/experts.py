import segno
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.mail.inviting import NewMails, can_send_mail, last_mails, mail_experts
from fmeaweb.projects.experts import Experts
from fmeaweb.projects.forms import ExpertForm, NewExpertForm
from fmeaweb.projects.models import Role
from fmeaweb.projects.views.editing import edit_row
from fmeaweb.questionnaire.links import link_of
from fmeaweb.questionnaire.responses import current_round, progress_by_expert, reopen
from fmeaweb.text import counted
from fmeaweb.web import pages
from fmeaweb.web.addresses import is_loopback, site_url
from fmeaweb.web.pages import ProjectRequest, project_page


@project_page("experts", Role.ANALYST, "GET POST")
def experts(request: ProjectRequest) -> HttpResponse:
    listing, form = Experts(request.project, request.actor), NewExpertForm(**pages.form_data(request))
    if pages.try_form(form, listing.add):
        messages.success(request, "The expert is added. Send them their link.")
        return redirect(request.path)
    round = current_round(request.project)
    progress, mails = progress_by_expert(request.project, round), last_mails(request.project)
    rows = [
        {"expert": row, "link": link_of(row, request), "progress": progress[row.pk], "mail": mails.get(row.pk)}
        for row in listing.rows()
    ]
    context = {
        "can_mail": can_send_mail() and request.member.can_edit and not round.closed_at,
        "form": form,
        "rows": rows,
        "round": round,
        "submitted": sum(state.status == "submitted" for state in progress.values()),
        "loopback": is_loopback(site_url(request)),
    }
    return render(request, "projects/experts.html", context)


@project_page("experts", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int) -> HttpResponse:
    return edit_row(request, Experts, id, ExpertForm)


@project_page("experts", Role.ANALYST, "GET POST")
def link(request: ProjectRequest, id: int) -> HttpResponse:
    listing = Experts(request.project, request.actor)
    expert = listing.get(id)
    if action := request.POST.get("action"):
        if not expert.link_revoked and not pages.confirmed(request):
            return pages.ask(
                request, "Withdraw this link?", [f"The link that {expert.label} has stops working. The answers stay."]
            )
        (listing.revoke_link if action == "revoke" else listing.reissue_link)(id)
        messages.success(request, "The link is revoked." if action == "revoke" else "This is the new link.")
        return redirect(request.path)
    address = link_of(expert, request)
    code = address and segno.make(address).svg_data_uri(scale=6, light="white")
    context = {"expert": expert, "link": address, "qr": code, "loopback": is_loopback(site_url(request))}
    return render(request, "projects/expert_link.html", context)


@project_page("experts", Role.ANALYST, "POST")
def move_up(request: ProjectRequest, id: int) -> HttpResponse:
    listing = Experts(request.project, request.actor)
    listing.move(id, listing.get(id).position - 1)
    return redirect(pages.url(request, "experts"))


@project_page("experts", Role.ANALYST, "POST")
def reopen_response(request: ProjectRequest, id: int) -> HttpResponse:
    reopen(Experts(request.project, request.actor).get(id), request.actor)
    messages.success(request, "The response is open again. It counts once it is submitted anew.")
    return redirect(pages.url(request, "experts"))


@project_page("experts", Role.ANALYST, "POST")
def mail(request: ProjectRequest) -> HttpResponse:
    wanted = NewMails(request.POST.getlist("expert") or None, "reminder" in request.POST)
    mails = mail_experts(request.project, wanted, site_url(request), request.actor)
    messages.success(request, f"Sending {counted(len(mails), 'email')}. Reload this page to see how that went.")
    return redirect(pages.url(request, "experts"))
