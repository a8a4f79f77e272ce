"""Remember the answers to requests, so that a double click or a retry makes one record."""

import hashlib
from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.core.fields import to_json
from apps.core.models import Submission

KEPT_FOR = timedelta(days=7)


def fingerprint(*parts: Any) -> str:
    return hashlib.sha256(to_json(parts).encode(errors="replace")).hexdigest()


def earlier_answer(key: str) -> Any:
    return Submission.objects.filter(key=key).values_list("answer", flat=True).first()


def remember(key: str, answer: Any) -> None:
    Submission.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    Submission.objects.create(key=key, answer=answer)
