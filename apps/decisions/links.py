"""The tokens of the links through which a person without an account answers an agreement."""

import hashlib
import secrets
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from apps.decisions.models import AnswerLink

LIFETIME = timedelta(days=14)


def store(link: AnswerLink) -> str:
    """Give the link a token, and return its path. Nothing that is stored can give it again."""
    token = secrets.token_urlsafe(32)
    link.token_hash, link.expires_at = _hashed(token), timezone.now() + LIFETIME
    link.save()
    return reverse("agreements:by_link", args=[token])


def find(token: str) -> AnswerLink | None:
    return AnswerLink.objects.filter(token_hash=_hashed(token)).first()


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
