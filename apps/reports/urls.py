from django.urls import include, path

from apps.reports.models import Report
from apps.reports.views import reports, tables, verification
from apps.versions.views import review_urls

pages = [
    path("", reports.index, name="list"),
    path("new/", reports.create, name="create"),
    path("<int:pk>/", reports.detail, name="detail"),
    path("<int:pk>/edit/", reports.edit, name="edit"),
    path("<int:pk>/results/new/", tables.edit, name="new_table"),
    path("<int:pk>/results/<int:index>/", tables.edit, name="table"),
    path("<int:pk>/results/<int:index>/remove/", tables.remove, name="remove_table"),
    path("<int:pk>/results/<int:index>/import/", tables.import_rows, name="import_rows"),
    path("<int:pk>/simulate/", reports.simulate, name="simulate"),
    path("<int:pk>/preview/", reports.preview, name="preview"),
    path("<int:pk>/issue/", reports.issue, name="issue"),
    path("<int:pk>/copy/", reports.copy, name="copy"),
    path("<int:pk>/amend/", reports.amend, name="amend"),
    path("<int:pk>/withdraw/", reports.withdraw, name="withdraw"),
    path("<int:pk>/pdf/", reports.stored_file, {"which": "pdf"}, name="download"),
    path("<int:pk>/dcc/", reports.stored_file, {"which": "dcc"}, name="dcc"),
    path("<int:pk>/xlsx/", reports.results_workbook, name="xlsx"),
    *review_urls(Report),
]
public_pages = [path("<slug:token>/", verification.verify, name="verify")]

urlpatterns = [
    path("reports/", include((pages, "reports"))),
    path("verify/", include((public_pages, "verification"))),
]
