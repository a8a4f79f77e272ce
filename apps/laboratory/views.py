from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import ADMINISTRATORS, READERS, Request, allow
from apps.core.pages import form_page, posted
from apps.laboratory import services
from apps.laboratory.forms import LaboratoryForm, LogoForm
from apps.laboratory.models import Laboratory


@allow(READERS)
def profile(request: Request) -> HttpResponse:
    return render(request, "laboratory/profile.html")


@allow(ADMINISTRATORS)
def edit(request: Request) -> HttpResponse:
    return form_page(
        request,
        LaboratoryForm(**posted(request), instance=Laboratory.get()),
        lambda data: services.update(request.user, **data),
        title=_("Laboratory"),
        intro=_("Reports that have been issued keep what they say."),
        button=_("Save"),
        cancel=reverse("laboratory:profile"),
    )


@allow(ADMINISTRATORS)
def logo(request: Request) -> HttpResponse:
    return form_page(
        request,
        LogoForm(**posted(request)),
        lambda data: services.set_logo(request.user, data["logo"]),
        title=_("Logo"),
        button=_("Save"),
        cancel=reverse("laboratory:profile"),
    )
