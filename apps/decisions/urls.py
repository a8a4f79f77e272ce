from django.urls import include, path

from apps.home.views import dashboard

urlpatterns = [
    path(
        "agreements/",
        include(
            (
                [
                    path("", dashboard, name="list"),
                    path("new/", dashboard, name="create"),
                    path("<int:pk>/", dashboard, name="detail"),
                ],
                "agreements",
            )
        ),
    ),
    path("specifications/", include(([path("", dashboard, name="list")], "specifications"))),
    path("rules/", include(([path("", dashboard, name="list")], "rules"))),
    path("explorer/", include(([path("", dashboard, name="index")], "explorer"))),
]
