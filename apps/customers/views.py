from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.forms import ContactForm
from apps.accounts.models import User
from apps.accounts.services.people import password_path
from apps.accounts.views.people import hand_over_link
from apps.core.access import ADMINISTRATORS, READERS, STAFF, Request, allow
from apps.core.imports import Import, Record, column, each_row, import_page
from apps.core.pages import form_page, paginate, posted, search_text
from apps.customers import services
from apps.customers.forms import CustomerForm, checked
from apps.customers.models import Customer
from labunc.notices import N_


def _customer(request: Request, pk: int) -> Customer:
    return get_object_or_404(Customer.objects.visible_to(request.user), pk=pk)


@allow(READERS)
def index(request: Request) -> HttpResponse:
    found = Customer.objects.visible_to(request.user).filter(name__icontains=search_text(request))
    page = paginate(request, found.annotate(contact_count=Count("contacts")).order_by("name"))
    return render(request, "customers/list.html", {"page": page})


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    customer = _customer(request, pk)
    context = {"customer": customer, "contacts": customer.contacts.select_related("person")}
    return render(request, "customers/detail.html", context)


@allow(STAFF)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        CustomerForm(**posted(request)),
        lambda details: services.create(request.user, **details),
        title=_("New customer"),
        button=_("Save"),
        cancel=reverse("customers:list"),
    )


@allow(STAFF)
def import_table(request: Request) -> HttpResponse:
    def save(records: list[Record]) -> str:
        each_row(records, lambda record: services.create(request.user, **checked(record.values)))
        return "customers:list"

    fields = [
        column(
            "name",
            N_("Name"),
            required=True,
            names=["customer", "company", "고객", "고객명", "상호"],
        ),
        column("address", N_("Address"), required=True),
        column("contact", N_("Telephone and e-mail"), names=["phone", "e-mail", "연락처", "전화"]),
    ]
    wanted = Import(_("Import customers"), fields, save, reverse("customers:list"))
    return import_page(request, wanted)


@allow(STAFF)
def edit(request: Request, pk: int) -> HttpResponse:
    customer = _customer(request, pk)
    return form_page(
        request,
        CustomerForm(**posted(request), instance=customer),
        lambda details: services.update(request.user, customer, **details),
        title=customer.name,
        button=_("Save"),
        cancel=customer.get_absolute_url(),
    )


@allow(ADMINISTRATORS)
def invite_contact(request: Request, pk: int) -> HttpResponse:
    customer = _customer(request, pk)

    def act(profile: dict[str, object]) -> User:
        person = services.invite_contact(request.user, customer, **profile)
        return hand_over_link(request, person, password_path(person))

    return form_page(
        request,
        ContactForm(**posted(request), initial={"language": request.user.language}),
        act,
        title=_("Invite a contact of %(name)s") % {"name": customer.name},
        intro=_("They can agree to decision rules and download this customer's reports."),
        button=_("Invite"),
        cancel=customer.get_absolute_url(),
    )
