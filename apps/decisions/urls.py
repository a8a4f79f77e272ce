from django.urls import include, path

from apps.home.views import dashboard

urlpatterns = [
    path("agreements/", include(([path("", dashboard, name="list")], "agreements"))),
    path("specifications/", include(([path("", dashboard, name="list")], "specifications"))),
    path("rules/", include(([path("", dashboard, name="list")], "rules"))),
    path("explorer/", include(([path("", dashboard, name="index")], "explorer"))),
]
