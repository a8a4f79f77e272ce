from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import ADMINISTRATORS, MANAGERS, READERS, Request, allow
from apps.core.pages import form_page, posted
from apps.laboratory import services
from apps.laboratory.forms import LaboratoryForm, LogoForm, ScopeForm
from apps.laboratory.models import Laboratory, ScopeItem


@allow(READERS)
def profile(request: Request) -> HttpResponse:
    scope = ScopeItem.objects.visible_to(request.user)
    return render(request, "laboratory/profile.html", {"scope": scope})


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
        lambda data: services.set_image(request.user, "logo", data["logo"]),
        title=_("Logo"),
        button=_("Save"),
        cancel=reverse("laboratory:profile"),
    )


@allow(ADMINISTRATORS)
def accreditation_symbol(request: Request) -> HttpResponse:
    return form_page(
        request,
        LogoForm(**posted(request)),
        lambda data: services.set_image(request.user, "accreditation_symbol", data["logo"]),
        title=_("Accreditation symbol"),
        intro=_("It is printed only on reports that have a result within the accredited scope."),
        button=_("Save"),
        cancel=reverse("laboratory:profile"),
    )


@allow(MANAGERS)
def scope_item(request: Request, pk: int | None = None) -> HttpResponse:
    scope = ScopeItem.objects.visible_to(request.user)
    item = None if pk is None else get_object_or_404(scope, pk=pk)
    return form_page(
        request,
        ScopeForm(**posted(request), instance=item),
        lambda fields: services.save_scope_item(request.user, item, **fields),
        title=_("Accredited scope"),
        button=_("Save"),
        cancel=reverse("laboratory:profile"),
    )
