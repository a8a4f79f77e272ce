from django.urls import URLPattern, include, path

from apps.equipment.models import Certificate, ItemRecord, MakersSpecification
from apps.equipment.reading import tables
from apps.equipment.views import items, records
from apps.versions.views import review_urls


def _shared(model: type[ItemRecord]) -> list[URLPattern]:
    return [
        path("", records.index, {"model": model}, "list"),
        path("<int:pk>/edit/", records.edit, {"model": model}, "edit"),
        path("<int:pk>/file/", records.file, {"model": model}, "file"),
        *review_urls(model),
    ]


def _importing(model: type[ItemRecord], name: str, rows: object) -> URLPattern:
    arguments = {"model": model, "rows": rows}
    return path(f"<int:pk>/import-{name}/", records.import_rows, arguments, f"import_{name}")


_items = [
    path("", items.index, name="list"),
    path("new/", items.create, name="create"),
    path("import/", items.import_table, name="import"),
    path("<int:pk>/", items.detail, name="detail"),
    path("<int:pk>/edit/", items.edit, name="edit"),
    path("<int:pk>/log/", items.log, name="log"),
    path("<int:pk>/new-certificate/", records.new_certificate, name="new_certificate"),
    path("<int:pk>/read-dcc/", records.read_dcc, name="read_dcc"),
    path("<int:pk>/new-specification/", records.new_specification, name="new_specification"),
    path("<int:pk>/files/<int:certificate_pk>/", records.owners_file, name="owners_file"),
]
_certificates = [
    *_shared(Certificate),
    path("<int:pk>/", records.certificate, name="detail"),
    path("from-report/<int:report_pk>/", records.adopt, name="adopt"),
    path("<int:pk>/dcc/", records.file, {"model": Certificate, "which": "dcc"}, "dcc"),
    _importing(Certificate, "points", tables.of_points),
    _importing(Certificate, "members", tables.of_members),
]
_specifications = [
    *_shared(MakersSpecification),
    path("<int:pk>/", records.specification, name="detail"),
    _importing(MakersSpecification, "bands", tables.of_bands),
]

urlpatterns = [
    path("", include((_items, "equipment"))),
    path("certificates/", include((_certificates, Certificate.namespace))),
    path("specifications/", include((_specifications, MakersSpecification.namespace))),
]
