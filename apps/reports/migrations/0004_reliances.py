import django.db.models.deletion
from django.db import migrations, models


def link_reports(apps, editor):
    """Each report rests on its budgets, and on all that they rest on."""
    Report, Reliance = (apps.get_model("reports", name) for name in ("Report", "ReportReliance"))
    approved = apps.get_model("budgets", "BudgetVersion").objects.filter(state="approved")
    bases = {pk: {("budget", series, pk)} for pk, series in approved.values_list("pk", "series")}
    further = apps.get_model("budgets", "BudgetReliance").objects.filter(
        dependant__state="approved"
    )
    for budget, *basis in further.values_list("dependant", "supplier", "series", "record"):
        bases[budget].add(tuple(basis))
    links = [
        Reliance(dependant_id=pk, supplier=key, series=series, record=record)
        for pk, tables in Report.objects.values_list("pk", "tables").iterator(500)
        for key, series, record in sorted(
            set().union(*(bases.get(t.get("budget"), ()) for t in tables))
        )
    ]
    Reliance.objects.bulk_create(links, 500)


class Migration(migrations.Migration):
    dependencies = [
        ("budgets", "0003_reliances"),
        ("reports", "0003_certificates"),
    ]

    operations = [
        migrations.CreateModel(
            name="ReportReliance",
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
                        to="reports.report",
                    ),
                ),
            ],
            options={
                "abstract": False,
                "indexes": [
                    models.Index(fields=["supplier", "series"], name="reportreliance_series")
                ],
            },
        ),
        migrations.RunPython(link_reports),
        migrations.RemoveField(
            model_name="report",
            name="certificates",
        ),
    ]
