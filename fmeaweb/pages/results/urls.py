from django.urls import path

from fmeaweb.pages.results import (
    agreement,
    before_after,
    compare,
    failure_mode,
    methods,
    overview,
    plan,
    report,
    runs,
    sensitivity,
    working,
)

urlpatterns = [
    path("", overview.overview, name="project"),
    path("methods/", methods.methods, name="methods"),
    path("result/", failure_mode.failure_mode, name="result-of"),
    path("sensitivity/", sensitivity.sensitivity, name="sensitivity"),
    path("what-if/", sensitivity.what_if, name="what-if"),
    path("weight-cases/", sensitivity.keep_case, name="weight-cases"),
    path("agreement/", agreement.agreement, name="agreement"),
    path("before-after/", before_after.before_after, name="before-after"),
    path("plan/", plan.plan, name="plan"),
    path("summary/", report.summary, name="summary"),
    path("report/", report.report, name="report"),
    path("compare/", compare.compare, name="compare"),
    path("working/", working.working, name="working"),
    path("options/<slug:method>/", working.options, name="options"),
    path("analyses/", runs.analyses, name="analyses"),
    path("progress/", runs.progress, name="progress"),
    path("run/", runs.run, name="run"),
    path("even-out/", runs.even_out, name="even-out"),
    path("lead/", runs.choose_lead, name="lead"),
]
