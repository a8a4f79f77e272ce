from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class SuppliersConfig(AppConfig):
    name = "apps.suppliers"

    def ready(self) -> None:
        autodiscover_modules("supplier")
