from django.urls import path

from fmeaweb.actions import views
from fmeaweb.actions.rules import Actions, Reratings
from fmeaweb.projects.views.editing import delete_view

urlpatterns = [
    path("actions/", views.actions, name="actions"),
    path("actions/new/", views.edit, name="action"),
    path("actions/<id:id>/", views.edit, name="action"),
    path("actions/<id:id>/delete/", delete_view(Actions), name="delete-action"),
    path("rate-again/", views.rate_again, name="rate-again"),
    path("reratings/<id:id>/delete/", delete_view(Reratings, "before-after"), name="delete-rerating"),
]
