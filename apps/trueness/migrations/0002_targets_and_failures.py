import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

from labunc.metrology.control_chart import Limits


def note_failures(apps, schema_editor):
    """The results that are beyond their chart's present limits still need an action."""
    Failure = apps.get_model("trueness", "Failure")
    for chart in apps.get_model("trueness", "Chart").objects.all():
        if baseline := chart.baselines.order_by("id").last():
            limits = Limits(baseline.centre, baseline.s)
            Failure.objects.bulk_create(
                Failure(result=result, baseline=baseline)
                for result in chart.results.filter(exclusion=None)
                if limits.rejects(result.value)
            )


class Migration(migrations.Migration):

    dependencies = [
        ('laboratory', '0004_decimal_mark'),
        ('trueness', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='chart',
            name='scope_item',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='charts', to='laboratory.scopeitem', verbose_name='Entry of the scope'),
        ),
        migrations.AddField(
            model_name='check',
            name='scope_items',
            field=models.ManyToManyField(blank=True, related_name='checks', to='laboratory.scopeitem'),
        ),
        migrations.AddField(
            model_name='controlresult',
            name='source',
            field=models.CharField(blank=True, db_default='', default='', max_length=300),
        ),
        migrations.AlterField(
            model_name='baseline',
            name='first_day',
            field=models.DateField(null=True, verbose_name='First day'),
        ),
        migrations.AlterField(
            model_name='baseline',
            name='last_day',
            field=models.DateField(null=True, verbose_name='Last day'),
        ),
        migrations.AlterField(
            model_name='baseline',
            name='n',
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.CreateModel(
            name='Failure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('baseline', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='failures', to='trueness.baseline')),
                ('result', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='failure', to='trueness.controlresult')),
            ],
            options={
                'ordering': ['result__day', 'result_id'],
            },
        ),
        migrations.CreateModel(
            name='ControlAction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('text', models.TextField(max_length=5000, verbose_name='Action taken')),
                ('recorded_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('recorded_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('failure', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='action', to='trueness.failure')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.RunPython(note_failures, migrations.RunPython.noop),
    ]
