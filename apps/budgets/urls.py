from django.urls import path

from apps.budgets.exports import FORMATS
from apps.budgets.models import BudgetVersion
from apps.budgets.views import editor, pages, what_if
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
    path("<int:pk>/edit/", editor.edit, name="edit"),
    path("<int:pk>/copy/", editor.copy, name="copy"),
    *(path(f"<int:pk>/{name}/", pages.export, {"extension": name}, name) for name in FORMATS),
    *review_urls(BudgetVersion),
]
