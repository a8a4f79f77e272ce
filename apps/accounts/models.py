import hashlib
from collections.abc import Collection
from datetime import date
from typing import ClassVar, Self

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import Frozen
from apps.core.roles import ADMINISTRATORS, READERS, Role


class UserManager(BaseUserManager["User"]):
    def visible_to(self, user: "User") -> models.QuerySet["User"]:
        return self.all() if user.has_role(ADMINISTRATORS) else self.filter(pk=user.pk)

    def holding(self, roles: Collection[Role]) -> list["User"]:
        return [user for user in self.filter(contact=None) if user.has_role(roles)]


class User(AbstractBaseUser):
    """A person. Staff may hold several roles; an assessor or a customer holds only that one."""

    email = models.EmailField(_("E-mail"), unique=True)
    name = models.CharField(_("Name"), max_length=200)
    position = models.CharField(_("Position"), max_length=200, blank=True)
    roles = models.JSONField(_("Roles"), default=list)
    language = models.CharField(
        _("Language"), max_length=2, choices=settings.LANGUAGES, default="en"
    )
    is_active = models.BooleanField(default=True)
    access_until = models.DateField(_("Access until"), null=True, blank=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"

    class Meta:
        ordering = ["-is_active", "name"]
        verbose_name = _("Person")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:person", args=[self.pk])

    @property
    def has_access(self) -> bool:
        return self.is_active and (self.access_until or date.max) >= timezone.localdate()

    @property
    def has_totp(self) -> bool:
        return self.authenticator_set.exists()  # type: ignore[attr-defined]

    @property
    def role_names(self) -> str:
        return ", ".join(str(Role(role).label) for role in self.roles)

    def has_role(self, roles: Collection[Role]) -> bool:
        return self.has_access and any(role in roles for role in self.roles)

    def authorisation_on(self, day: date) -> "Authorisation | None":
        return self.authorisations.in_force_on(day).first()


class AuthorisationQuerySet(models.QuerySet["Authorisation"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.none()

    def in_force_on(self, day: date) -> Self:
        return (
            self.filter(valid_from__lte=day)
            .exclude(valid_until__lt=day)
            .exclude(revocation__day__lte=day)
        )


class Authorisation(Frozen):
    """A person's dated authority to state conformity (ISO/IEC 17025 6.2.6)."""

    person = models.ForeignKey(User, models.PROTECT, related_name="authorisations")
    valid_from = models.DateField(_("From"))
    valid_until = models.DateField(_("Until"), null=True, blank=True)
    basis = models.TextField(
        _("Basis"), help_text=_("The training, experience or assessment that it rests on.")
    )
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=timezone.now)

    objects = AuthorisationQuerySet.as_manager()

    class Meta:
        ordering = ["-valid_from", "-id"]
        verbose_name = _("Authorisation")

    def __str__(self) -> str:
        return f"{self.person}, {self.valid_from} – {self.valid_until or ''}".strip()


class Revocation(Frozen):
    """Ends an authorisation from `day` on."""

    authorisation = models.OneToOneField(Authorisation, models.PROTECT, related_name="revocation")
    day = models.DateField(default=timezone.localdate)
    reason = models.TextField()
    revoked_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.authorisation)


class TokenQuerySet(models.QuerySet["Token"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(owner=user)

    def usable(self) -> Self:
        return self.filter(revoked_at=None, expires_at__gt=timezone.now())


class Token(models.Model):
    """Lets a program use the API as its owner. Only the secret's hash is kept."""

    owner = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("Name"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["-created_at"]
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()
