from django.apps import AppConfig


class ProficiencyConfig(AppConfig):
    name = "apps.proficiency"

    def ready(self) -> None:
        from apps.proficiency.holds import bad_scores
        from apps.reports import checks

        checks.register(bad_scores)
