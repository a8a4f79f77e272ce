from django.db import migrations

from apps.core.operations import search_index


class Migration(migrations.Migration):
    dependencies = [("reports", "0001_initial")]
    operations = [search_index("reports_report", "number", "item", "item_identity")]
