from django.urls import path

from fmeaweb.evidence import views

urlpatterns = [
    path("evidence/", views.evidence, name="evidence"),
    path("evidence/promote/", views.promote, name="promote-evidence"),
    path("evidence/clear/", views.clear, name="clear-evidence"),
]
