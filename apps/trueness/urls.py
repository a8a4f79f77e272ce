from django.urls import include, path

from apps.trueness.models import Check
from apps.trueness.views import charts, checks
from apps.versions.views import review_urls

_checks = [
    path("", checks.index, name="list"),
    path("new/", checks.create, name="create"),
    path("<int:pk>/", checks.detail, name="detail"),
    path("<int:pk>/edit/", checks.edit, name="edit"),
    path("<int:pk>/approve/", checks.approve, name="approve"),
    path("<int:pk>/action/", checks.action, name="action"),
    path("<int:pk>/scope/", checks.scope, name="scope"),
    path("<int:pk>/pdf/", checks.pdf, name="pdf"),
    path("<int:pk>/nordtest/", checks.nordtest, name="nordtest"),
    path("<int:pk>/recovery/", checks.recovery, name="recovery"),
    *review_urls(Check),
]
_charts = [
    path("", charts.index, name="list"),
    path("new/", charts.create, name="create"),
    path("<int:pk>/", charts.detail, name="detail"),
    path("<int:pk>/edit/", charts.edit, name="edit"),
    path("<int:pk>/limits/", charts.limits, name="limits"),
    path("<int:pk>/target/", charts.target, name="target"),
    path("<int:pk>/action/", charts.action, name="action"),
    path("<int:pk>/results/new/", charts.add, name="add"),
    path("<int:pk>/results/paste/", charts.paste, name="paste"),
    path("<int:pk>/results/<int:result>/exclude/", charts.exclude, name="exclude"),
]

urlpatterns = [
    path("trueness-checks/", include((_checks, "checks"))),
    path("control-charts/", include((_charts, "charts"))),
]
