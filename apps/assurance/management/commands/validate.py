from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.assurance.validation import services
from apps.laboratory.models import Laboratory
from labunc.validation import cases, comparison, installation


class Command(BaseCommand):
    help = "Run the worked examples and the laboratory's own cases, and store the record."

    def handle(self, **options: Any) -> None:
        obstacle = _obstacle()
        outcomes = comparison.run(cases.shipped() if obstacle else services.all_cases())
        failed = [outcome for outcome in outcomes if not outcome["passed"]]
        for outcome in failed:
            self._report(outcome)
        self.stdout.write(", ".join(map(" ".join, installation.versions().items())))
        self.stdout.write(f"{len(outcomes) - len(failed)} cases passed, {len(failed)} failed.")
        if obstacle:
            self.stdout.write(f"No record was stored: {obstacle}.")
        else:
            following = "" if failed else " A technical manager can now sign it off."
            self.stdout.write(f"Stored as {services.record(None, outcomes)}.{following}")
        if failed:
            raise CommandError("The validation failed.")

    def _report(self, outcome: comparison.Outcome) -> None:
        self.stdout.write(f"FAILED {outcome['id']}: {outcome['title']['en']} ({outcome['source']})")
        for problem in outcome["problems"]:
            self.stdout.write(f"  {problem['message']}")
        for figure in outcome["figures"]:
            if not figure["passed"]:
                within = "" if figure["tolerance"] is None else " within {tolerance}"
                line = "  {path}: expected {expected}" + within + ", computed {computed}"
                self.stdout.write(line.format(**figure))


def _obstacle() -> str:
    """Why no record can be stored, if none can."""
    has_table = Laboratory._meta.db_table in connection.introspection.table_names()
    if not (has_table and Laboratory.objects.exists()):
        return "there is no laboratory here"
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return "the database is of an earlier version, so run `labunc migrate` first"
    return ""
