"""The API of a real server that holds the example laboratory."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from tests.processes import LABUNC, environment, labunc, running, wait_for
from tests.support import pdf_pages

MAKE_TOKENS = """
from apps.accounts.models import User
from apps.accounts.services import tokens
for role in ("analyst", "manager"):
    print(tokens.create(User.objects.get(email=f"{role}@lab.example"), name="Test", days=1))
"""


@pytest.fixture
def served(example_data, tmp_path):
    data = shutil.copytree(example_data, tmp_path / "data")
    tokens = labunc(data, "shell", "--verbosity", "0", "--command", MAKE_TOKENS).stdout.split()
    with running(data, "serve", "--port", "0", LABUNC_API_RATE="1000/second") as server:
        yield server, *tokens


def test_the_manuals_lims_example_runs(served, tmp_path):
    server, analyst, manager = served

    def as_manager(path, body=None):
        headers = {"Authorization": f"Bearer {manager}", "Content-Type": "application/json"}
        data = body and json.dumps(body).encode()
        return json.load(urlopen(Request(f"{server.url}/api/v1/{path}", data, headers)))

    def submitted():
        assert lims.poll() is None
        return as_manager("reports/?item_identity=LIMS-1042&state=in_review")["results"]

    manual = (Path(__file__).parents[2] / "docs/api.md").read_text()
    program = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    zone = {"TZ": "Asia/Seoul"}  # the server's
    env = environment(tmp_path, LABUNC_URL=server.url, LABUNC_TOKEN=analyst, **zone)
    lims = subprocess.Popen(
        [sys.executable, "-c", program], env=env, cwd=tmp_path, stdout=subprocess.PIPE, text=True
    )
    try:
        path = f"reports/{wait_for(submitted, 'the report')[0]['id']}/"
        as_manager(f"{path}issue/", {"revision": as_manager(path)["revision"]})
        assert lims.communicate(timeout=90)[0].endswith(" 4.424 ± 0.068 conditional_pass\n")
    finally:
        lims.kill()
    assert "LIMS-1042" in pdf_pages((tmp_path / "LIMS-1042.pdf").read_bytes())[0]


def test_no_generated_request_is_a_server_error(served, tmp_path):
    server, _analyst, manager = served
    fuzzing = subprocess.run(
        [
            *(Path(LABUNC).with_name("schemathesis"), "run", f"{server.url}/api/v1/schema/"),
            *("--header", f"Authorization: Bearer {manager}", "--checks", "not_a_server_error"),
            *("--phases", "fuzzing", "--max-examples", "3", "--seed", "1"),
            *("--suppress-health-check", "all"),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert fuzzing.returncode == 0, fuzzing.stdout[-4000:] + server.log.read_text()[-4000:]
    assert int(re.search(r"Tested: (\d+)", fuzzing.stdout)[1]) > 50
