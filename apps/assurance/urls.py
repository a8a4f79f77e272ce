from django.urls import path

from apps.assurance import views
from apps.assurance.registers import REGISTERS, STATEMENTS
from apps.assurance.validation import views as validation

app_name = "assurance"
urlpatterns = [
    path("", views.show_register, {"register": STATEMENTS}, name="index"),
    path("find/", views.find, name="find"),
    path("reports/<int:pk>/", views.show_checklist, name="checklist"),
    path("reports/<int:pk>/pack/", views.download_pack, name="pack"),
    path("authorisations/<int:pk>/", views.authorisation, name="authorisation"),
    path("validation/", validation.overview, name="validations"),
    path("validation/run/", validation.start, name="validate"),
    path("validation/<int:pk>/", validation.detail, name="validation"),
    path("validation/<int:pk>/sign-off/", validation.sign_off, name="sign_off"),
    path("validation/<int:pk>/pdf/", validation.download, name="validation_pdf"),
    path("validation/<int:pk>/request-pdfs/", validation.request_pdfs, name="request_pdfs"),
    path("validation/cases/new/", validation.add_case, name="add_case"),
    path("validation/cases/<int:pk>/", validation.case, name="case"),
    path("validation/cases/<int:pk>/document/", validation.case_document, name="case_document"),
    path("validation/cases/<int:pk>/retire/", validation.retire_case, name="retire_case"),
]
for register in REGISTERS:
    key, page = register.key, {"register": register}
    urlpatterns += [
        path(f"{key}/", views.show_register, page, name=key),
        path(f"{key}/xlsx/", views.show_register, {**page, "as_workbook": True}, f"{key}_xlsx"),
    ]
