from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import DRAFTERS, MANAGERS
from apps.core.forms import TextField
from apps.rechecks import listing
from apps.rechecks.models import Case, Choice, Recheck


class DecisionForm(forms.Form):
    """It is about the ticked `cases`; or, with `everything`, all undecided ones under `show`."""

    choice = forms.ChoiceField(
        label=_("What is to be done"), choices=Choice, widget=forms.RadioSelect
    )
    reason = TextField(
        label=_("Reason"),
        help_text=_("Say how much the difference matters, and why. Customers do not see this."),
    )
    cases = forms.ModelMultipleChoiceField(Case.objects.none(), required=False)
    everything = forms.BooleanField(required=False)
    show = forms.CharField(required=False)
    seen = forms.IntegerField(required=False, min_value=0, max_value=10**18)

    def __init__(self, recheck: Recheck, **options: Any) -> None:
        super().__init__(**options)
        self.recheck = recheck
        self.fields["cases"].queryset = recheck.cases.defer("stored")  # type: ignore[attr-defined]

    @property
    def ticked(self) -> set[int]:
        return {case.pk for case in getattr(self, "cleaned_data", {}).get("cases", ())}

    @property
    def chosen(self) -> QuerySet[Case]:
        """Cases that a worker has found since the page was shown are left undecided."""
        data = self.cleaned_data
        if not data["everything"]:
            return Case.objects.filter(pk__in=self.ticked)
        return listing.chosen(self.recheck, data).filter(decision=None, pk__lte=data["seen"] or 0)


class AmendingForm(forms.Form):
    author = forms.TypedChoiceField(
        label=_("Author"),
        help_text=_("The author reads and submits the drafts, and so cannot issue them."),
        coerce=lambda pk: User.objects.get(pk=pk),
    )
    submit = forms.BooleanField(
        label=_("If I am their author, submit them for review at once"), required=False
    )

    def __init__(self, actor: User, **options: Any) -> None:
        super().__init__(**options)
        # A manager will want to issue them, and so is offered an analyst first.
        people = sorted(
            User.objects.holding(DRAFTERS), key=lambda p: (p.has_role(MANAGERS), p != actor)
        )
        self.fields["author"].choices = [(p.pk, p.name) for p in people]  # type: ignore[attr-defined]
