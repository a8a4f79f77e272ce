import django.db.models.deletion
from django.db import migrations, models

from apps.core.fields import DocumentField


def keep_simulations(apps, editor):
    """A result did not name its job, so it is given the last one that ended for its report."""
    jobs = apps.get_model("jobs", "Job").objects.filter(kind="reports.simulate")
    last_jobs = {job.payload["report"]: job.pk for job in jobs.filter(state="done")}
    Simulation = apps.get_model("reports", "ReportSimulation")
    for old in apps.get_model("reports", "Simulation").objects.order_by("pk").iterator(100):
        Simulation.objects.create(
            record_id=old.report_id,
            job_id=last_jobs[old.report_id],
            digest=old.digest,
            result=old.result,
        )
    # These hold no documents. Their drafts offer to run Monte Carlo again.
    jobs.filter(state__in=["queued", "running"]).update(state="cancelled")


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial"), ("reports", "0006_count_characteristics")]

    operations = [
        migrations.CreateModel(
            name="ReportSimulation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("document", DocumentField(null=True)),
                ("result", DocumentField(null=True)),
                (
                    "job",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
                    ),
                ),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="simulations",
                        to="reports.report",
                    ),
                ),
            ],
            options={"ordering": ["pk"], "abstract": False},
        ),
        migrations.RunPython(keep_simulations),
        migrations.DeleteModel("Simulation"),
    ]
