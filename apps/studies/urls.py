from django.urls import path

from apps.studies import views
from apps.studies.models import StudyVersion
from apps.versions.views import review_urls

app_name = "studies"
urlpatterns = [
    path("", views.index, name="list"),
    path("new/", views.create, name="create"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/edit/", views.edit, name="edit"),
    path("<int:pk>/import/", views.import_rows, name="import"),
    path("<int:pk>/read/", views.read, name="read"),
    path("<int:pk>/pdf/", views.pdf, name="pdf"),
    path("<int:pk>/xlsx/", views.xlsx, name="xlsx"),
    *review_urls(StudyVersion),
]
