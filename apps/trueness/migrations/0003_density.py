import apps.core.fields
from django.db import migrations


class Migration(migrations.Migration):

    dependencies = [
        ('trueness', '0002_targets_and_failures'),
    ]

    operations = [
        migrations.AddField(
            model_name='check',
            name='density',
            field=apps.core.fields.DocumentField(blank=True, default=None, null=True),
        ),
    ]
