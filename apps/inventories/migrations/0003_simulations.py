import django.db.models.deletion
from django.db import migrations, models

from apps.core.fields import DocumentField


def keep_simulations(apps, editor):
    """Only its job knew what a run was of. The document is lost if the draft has changed since."""
    inventories = apps.get_model("inventories", "InventoryVersion").objects
    Simulation = apps.get_model("inventories", "InventorySimulation")
    for job in apps.get_model("jobs", "Job").objects.filter(kind="inventories.simulate"):
        inventory, digest = inventories.filter(pk=job.payload["inventory"]), job.payload["digest"]
        document = inventory.filter(digest=digest).values_list("document", flat=True).first()
        if document is None and job.state in ("queued", "running"):
            job.state = "cancelled"
            job.save()
        if inventory.exists():
            Simulation.objects.create(
                record_id=job.payload["inventory"],
                job=job,
                digest=digest,
                document=document and document | {"monte_carlo": job.payload["monte_carlo"]},
                result=job.result,
            )


class Migration(migrations.Migration):
    dependencies = [("inventories", "0002_questions"), ("jobs", "0001_initial")]

    operations = [
        migrations.RemoveField("inventoryversion", "run"),
        migrations.RenameField("inventoryversion", "simulation", "approved_cross_check"),
        migrations.CreateModel(
            name="InventorySimulation",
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
                        to="inventories.inventoryversion",
                    ),
                ),
            ],
            options={"ordering": ["pk"], "abstract": False},
        ),
        migrations.RunPython(keep_simulations),
    ]
