from django.urls import path

from fmeaweb.pages.room import facilitator, phone, suggestions

urlpatterns = [
    path("projects/<id:project_id>/room/", facilitator.room, name="room"),
    path("projects/<id:project_id>/room/projector/", facilitator.projector, name="projector"),
    path("projects/<id:project_id>/suggestions/", suggestions.suggestions, name="suggestions"),
    path("projects/<id:project_id>/suggestions/<id:id>/", suggestions.decide, name="suggestion"),
    path("r/<str:token>/", phone.door, name="door"),
    path("q/<str:token>/room/", phone.seat, name="seat"),
]
