from collections import defaultdict
from functools import cache

import django.db.models.deletion
from django.db import migrations, models


def link_budgets(apps, editor):
    """Each budget rests on its CRMs, and on every budget upstream of it."""
    Budget, Reliance = (
        apps.get_model("budgets", name) for name in ("BudgetVersion", "BudgetReliance")
    )
    series = dict(Budget.objects.values_list("pk", "series"))
    sources = defaultdict(set)
    for budget, source in Budget.sources.through.objects.values_list(
        "from_budgetversion", "to_budgetversion"
    ):
        sources[budget].add(source)

    @cache
    def upstream(budget):
        return sources[budget].union(*map(upstream, sources[budget]))

    crms = Budget.certificates.through.objects.values_list(
        "budgetversion", "certificateversion__series", "certificateversion"
    )
    links = [(budget, "crm", number, record) for budget, number, record in crms]
    links += [
        (budget, "budget", series[up], up) for budget in series for up in sorted(upstream(budget))
    ]
    Reliance.objects.bulk_create(
        (Reliance(dependant_id=d, supplier=key, series=s, record=r) for d, key, s, r in links), 500
    )


class Migration(migrations.Migration):
    dependencies = [
        ("budgets", "0002_certificates"),
    ]

    operations = [
        migrations.CreateModel(
            name="BudgetReliance",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("supplier", models.CharField(max_length=20)),
                ("series", models.PositiveBigIntegerField()),
                ("record", models.PositiveBigIntegerField()),
                (
                    "dependant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="reliances",
                        to="budgets.budgetversion",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["supplier", "series"], name="budgetreliance_series")
                ],
            },
        ),
        migrations.RunPython(link_budgets),
        migrations.RemoveField(
            model_name="budgetversion",
            name="certificates",
        ),
    ]
