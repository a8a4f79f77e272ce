import base64
import hashlib
from typing import ClassVar

from django.db import models
from django.http import HttpResponse
from django.utils import timezone

from apps.core.downloads import download
from apps.core.fields import DocumentField


class Frozen(models.Model):
    """A record that the database refuses to change or remove (see `triggers`).

    With `frozen_in_state`, that holds only once its `state` column has that value.
    """

    frozen_in_state: ClassVar[str] = ""

    class Meta:
        abstract = True


class StoredFile(Frozen):
    """A file kept in the database, so that one transaction and one backup cover it."""

    name = models.CharField(max_length=255)
    content_type = models.CharField(max_length=100)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def store(cls, name: str, content_type: str, content: bytes) -> "StoredFile":
        return cls.objects.create(
            name=name[-255:],
            content_type=content_type,
            content=content,
            sha256=hashlib.sha256(content).hexdigest(),
        )

    @property
    def is_intact(self) -> bool:
        return hashlib.sha256(self.content).hexdigest() == self.sha256

    @property
    def data_url(self) -> str:
        return f"data:{self.content_type};base64,{base64.b64encode(self.content).decode()}"

    def download(self) -> HttpResponse:
        return download(bytes(self.content), self.name, self.content_type)


class Submission(models.Model):
    """The answer to a request that must take effect once, however often it is sent."""

    key = models.CharField(max_length=64, primary_key=True)
    answer = DocumentField()
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.key


class Counter(models.Model):
    """A sequence without gaps. Take from it within `exclusive()`."""

    name = models.CharField(max_length=200, primary_key=True)
    last = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def peek(cls, name: str) -> int:
        return (cls.objects.filter(name=name).values_list("last", flat=True).first() or 0) + 1

    @classmethod
    def take(cls, name: str) -> int:
        number = cls.peek(name)
        cls(name, number).save()
        return number
