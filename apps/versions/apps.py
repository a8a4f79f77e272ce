from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class VersionsConfig(AppConfig):
    name = "apps.versions"

    def ready(self) -> None:
        autodiscover_modules("review")
