from typing import Any, ClassVar

from django.db import models


class Reliance(models.Model):
    """Says that a budget or a report rests on a record, so that the record can list them.

    A subclass adds the foreign key `dependant`, with the related name `reliances`.
    """

    kinds: ClassVar[dict[str, type["Reliance"]]] = {}
    kind: ClassVar[str]

    supplier = models.CharField(max_length=20)
    series = models.PositiveBigIntegerField()
    record = models.PositiveBigIntegerField()

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["supplier", "series"], name="%(class)s_series")]

    def __str__(self) -> str:
        return f"{self.supplier}:{self.record}"

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        Reliance.kinds[cls.kind] = cls
