from django.urls import include, path

from apps.home.views import dashboard

urlpatterns = [
    path("reports/", include(([path("", dashboard, name="list")], "reports"))),
]
