"""The administrator's pages."""

from django.conf import settings
from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.forms import AuthorisationForm, ContactForm, PersonForm
from apps.accounts.models import Authorisation, User
from apps.accounts.services import authorisations, people, totp
from apps.core.access import ADMINISTRATORS, Request, Role, allow
from apps.core.forms import ReasonForm
from apps.core.pages import form_page, paginate, posted, search_text


def hand_over_link(request: Request, person: User, path: str) -> User:
    """Say that the link was mailed or, without a mail server, show it once on the person's page."""
    if settings.MAIL_ENABLED:
        messages.success(request, _("A link was sent to %(email)s.") % {"email": person.email})
    else:
        request.session[f"link:{person.pk}"] = request.build_absolute_uri(path)
    return person


def _person(request: Request, pk: int) -> User:
    return get_object_or_404(User.objects.visible_to(request.user), pk=pk)


@allow(ADMINISTRATORS)
def index(request: Request) -> HttpResponse:
    found = User.objects.visible_to(request.user).select_related("contact__customer")
    if text := search_text(request):
        found = found.filter(Q(name__icontains=text) | Q(email__icontains=text))
    return render(request, "accounts/people.html", {"page": paginate(request, found)})


@allow(ADMINISTRATORS)
def detail(request: Request, pk: int) -> HttpResponse:
    context = {"person": _person(request, pk), "link": request.session.pop(f"link:{pk}", "")}
    return render(request, "accounts/person.html", context)


@allow(ADMINISTRATORS)
def invite(request: Request) -> HttpResponse:
    def act(profile: dict[str, object]) -> User:
        person = people.invite(request.user, **profile)
        return hand_over_link(request, person, people.password_path(person))

    return form_page(
        request,
        PersonForm(**posted(request), initial={"language": request.user.language}),
        act,
        title=_("Invite a person"),
        intro=_("A customer's contacts are invited from the customer's page."),
        button=_("Invite"),
        cancel=reverse("accounts:people"),
    )


@allow(ADMINISTRATORS)
def edit(request: Request, pk: int) -> HttpResponse:
    person = _person(request, pk)
    form = ContactForm if Role.CUSTOMER in person.roles else PersonForm
    return form_page(
        request,
        form(**posted(request), instance=person),
        lambda profile: people.update(request.user, person, **profile),
        title=person.name,
        button=_("Save"),
        cancel=person.get_absolute_url(),
    )


@allow(ADMINISTRATORS)
def deactivate(request: Request, pk: int) -> HttpResponse:
    person = _person(request, pk)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda data: people.deactivate(request.user, person, data["reason"]),
        title=_("Deactivate %(name)s") % {"name": person.name},
        intro=_("Their sessions and API tokens end at once. Their records stay."),
        button=_("Deactivate"),
        cancel=person.get_absolute_url(),
    )


@allow(ADMINISTRATORS)
@require_POST
def reactivate(request: Request, pk: int) -> HttpResponse:
    return redirect(people.reactivate(request.user, _person(request, pk)))


@allow(ADMINISTRATORS)
@require_POST
def password_link(request: Request, pk: int) -> HttpResponse:
    person = _person(request, pk)
    path = people.issue_password_link(request.user, person)
    return redirect(hand_over_link(request, person, path))


@allow(ADMINISTRATORS)
@require_POST
def reset_totp(request: Request, pk: int) -> HttpResponse:
    return redirect(totp.reset(request.user, _person(request, pk)))


@allow(ADMINISTRATORS)
def authorise(request: Request, pk: int) -> HttpResponse:
    person = _person(request, pk)
    return form_page(
        request,
        AuthorisationForm(**posted(request)),
        lambda data: authorisations.grant(request.user, person, **data).person,
        title=_("Authorise %(name)s") % {"name": person.name},
        intro=_("Only an authorised person can issue a statement of conformity."),
        button=_("Authorise"),
        cancel=person.get_absolute_url(),
    )


@allow(ADMINISTRATORS)
def revoke_authorisation(request: Request, pk: int) -> HttpResponse:
    authorisation = get_object_or_404(Authorisation.objects.visible_to(request.user), pk=pk)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda data: authorisations.revoke(request.user, authorisation, data["reason"]).person,
        title=_("Revoke the authorisation of %(name)s") % {"name": authorisation.person.name},
        intro=_("It ends today. Statements already issued are not affected."),
        button=_("Revoke"),
        cancel=authorisation.person.get_absolute_url(),
    )
