from django.urls import path

from apps.jobs import views

app_name = "jobs"
urlpatterns = [
    path("healthz", views.health, name="health"),
    path("jobs/<uuid:pk>/", views.progress, name="progress"),
]
