import django.db.models.deletion
from django.db import migrations, models

from apps.core.fields import DocumentField


def take_from_jobs(apps, editor):
    jobs = apps.get_model("jobs", "Job").objects.filter(pk=models.OuterRef("job"))
    apps.get_model("budgets", "MonteCarloRun").objects.update(
        document=models.Subquery(jobs.values("payload")),
        result=models.Subquery(jobs.values("result")),
    )


class Migration(migrations.Migration):
    dependencies = [("budgets", "0003_reliances"), ("jobs", "0001_initial")]

    operations = [
        migrations.RenameField("montecarlorun", "version", "record"),
        migrations.AlterField(
            "montecarlorun",
            "record",
            models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="simulations",
                to="budgets.budgetversion",
            ),
        ),
        migrations.AlterField(
            "montecarlorun",
            "job",
            models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="jobs.job"
            ),
        ),
        migrations.AddField("montecarlorun", "document", DocumentField(null=True)),
        migrations.AddField("montecarlorun", "result", DocumentField(null=True)),
        migrations.RunPython(take_from_jobs),
    ]
