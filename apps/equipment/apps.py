from importlib import import_module

from django.apps import AppConfig


class EquipmentConfig(AppConfig):
    name = "apps.equipment"

    def ready(self) -> None:
        for listening in ("checks", "schedule"):
            import_module(f"{self.name}.{listening}")
