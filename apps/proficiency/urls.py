from django.urls import path

from apps.proficiency import views
from apps.proficiency.models import Round
from apps.versions.views import review_urls

app_name = "rounds"
urlpatterns = [
    path("", views.index, name="list"),
    path("new/", views.create, name="create"),
    path("scores/", views.trend, name="trend"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/edit/", views.edit, name="edit"),
    path("<int:pk>/import/", views.import_results, name="import"),
    path("<int:pk>/approve/", views.approve, name="approve"),
    path("<int:pk>/action/", views.action, name="action"),
    path("<int:pk>/pdf/", views.pdf, name="pdf"),
    *review_urls(Round),
]
