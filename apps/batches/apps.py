from importlib import import_module

from django.apps import AppConfig


class BatchesConfig(AppConfig):
    name = "apps.batches"

    def ready(self) -> None:
        # These register themselves with the reports.
        import_module("apps.batches.checks")
        import_module("apps.batches.announcing")
