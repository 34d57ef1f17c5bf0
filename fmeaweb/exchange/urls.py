from django.urls import path

from fmeaweb.exchange import views

urlpatterns = [
    path("import/", views.import_new, name="import"),
    path("import/<id:id>/", views.import_new, name="import"),
    path("projects/<id:project_id>/import/", views.import_more, name="import-into"),
    path("projects/<id:project_id>/import/<id:id>/", views.import_more, name="import-into"),
    path("projects/<id:project_id>/export/", views.exports, name="export"),
    path("projects/<id:project_id>/export/<slug:kind>/", views.export_file, name="export-file"),
]
