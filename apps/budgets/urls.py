from django.urls import path

from apps.home.views import dashboard

urlpatterns = [
    path("", dashboard, name="list"),
    path("new/", dashboard, name="create"),
    path("<int:pk>/", dashboard, name="detail"),
]
app_name = "budgets"
