from django.urls import URLPattern, URLResolver, include, path

from apps.home import api_pages

api: list[URLPattern | URLResolver] = [
    path("", api_pages.browser, name="browser"),
    path("schema/", api_pages.schema, name="schema"),
    path("", include("apps.audit.api")),
    path("", include("apps.jobs.api")),
    path("", include("apps.laboratory.api")),
    path("", include("apps.customers.api")),
    path("", include("apps.crms.api")),
    path("", include("apps.budgets.api")),
    path("", include("apps.studies.api")),
    path("", include("apps.trueness.api")),
    path("", include("apps.proficiency.api")),
    path("", include("apps.decisions.api")),
    path("", include("apps.reports.api")),
    path("", include("apps.procedures.api")),
    path("", include("apps.equipment.api")),
    path("", include("apps.batches.api")),
    path("", include("apps.inventories.api")),
    path("", include("apps.rechecks.api")),
    path("", include("apps.recalls.api")),
    path("", include("apps.assurance.api")),
]

urlpatterns = [
    path("", include("apps.home.urls")),
    path("", include("apps.core.urls")),
    path("", include("apps.jobs.urls")),
    path("", include("apps.accounts.sign_in_urls")),
    path("", include("apps.accounts.urls")),
    path("audit/", include("apps.audit.urls")),
    path("laboratory/", include("apps.laboratory.urls")),
    path("customers/", include("apps.customers.urls")),
    path("reference-materials/", include("apps.crms.urls")),
    path("budgets/", include("apps.budgets.urls")),
    path("studies/", include("apps.studies.urls")),
    path("", include("apps.trueness.urls")),
    path("proficiency-tests/", include("apps.proficiency.urls")),
    path("", include("apps.decisions.urls")),
    path("", include("apps.reports.urls")),
    path("procedures/", include("apps.procedures.urls")),
    path("equipment/", include("apps.equipment.urls")),
    path("batches/", include("apps.batches.urls")),
    path("inventories/", include("apps.inventories.urls")),
    path("rechecks/", include("apps.rechecks.urls")),
    path("recalls/", include("apps.recalls.urls")),
    path("assurance/", include("apps.assurance.urls")),
    path("api/v1/", include((api, "api"))),
]

handler400 = "apps.operations.full_disk.bad_request"
handler500 = "apps.operations.full_disk.server_error"
