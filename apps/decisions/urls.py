from django.urls import include, path

from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.decisions.views import agreements, by_link, explorer, rules, specifications
from apps.versions.views import review_urls

_specifications = [
    path("", specifications.index, name="list"),
    path("new/", specifications.create, name="create"),
    path("import/", specifications.import_table, name="import"),
    path("<int:pk>/", specifications.detail, name="detail"),
    path("<int:pk>/edit/", specifications.edit, name="edit"),
    *review_urls(SpecificationVersion),
]
_rules = [
    path("", rules.index, name="list"),
    path("new/", rules.create, name="create"),
    path("preview/", rules.preview, name="preview"),
    path("take/", rules.take, name="take"),
    path("choose/", rules.choose, name="choose"),
    path("<int:pk>/", rules.detail, name="detail"),
    path("<int:pk>/edit/", rules.edit, name="edit"),
    path("<int:pk>/pdf/", rules.pdf, name="pdf"),
    *review_urls(RuleVersion),
]
_agreements = [
    path("", agreements.index, name="list"),
    path("new/", agreements.create, name="create"),
    path("preview/", agreements.preview, name="preview"),
    path("<int:pk>/", agreements.detail, name="detail"),
    path("<int:pk>/answer/", agreements.answer, name="answer"),
    path("<int:pk>/record/", agreements.record, name="record"),
    path("<int:pk>/link/", agreements.link, name="link"),
    path("<int:pk>/end/", agreements.end, name="end"),
    path("<int:pk>/pdf/", agreements.pdf, name="pdf"),
    path("<int:pk>/evidence/", agreements.evidence, name="evidence"),
    path("link/<slug:token>/", by_link.answer, name="by_link"),
    path("link/<slug:token>/pdf/", by_link.pdf, name="pdf_by_link"),
]

urlpatterns = [
    path("specifications/", include((_specifications, "specifications"))),
    path("rules/", include((_rules, "rules"))),
    path("agreements/", include((_agreements, "agreements"))),
    path("explorer/", include(([path("", explorer.index, name="index")], "explorer"))),
]
