from collections import defaultdict

from django.db import migrations

from apps.core.operations import unfreeze


def count_characteristics(apps, editor):
    """Lists show these parts of a statement without reading the snapshot."""
    reports = apps.get_model("reports", "Report").objects
    judged = reports.filter(state="issued", agreement__isnull=False)
    by_counts = defaultdict(list)
    for pk, content in judged.values_list("pk", "content").iterator(200):
        specification = content["statement"]["specification"]
        as_found = content["statement"]["verdict_before_adjustment"] or ""
        specified = len(specification["limits"]["en"])
        by_counts[specified - len(specification["not_covered"]), specified, as_found].append(pk)
    unfreeze(editor, "reports_report")
    for (assessed, specified, as_found), ids in by_counts.items():
        for start in range(0, len(ids), 500):
            chosen = reports.filter(pk__in=ids[start : start + 500])
            chosen.update(assessed=assessed, specified=specified, verdict_as_found=as_found)


class Migration(migrations.Migration):
    dependencies = [("reports", "0005_findings")]

    operations = [migrations.RunPython(count_characteristics)]
