from django.urls import path

from fmeaweb.questionnaire import views

urlpatterns = [
    path("q/worker.js", views.offline_worker, name="offline-worker"),
    path("q/<str:token>/", views.questionnaire, name="questionnaire"),
    path("projects/<id:project_id>/preview/", views.preview, name="preview"),
]
