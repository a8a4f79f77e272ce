from django.urls import URLPattern, path

from apps.rechecks import views
from apps.rechecks.models import Purpose


def common_urls(purpose: Purpose) -> list[URLPattern]:
    given = {"purpose": purpose}
    return [
        path("", views.index, given, "list"),
        path("<int:pk>/", views.detail, given, "detail"),
        path("<int:pk>/cases/<int:case_id>/", views.case, given, "case"),
        path("<int:pk>/decide/", views.decide, given, "decide"),
        path("<int:pk>/amend/", views.amend, given, "amend"),
        path("<int:pk>/progress/", views.progress, given, "progress"),
        path("<int:pk>/pause/", views.pause, given, "pause"),
        path("<int:pk>/resume/", views.resume, given, "resume"),
    ]


app_name = "rechecks"
urlpatterns = [
    path("start/", views.start, name="start"),
    path("<int:pk>/xlsx/", views.export, name="xlsx"),
    *common_urls(Purpose.UPGRADE),
]
