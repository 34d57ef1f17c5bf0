from django.urls import include, path

from fmeaweb.pages import questionnaire
from fmeaweb.pages.projects import imports, projects
from fmeaweb.web.working import working

urlpatterns = [
    path("", projects.home, name="home"),
    path("", include("fmeaweb.pages.accounts.urls")),
    path("", include("fmeaweb.pages.room.urls")),
    path("working/", working, name="under-way"),
    path("import/", imports.import_new, name="import"),
    path("import/<id:id>/", imports.import_new, name="import"),
    path("projects/new/", projects.new_project, name="new-project"),
    path("projects/<id:project_id>/", include("fmeaweb.pages.worksheet.urls")),
    path("projects/<id:project_id>/", include("fmeaweb.pages.projects.urls")),
    path("projects/<id:project_id>/", include("fmeaweb.pages.results.urls")),
    path("projects/<id:project_id>/preview/", questionnaire.preview, name="preview"),
    path("projects/<id:project_id>/experts/<id:id>/workbook/", questionnaire.expert_workbook, name="expert-workbook"),
    path("q/worker.js", questionnaire.offline_worker, name="offline-worker"),
    path("q/<str:token>/", questionnaire.questionnaire, name="questionnaire"),
    path("q/<str:token>/workbook/", questionnaire.own_workbook, name="own-workbook"),
]
