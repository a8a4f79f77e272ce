from django.apps import AppConfig


class RecallsConfig(AppConfig):
    name = "apps.recalls"

    def ready(self) -> None:
        from apps.recalls import carrying
        from apps.reports import checks
        from apps.reports.results import corrections

        corrections.comes_from(carrying.corrections_of)
        checks.register(carrying.check)
        checks.register(carrying.check_later_work)
