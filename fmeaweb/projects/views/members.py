from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fmeaweb.projects.access import require_role
from fmeaweb.projects.forms import MemberForm, RoleForm
from fmeaweb.projects.members import add_member, change_role, remove_member
from fmeaweb.projects.models import Role
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page


@project_page("members", methods="GET POST")
def members(request: ProjectRequest) -> HttpResponse:
    if request.method == "POST":
        require_role(request.member, Role.OWNER)
    form = MemberForm(**pages.form_data(request))
    if pages.try_form(form, lambda data: add_member(request.project, data["username"], data["role"], request.actor)):
        messages.success(request, "The member is added.")
        return redirect(request.path)
    context = {"form": form, "members": request.project.members.select_related("user"), "roles": Role.choices}
    return render(request, "projects/members.html", context)


@project_page("members", Role.OWNER, "POST")
def change(request: ProjectRequest, id: int) -> HttpResponse:
    get_object_or_404(request.project.members, pk=id)
    if "remove" in request.POST:
        remove_member(request.project, id, request.actor)
        messages.success(request, "The member is removed.")
        if id == request.member.pk:
            return redirect("home")
    elif (form := RoleForm(request.POST)).is_valid():
        change_role(request.project, id, form.cleaned_data["role"], request.actor)
        messages.success(request, "The role is changed.")
    return redirect(pages.url(request, "members"))
