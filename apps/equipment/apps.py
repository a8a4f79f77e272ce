from importlib import import_module

from django.apps import AppConfig


class EquipmentConfig(AppConfig):
    name = "apps.equipment"

    def ready(self) -> None:
        import_module("apps.equipment.schedule")  # It listens for the records that move a due date.
