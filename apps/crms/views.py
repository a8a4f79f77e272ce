from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.imports import import_page
from apps.core.pages import form_page, posted
from apps.crms import imports, services
from apps.crms.forms import CertificateForm, PropertiesForm, PropertyForm
from apps.crms.models import CertificateVersion
from apps.crms.properties import checked
from apps.versions.pages import draft_page, list_page, posted_revision, visible

_SEARCHED = ("product_code", "producer", "lot", "matrix", "properties")


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, CertificateVersion, "crms/list.html", _SEARCHED)


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, CertificateVersion, pk)
    context = {
        "record": record,
        "is_incomplete": not record.properties,
        "checks": record.checks.visible_to(request.user).for_list()[:20],
    }
    return render(request, "crms/detail.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        CertificateForm(**posted(request)),
        lambda content: services.create(request.user, **content),
        title=_("New CRM certificate"),
        intro=_("First the material. Its values follow on the next page."),
        button=_("Save"),
        cancel=reverse("crms:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, CertificateVersion, pk)
    initial = {name: getattr(record, name) for name in record.particulars}
    form = CertificateForm(**posted(request), initial=initial)
    return draft_page(request, record, form, save=services.save, title=record, button=_("Save"))


@allow(DRAFTERS)
def edit_properties(request: Request, pk: int) -> HttpResponse:
    record = visible(request, CertificateVersion, pk)
    form = PropertiesForm.showing(record.items, **posted(request))
    return draft_page(
        request,
        record,
        form,
        lambda _data: form.content(),
        title=_("Properties"),
        intro=record,
        button=_("Save"),
    )


@allow(DRAFTERS)
def edit_property(request: Request, pk: int) -> HttpResponse:
    """Of the property that the address names, or of a new one."""
    record = visible(request, CertificateVersion, pk)
    names, name = [item["name"] for item in record.properties], request.GET.get("name")
    at = names.index(name) if name in names else len(names)
    initial = PropertyForm.initial_for(record.items[at]) if name in names else {}
    form = PropertyForm(**posted(request), initial=initial)

    def content(_data: dict[str, Any]) -> dict[str, Any]:
        before, after = record.properties[:at], record.properties[at + 1 :]
        return {"properties": checked([*before, form.item.stored(), *after])}

    title = initial.get("name") or _("Add a property")
    template = "crms/property_form.html"
    return draft_page(request, record, form, content, template, title=title, button=_("Save"))


@allow(DRAFTERS)
def preview(request: Request) -> HttpResponse:
    """The standard uncertainty of the property that is being typed."""
    form = PropertyForm(request.GET.dict() | {"name": "-"})
    return render(request, "crms/_preview.html", {"item": form.is_valid() and form.item})


@allow(DRAFTERS)
@require_POST
def remove_property(request: Request, pk: int) -> HttpResponse:
    record = visible(request, CertificateVersion, pk)
    kept = [item for item in record.properties if item["name"] != request.POST.get("name")]
    return redirect(services.save(request.user, record, posted_revision(request), properties=kept))


@allow(DRAFTERS)
def paste(request: Request, pk: int) -> HttpResponse:
    record = visible(request, CertificateVersion, pk)
    return import_page(request, imports.of_properties(request.user, record))


@allow(READERS)
def file(request: Request, pk: int) -> HttpResponse:
    return visible(request, CertificateVersion, pk).download()
