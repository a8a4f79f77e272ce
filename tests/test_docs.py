import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]


def test_every_link_leads_to_a_file():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    ]
    assert len(links) > 20
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_python_example_runs():
    [example] = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/calculations.md").read_text(), re.S
    )
    exec(example, names := {})
    assert names["result"]["warnings"] == []
