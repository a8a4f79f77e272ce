"""Time the budget editor's live update on the server: `python benchmarks/budget_editor.py`.

Each request passes through all the middleware, with a signed-in analyst and a scratch database.
"""

import json
import os
import tempfile
from itertools import count
from typing import Any

import django
from budget_engine import budget, report


def signed_in_client() -> Any:
    from django.core.management import call_command
    from django.test import Client

    from apps.home.example import people

    call_command("migrate", verbosity=0)
    client = Client(headers={"Host": "localhost", "HX-Request": "true"})
    client.force_login(people.load()[0].analyst)
    return client


def time_update(client: Any, label: str, document: Any, repeat: int, view: str = "budget") -> None:
    from apps.budgets.worksheet.from_document import from_document

    sheet, keystrokes = from_document(document).stored(), count(3)
    model = sheet["model"]

    def update() -> None:
        # A changed equation is the slowest keystroke: nothing compiled can be used again.
        typed = sheet | {"model": f"{model} * 1.{next(keystrokes)}{len(label)}"}
        answer = client.post("/budgets/preview/", {"worksheet": json.dumps(typed), "view": view})
        assert answer.json()["statement"]

    report(label, update, repeat)


def with_readings(document: Any, inputs: int, readings: int) -> Any:
    for item in document["inputs"][:inputs]:
        value = item.pop("value")
        values = [round(value + (7 * n % 11) / 100, 2) for n in range(readings)]
        item["components"] = [{"kind": "readings", "values": values}, item["components"][1]]
    return document


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(
            LABUNC_DATA_DIR=folder,
            DATABASE_URL="",
            REDIS_URL="",
            DJANGO_SETTINGS_MODULE="labunc.settings",
        )
        django.setup()
        client = signed_in_client()
        time_update(client, "20 inputs", budget(20), 51)
        time_update(client, "20 inputs, showing the working", budget(20), 51, "working")
        time_update(client, "20 inputs, 5 with 10 readings", with_readings(budget(20), 5, 10), 51)
        time_update(client, "200 inputs", budget(200), 11)
        time_update(client, "500 inputs", budget(500), 5)
        time_update(client, "4 inputs, 100,000 readings", with_readings(budget(4), 1, 100_000), 3)


if __name__ == "__main__":
    main()
