from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("reports", "0004_reliances")]

    operations = [
        migrations.RenameField("report", "remarks", "kept_findings"),
        migrations.AddField(
            "report",
            "verdict_as_found",
            models.CharField(blank=True, db_default="", default="", max_length=20),
        ),
        migrations.AddField("report", "assessed", models.PositiveSmallIntegerField(null=True)),
        migrations.AddField("report", "specified", models.PositiveSmallIntegerField(null=True)),
    ]
