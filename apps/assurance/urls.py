from django.urls import path

from apps.assurance import views
from apps.assurance.registers import REGISTERS, STATEMENTS

app_name = "assurance"
urlpatterns = [
    path("", views.show_register, {"register": STATEMENTS}, name="index"),
    path("find/", views.find, name="find"),
    path("reports/<int:pk>/", views.show_checklist, name="checklist"),
    path("reports/<int:pk>/pack/", views.download_pack, name="pack"),
    path("authorisations/<int:pk>/", views.authorisation, name="authorisation"),
]
for register in REGISTERS:
    key, page = register.key, {"register": register}
    urlpatterns += [
        path(f"{key}/", views.show_register, page, name=key),
        path(f"{key}/xlsx/", views.show_register, {**page, "as_workbook": True}, f"{key}_xlsx"),
    ]
