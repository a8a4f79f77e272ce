"""Messages of Django and allauth whose own Korean is clumsy. Marked, so that ours replaces it."""

from labunc.notices import N_

REWORDED = (
    N_("yes,no,maybe"),
    N_("This field is required."),
    N_("Select a valid choice. %(value)s is not one of the available choices."),
    N_("Select a valid choice. That choice is not one of the available choices."),
    N_("Incorrect code."),
    N_("Authenticator app activated."),
    N_("Authenticator app deactivated."),
)
