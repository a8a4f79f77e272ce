from importlib import import_module

from django.apps import AppConfig


class ProceduresConfig(AppConfig):
    name = "apps.procedures"

    def ready(self) -> None:
        import_module("apps.procedures.checks")  # which registers itself with the reports
