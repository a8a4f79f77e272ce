from django.apps import AppConfig

from apps.core import decimal_mark


class LaboratoryConfig(AppConfig):
    name = "apps.laboratory"

    def ready(self) -> None:
        from apps.laboratory.models import Laboratory

        marks = Laboratory.objects.values_list("decimal_mark", flat=True)
        decimal_mark.comes_from(lambda: marks.first() or "")
