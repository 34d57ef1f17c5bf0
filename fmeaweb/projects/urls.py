from django.urls import include, path

from fmeaweb.projects.experts import Experts
from fmeaweb.projects.factors import Factors
from fmeaweb.projects.failure_modes import FailureModes
from fmeaweb.projects.views import experts, factors, failure_modes, history, members, projects
from fmeaweb.projects.views.editing import delete_view

project_pages = [
    path("settings/", projects.settings, name="settings"),
    path("history/", history.history, name="history"),
    path("copy/", projects.copy, name="copy-project"),
    path("archive/", projects.archive, name="archive"),
    path("delete/", projects.delete, name="delete-project"),
    path("members/", members.members, name="members"),
    path("members/<id:id>/", members.change, name="member"),
    path("factors/", factors.factors, name="factors"),
    path("factors/new/", factors.edit, name="factor"),
    path("factors/<id:id>/", factors.edit, name="factor"),
    path("factors/<id:id>/wording/", factors.wording, name="wording"),
    path("factors/<id:id>/delete/", delete_view(Factors), name="delete-factor"),
    path("failure-modes/", failure_modes.failure_modes, name="failure-modes"),
    path("failure-modes/new/", failure_modes.edit, name="failure-mode"),
    path("failure-modes/<id:id>/", failure_modes.edit, name="failure-mode"),
    path("failure-modes/<id:id>/delete/", delete_view(FailureModes), name="delete-failure-mode"),
    path("experts/", experts.experts, name="experts"),
    path("experts/mail/", experts.mail, name="mail-experts"),
    path("experts/<id:id>/", experts.edit, name="expert"),
    path("experts/<id:id>/link/", experts.link, name="expert-link"),
    path("experts/<id:id>/up/", experts.move_up, name="expert-up"),
    path("experts/<id:id>/reopen/", experts.reopen_response, name="expert-reopen"),
    path("experts/<id:id>/delete/", delete_view(Experts), name="delete-expert"),
]
urlpatterns = [
    path("", projects.home, name="home"),
    path("projects/new/", projects.new_project, name="new-project"),
    path("projects/<id:project_id>/", include(project_pages)),
]
