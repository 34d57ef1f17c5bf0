from django.urls import path

from fmeaweb.questionnaire import round_views, views

urlpatterns = [
    path("q/worker.js", views.offline_worker, name="offline-worker"),
    path("q/<str:token>/", views.questionnaire, name="questionnaire"),
    path("q/<str:token>/workbook/", views.own_workbook, name="own-workbook"),
    path("projects/<id:project_id>/experts/<id:id>/workbook/", views.expert_workbook, name="expert-workbook"),
    path("projects/<id:project_id>/preview/", views.preview, name="preview"),
    path("projects/<id:project_id>/rounds/", round_views.rounds, name="rounds"),
    path("projects/<id:project_id>/rounds/close/", round_views.close, name="close-round"),
]
