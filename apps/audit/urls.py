from django.urls import path

from apps.audit import views

app_name = "audit"
urlpatterns = [
    path("", views.trail, name="trail"),
    path("check/", views.check, name="check"),
    path("<int:pk>/", views.event, name="event"),
]
