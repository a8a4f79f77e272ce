from django.urls import path

from apps.home import first_start, units, views

app_name = "home"
urlpatterns = [
    path("", views.dashboard, name="dashboard"),
    path("setup/", first_start.setup, name="setup"),
    path("units/", units.readings, name="units"),
]
