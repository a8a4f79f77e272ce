from django.urls import path

from apps.procedures.models import ProcedureVersion
from apps.procedures.views import exchange, pages, tables
from apps.versions.views import review_urls

app_name = "procedures"
urlpatterns = [
    path("", pages.index, name="list"),
    path("new/", pages.create, name="create"),
    path("import/", exchange.import_file, name="import"),
    path("from-report/<int:pk>/", exchange.of_report, name="from_report"),
    path("<int:pk>/", pages.detail, name="detail"),
    path("<int:pk>/edit/", pages.edit, name="edit"),
    path("<int:pk>/equipment-and-controls/", pages.aids, name="aids"),
    path("<int:pk>/copy/", pages.copy, name="copy"),
    path("<int:pk>/preview/", pages.preview, name="preview"),
    path("<int:pk>/export/", exchange.export, name="export"),
    path("<int:pk>/tables/", tables.add, name="add_table"),
    path("<int:pk>/tables/paste/", tables.paste, name="paste"),
    path("<int:pk>/tables/new/", tables.create, name="new_table"),
    path("<int:pk>/tables/<int:index>/", tables.edit, name="table"),
    path("<int:pk>/tables/<int:index>/remove/", tables.remove, name="remove_table"),
    path("<int:pk>/tables/<int:index>/move-up/", tables.move_up, name="move_table"),
    path("<int:pk>/submit/", pages.submit, name="submit"),
    *(route for route in review_urls(ProcedureVersion) if route.name != "submit"),
]
