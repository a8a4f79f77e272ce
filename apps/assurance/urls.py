from django.urls import path

from apps.home.views import dashboard

urlpatterns = [
    path("", dashboard, name="index"),
]
app_name = "assurance"
