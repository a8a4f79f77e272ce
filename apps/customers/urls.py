from django.urls import path

from apps.customers import views

app_name = "customers"
urlpatterns = [
    path("", views.index, name="list"),
    path("new/", views.create, name="create"),
    path("import/", views.import_table, name="import"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/edit/", views.edit, name="edit"),
    path("<int:pk>/invite/", views.invite_contact, name="invite"),
]
