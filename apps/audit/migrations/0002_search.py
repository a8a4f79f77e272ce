from django.db import migrations

from apps.core.operations import search_index


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [search_index("audit_event", "subject_name", "actor_name")]
