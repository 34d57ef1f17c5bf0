from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fmeaweb.errors import ConflictError
from fmeaweb.pages.projects.forms import MemberForm, RoleForm
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, page_url, project_page, try_form
from fmeaweb.projects.access import require_role
from fmeaweb.projects.members import add_member, change_role, remove_member
from fmeaweb.projects.models import Role


@project_page("members", methods="GET POST")
def members(request: ProjectRequest) -> HttpResponse:
    if request.method == "POST":
        require_role(request.member, Role.OWNER)
    form = MemberForm(**form_data(request))
    if try_form(form, lambda data: add_member(request.project, data["username"], data["role"], request.actor)):
        messages.success(request, "The member is added.")
        return redirect(request.path)
    context = {"form": form, "members": request.project.members.select_related("user"), "roles": Role.choices}
    return render(request, "projects/members.html", context)


@project_page("members", Role.OWNER, "POST")
def change(request: ProjectRequest, id: int) -> HttpResponse:
    member = get_object_or_404(request.project.members, pk=id)
    if "remove" in request.POST:
        remove_member(request.project, id, request.actor)
        messages.success(request, "The member is removed.")
        if id == request.member.pk:
            return redirect("home")
    elif (form := RoleForm(request.POST)).is_valid():
        if request.POST.get("shown", member.role) != member.role and form.cleaned_data["role"] != member.role:
            raise ConflictError(f"Somebody else made {member.user.username} {member.role} meanwhile. Choose again.")
        change_role(request.project, id, form.cleaned_data["role"], request.actor)
        messages.success(request, "The role is changed.")
    return redirect(page_url(request, "members"))
