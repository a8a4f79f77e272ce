"""Messages that labunc does not write, but that records of version 0.1.0 may hold.

A stored notice is translated by its template, so these have to stay in the catalogue.
"""

from labunc.notices import N_

N_(
    "%(given)s and %(wanted)s are fractions of different quantities, but were converted as plain "
    "numbers. Check whether the model needs molar masses or densities."
)
N_(
    "The certificate %(name)s was valid until %(day)s, and had expired on a day of the work. The "
    "report can be issued only if a technical manager records a reason."
)
N_("The certificate %(name)s has been superseded or retired.")
N_("%(label)s is no longer the current version of its budget.")
N_("The inventory was changed before the run began.")
