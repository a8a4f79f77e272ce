from django.urls import path

from apps.crms import views
from apps.crms.models import CertificateVersion
from apps.versions.views import review_urls

app_name = "crms"
urlpatterns = [
    path("", views.index, name="list"),
    path("new/", views.create, name="create"),
    path("preview/", views.preview, name="preview"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/edit/", views.edit, name="edit"),
    path("<int:pk>/file/", views.file, name="file"),
    path("<int:pk>/properties/paste/", views.paste, name="paste"),
    path("<int:pk>/properties/", views.edit_property, name="property"),
    path("<int:pk>/properties/table/", views.edit_properties, name="properties"),
    path("<int:pk>/properties/remove/", views.remove_property, name="remove_property"),
    *review_urls(CertificateVersion),
]
