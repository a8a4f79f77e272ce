from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS


class CustomerQuerySet(models.QuerySet["Customer"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.filter(contacts__person=user)


class Customer(models.Model):
    name = models.CharField(_("Name"), max_length=200, unique=True)
    address = models.TextField(_("Address"), max_length=500)
    contact = models.CharField(_("Telephone and e-mail"), max_length=200, blank=True)

    objects = CustomerQuerySet.as_manager()

    class Meta:
        ordering = ["name"]
        verbose_name = _("Customer")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customers:detail", args=[self.pk])

    @property
    def people(self) -> list[User]:
        """The contacts who can sign in, and to whom mail goes."""
        return [user for user in User.objects.filter(contact__customer=self) if user.has_access]


class Contact(models.Model):
    """Ties a person with the customer role to the one organisation whose records they see."""

    person = models.OneToOneField(User, models.PROTECT, related_name="contact")
    customer = models.ForeignKey(Customer, models.PROTECT, related_name="contacts")

    def __str__(self) -> str:
        return f"{self.person}, {self.customer}"
