from django.urls import path

from apps.laboratory import views

app_name = "laboratory"
urlpatterns = [
    path("", views.profile, name="profile"),
    path("edit/", views.edit, name="edit"),
    path("accreditation-symbol/", views.accreditation_symbol, name="symbol"),
    path("logo/", views.logo, name="logo"),
    path("scope/new/", views.scope_item, name="new_scope_item"),
    path("scope/<int:pk>/", views.scope_item, name="scope_item"),
]
