from django.urls import path

from apps.core.grid import views

app_name = "grid"
urlpatterns = [path("paste/", views.paste, name="paste")]
