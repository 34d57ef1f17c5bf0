from django.urls import URLPattern, URLResolver, include, path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation

from fmeaweb.api import (
    accounts,
    analyses,
    evidence,
    experts,
    files,
    history,
    insights,
    items,
    mails,
    members,
    projects,
    questionnaires,
    ratings,
    rounds,
    tokens,
)
from fmeaweb.api.lists import list_routes
from fmeaweb.workflows.lists import ACTION_LIST, FACTOR_LIST, FAILURE_MODE_LIST, RERATING_LIST

analysis_routes = [
    path("", analyses.OneAnalysis.as_view()),
    path("steps/<slug:method>/", analyses.MethodSteps.as_view()),
    path("insights/", insights.Insights.as_view()),
    path("sensitivity/<slug:method>/", insights.MethodSensitivity.as_view()),
    path("failure-mode/", insights.OneFailureMode.as_view()),
    path("what-if/", insights.WhatIf.as_view()),
]
project_routes: list[URLPattern | URLResolver] = [
    path("", projects.OneProject.as_view()),
    path("export/", files.Export.as_view()),
    path("export/<slug:kind>/", files.ExportFile.as_view()),
    path("imports/", files.ImportInto.as_view()),
    path("experts/<id:id>/workbook/", files.ExpertWorkbook.as_view()),
    *list_routes(FACTOR_LIST),
    *list_routes(FAILURE_MODE_LIST),
    *experts.routes,
    *list_routes(ACTION_LIST, {"overdue": bool}, lambda _: lambda action: {"overdue": action.overdue}),
    *list_routes(RERATING_LIST),
    path("items/", items.Items.as_view()),
    path("ratings/", ratings.Ratings.as_view()),
    path("failure-log/", evidence.FailureLog.as_view()),
    path("pareto/", evidence.Pareto.as_view()),
    path("history/", history.History.as_view()),
    path("history/export/", history.HistoryFile.as_view()),
    path("copy/", projects.Copy.as_view()),
    path("mails/", mails.Mails.as_view()),
    path("rounds/", rounds.Rounds.as_view()),
    path("rounds/<id:number>/", rounds.OneRound.as_view()),
    path("preview/", rounds.Preview.as_view()),
    path("members/", members.Members.as_view()),
    path("members/<id:id>/", members.OneMember.as_view()),
    path("analyses/", analyses.Analyses.as_view()),
    path("analyses/<id:id>/", include(analysis_routes)),
]
urlpatterns = [
    path("projects/", projects.Projects.as_view()),
    path("projects/<id:project_id>/", include(project_routes)),
    path("questionnaires/<str:token>/", questionnaires.Answers.as_view(), name="api-questionnaire"),
    path("questionnaires/<str:token>/submit/", questionnaires.Submit.as_view()),
    path("questionnaires/<str:token>/reopen/", questionnaires.ReopenOwn.as_view()),
    path("questionnaires/<str:token>/items/", questionnaires.OwnItems.as_view()),
    path("questionnaires/<str:token>/workbook/", files.OwnWorkbook.as_view()),
    path("imports/", files.Import.as_view()),
    path("methods/", analyses.Methods.as_view()),
    path("account/", accounts.Account.as_view()),
    path("invitations/", accounts.Invitations.as_view()),
    path("invitations/<id:id>/", accounts.OneInvitation.as_view()),
    path("tokens/", tokens.Tokens.as_view()),
    path("tokens/<id:id>/", tokens.OneToken.as_view()),
    path("schema/", SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation), name="api-schema"),
    path("docs/", TemplateView.as_view(template_name="api_docs.html"), name="api-docs"),
]
