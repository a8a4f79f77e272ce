import apps.core.fields
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('laboratory', '0005_accreditation_symbol'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Round',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('state', models.CharField(choices=[('draft', 'Draft'), ('in_review', 'In review'), ('approved', 'Approved'), ('issuing', 'Being issued'), ('issued', 'Issued')], db_index=True, default='draft', max_length=20)),
                ('revision', models.PositiveIntegerField(default=1)),
                ('editor_ids', models.JSONField(default=list)),
                ('updated_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('review_comment', models.TextField(blank=True)),
                ('approved_at', models.DateTimeField(null=True)),
                ('self_approved', models.BooleanField(default=False)),
                ('software_version', models.CharField(blank=True, max_length=20)),
                ('provider', models.CharField(max_length=200, verbose_name='Provider')),
                ('name', models.CharField(max_length=200, verbose_name='Scheme and round')),
                ('measured_on', models.DateField(verbose_name='Measured on')),
                ('note', models.TextField(blank=True, max_length=5000, verbose_name='Note')),
                ('entries', apps.core.fields.DocumentField(blank=True, default=list)),
                ('results', apps.core.fields.DocumentField(default=list)),
                ('bad_scores', models.PositiveIntegerField(default=0)),
                ('approver', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('author', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('covers', models.ManyToManyField(related_name='rounds', to='laboratory.scopeitem')),
                ('scope_item', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='laboratory.scopeitem', verbose_name='Entry of the scope')),
            ],
            options={
                'verbose_name': 'Proficiency test',
                'ordering': ['-measured_on', '-id'],
            },
        ),
        migrations.CreateModel(
            name='Action',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('row', models.PositiveIntegerField()),
                ('is_required', models.BooleanField()),
                ('text', models.TextField(max_length=5000, verbose_name='Action taken')),
                ('recorded_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('recorded_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('subject', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='actions', to='proficiency.round')),
            ],
            options={
                'ordering': ['id'],
            },
        ),
    ]
