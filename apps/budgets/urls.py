from django.urls import path

from apps.budgets.exports import FORMATS
from apps.budgets.models import BudgetVersion
from apps.budgets.views import editor, monte_carlo, pages, what_if
from apps.versions.views import review_urls

app_name = "budgets"
urlpatterns = [
    path("", pages.index, name="list"),
    path("new/", editor.create, name="create"),
    path("import/", editor.upload, name="import"),
    path("preview/", editor.preview, name="preview"),
    path("<int:pk>/", pages.detail, name="detail"),
    path("<int:pk>/working/", pages.working, name="working"),
    path("<int:pk>/what-if/", what_if.what_if, name="what_if"),
    path("<int:pk>/monte-carlo/", monte_carlo.monte_carlo, name="monte_carlo"),
    path("<int:pk>/monte-carlo/run/", monte_carlo.run, name="run"),
    path("<int:pk>/monte-carlo/cancel/", monte_carlo.cancel_run, name="cancel_run"),
    path("<int:pk>/both-methods/", monte_carlo.comparisons, name="comparisons"),
    path("<int:pk>/both-methods/run/", monte_carlo.compare, name="compare"),
    path("<int:pk>/both-methods/cancel/", monte_carlo.cancel_comparison, name="cancel_comparison"),
    path("<int:pk>/edit/", editor.edit, name="edit"),
    path("<int:pk>/readings/", editor.import_readings, name="import_readings"),
    path("<int:pk>/copy/", editor.copy, name="copy"),
    *(path(f"<int:pk>/{name}/", pages.export, {"extension": name}, name) for name in FORMATS),
    *review_urls(BudgetVersion),
]
