from django.apps import AppConfig
from django.db.models.signals import post_migrate


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        from apps.core.triggers import install_triggers

        # After every migration, not in one: SQLite drops a table's triggers when it is altered.
        post_migrate.connect(install_triggers, sender=self)
