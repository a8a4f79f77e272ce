from collections import defaultdict

from django.db import migrations

from apps.core.operations import unfreeze


def count_characteristics(apps, editor):
    """Lists say how much of the specification a verdict covers, without reading the snapshot."""
    reports = apps.get_model("reports", "Report").objects
    judged = reports.filter(state="issued", agreement__isnull=False)
    by_counts = defaultdict(list)
    for pk, content in judged.values_list("pk", "content").iterator(200):
        specification = content["statement"]["specification"]
        specified = len(specification["limits"]["en"])
        by_counts[specified - len(specification["not_covered"]), specified].append(pk)
    unfreeze(editor, "reports_report")
    for (assessed, specified), ids in by_counts.items():
        for start in range(0, len(ids), 500):
            chosen = reports.filter(pk__in=ids[start : start + 500])
            chosen.update(assessed=assessed, specified=specified)


class Migration(migrations.Migration):
    dependencies = [("reports", "0005_findings")]

    operations = [migrations.RunPython(count_characteristics)]
