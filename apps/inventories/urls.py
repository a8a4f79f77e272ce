from django.urls import path

from apps.inventories.models import InventoryVersion
from apps.inventories.views import editing, pages
from apps.versions.views import review_urls

app_name = "inventories"
urlpatterns = [
    path("", pages.index, name="list"),
    path("new/", editing.create, name="create"),
    path("<int:pk>/", pages.detail, name="detail"),
    *(path(f"<int:pk>/{name}/", pages.step, {"name": name}, name) for name in pages.STEPS),
    path("<int:pk>/pdf/", pages.pdf, name="pdf"),
    path("<int:pk>/xlsx/", pages.xlsx, name="xlsx"),
    path("<int:pk>/edit/", editing.edit, name="edit"),
    path("<int:pk>/details/", editing.details, name="details"),
    path("<int:pk>/import/", editing.import_rows, name="import"),
    path("<int:pk>/copy/", editing.copy, name="copy"),
    path("<int:pk>/simulate/", editing.simulate, name="simulate"),
    path("<int:pk>/cancel/", editing.cancel, name="cancel"),
    path("<int:pk>/issue/", editing.issue, name="issue"),
    *review_urls(InventoryVersion),
]
