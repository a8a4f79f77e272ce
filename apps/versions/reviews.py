"""What each kind of record does on its way from a draft to its approval.

Models hold only data. An app puts the rest into a `Review` in its `review` module.
"""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from apps.versions.models import Reviewable, Version

R = TypeVar("R", bound=Reviewable)


class Change(NamedTuple):
    label: str
    before: str
    after: str


class Review(Generic[R]):
    """Each step runs within the service's transaction, and may raise a `Refusal`."""

    def prepare_draft(self, record: R) -> None:
        """Set what follows from a draft's content, before the draft is stored."""

    def link(self, record: R) -> None:
        """Renew the links to other records, after a draft or a submission has been stored."""

    def prepare_for_review(self, record: R) -> None:
        """Refuse what is incomplete, and set what the reviewer will see."""

    def prepare_for_approval(self, record: R) -> None:
        """Set what an approved version keeps. Its approver and their note are already set."""

    def outline(self, record: R) -> dict[str, str]:
        """A version's content as {label: text} in the reader's language."""
        raise NotImplementedError

    def compare(self, before: R, after: R) -> list[Change]:
        old, new = self.outline(before), self.outline(after)
        rows = [Change(label, old.get(label, ""), new.get(label, "")) for label in new | old]
        return [row for row in rows if row.before != row.after]


_REVIEWS: dict[type[Reviewable], Review[Any]] = {}


def reviews(model: type[R]) -> Callable[[type[Review[R]]], type[Review[R]]]:
    """Register the decorated class as the review of `model`."""

    def register(review: type[Review[R]]) -> type[Review[R]]:
        _REVIEWS[model] = review()
        return review

    return register


def review_of(record: R) -> Review[R]:
    return _REVIEWS.get(type(record), Review())


def outline(version: Version) -> dict[str, str]:
    return review_of(version).outline(version)


def changes(version: Version) -> list[Change]:
    """What differs from the version before."""
    previous = version.siblings.filter(number=version.number - 1).first()
    return review_of(version).compare(previous, version) if previous else []
