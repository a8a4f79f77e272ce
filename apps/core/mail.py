"""E-mail, where a mail server is set."""

import logging
from collections.abc import Iterable
from functools import partial
from typing import Any, Protocol

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template import Context, Engine
from django.utils import translation

logger = logging.getLogger(__name__)


class Recipient(Protocol):
    @property
    def email(self) -> str: ...

    @property
    def language(self) -> str: ...


def absolute_url(path: str) -> str:
    return (settings.SITE_URL or "http://127.0.0.1:8000") + path


def send_mail(people: Iterable[Recipient], template: str, path: str, **context: Any) -> None:
    """Once the transaction commits, write to each person in their language.

    The template is plain text whose first line is the subject; it gets `person`, and `path` as
    the absolute `link`.
    """
    if not settings.MAIL_ENABLED:
        return
    source = Engine.get_default().get_template(template)
    for person in people:
        values = {**context, "person": person, "link": absolute_url(path)}
        with translation.override(person.language):
            subject, _, body = (
                source.render(Context(values, autoescape=False)).strip().partition("\n")
            )
        message = EmailMessage(" ".join(subject.split()), body.strip() + "\n", to=[person.email])
        transaction.on_commit(partial(_deliver, message))


def _deliver(message: EmailMessage) -> None:
    # The change that the message tells of has been made, and stands without it.
    try:
        message.send()
    except OSError:
        logger.exception("Mail to %s was not sent", message.to)
