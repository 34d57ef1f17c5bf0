from django.urls import path

from fmeaweb.pages.worksheet import forms, grid, setup

urlpatterns = [
    path("worksheet/", grid.worksheet, name="worksheet"),
    path("worksheet/rows/", grid.rows, name="worksheet-rows"),
    path("worksheet/answers/", grid.answers, name="worksheet-answers"),
    path("worksheet/row/", grid.row, name="worksheet-row"),
    path("header/", setup.header, name="header"),
    path("columns/", setup.columns, name="columns"),
    path("limits/", setup.limits, name="limits"),
    path("form/", forms.printed, name="form"),
    path("export/form/", forms.workbook, name="export-form"),
    path("revisions/", forms.revisions, name="revisions"),
    path("revisions/<id:number>/", forms.compare, name="compare-revision"),
]
