from django.urls import path

from apps.recalls import views
from apps.rechecks.models import Purpose
from apps.rechecks.urls import common_urls

app_name = "recalls"
urlpatterns = [
    path("new/", views.create, name="create"),
    path("<int:pk>/xlsx/", views.export, name="xlsx"),
    path("<int:pk>/void/", views.void, name="void"),
    path("<int:pk>/correct/<int:report_id>/", views.correct, name="correct"),
    *common_urls(Purpose.RECALL),
]
