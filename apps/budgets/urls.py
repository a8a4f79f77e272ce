from django.urls import path

from apps.home.views import dashboard

urlpatterns = [
    path("", dashboard, name="list"),
]
app_name = "budgets"
