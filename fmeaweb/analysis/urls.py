from django.urls import path

from fmeaweb.analysis.views import methods, overview, runs, working

urlpatterns = [
    path("", overview.overview, name="project"),
    path("methods/", methods.methods, name="methods"),
    path("working/", working.working, name="working"),
    path("options/<slug:method>/", working.options, name="options"),
    path("analyses/", runs.analyses, name="analyses"),
    path("progress/", runs.progress, name="progress"),
    path("run/", runs.run, name="run"),
    path("lead/", runs.choose_lead, name="lead"),
]
