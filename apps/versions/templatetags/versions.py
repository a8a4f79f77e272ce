from typing import Any

from django import template

from apps.accounts.models import User
from apps.versions import drafts, reviews
from apps.versions.models import Reviewable, Version, VersionQuerySet

register = template.Library()
register.filter(reviews.changes)


@register.filter
def page(record: Reviewable, name: str) -> str:
    """`record|page:"edit"`: the URL of one of the record's pages."""
    return record.url(name)


@register.filter
def may_approve(user: User, record: Reviewable) -> bool:
    return drafts.may_approve(user, record)


@register.filter
def versions_for(version: Version, user: User) -> VersionQuerySet[Any]:
    return version.siblings.visible_to(user).with_lapse().select_related("approver").reverse()
