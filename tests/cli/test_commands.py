import shutil
import socket
from urllib.request import urlopen

from tests.processes import labunc, running
from tests.support import pdf_pages


def test_the_example_laboratory_exports_its_certificates_and_loads_only_once(
    example_data, tmp_path
):
    data, out = shutil.copytree(example_data, tmp_path / "data"), tmp_path / "out"
    loaded = labunc(data, "demo", "--keep")
    for role in ("administrator", "analyst", "manager", "assessor", "customer"):
        assert f"\n  {role} " in loaded.stdout
    assert labunc(data, "export-reports", str(out)).returncode == 0
    [methane], [thermometer] = out.glob("T-*-0001.pdf"), out.glob("C-*-0001.pdf")
    assert "4.424 0.068 2.11" in pdf_pages(methane.read_bytes())[0]
    assert "Conditional pass" in pdf_pages(methane.read_bytes())[0]
    korean = " ".join(pdf_pages(thermometer.read_bytes()))
    assert all(
        said in korean for said in ("✓ 합격", "◐ 조건부 합격", "▲ 조건부 불합격", "✕ 불합격", "끝.")
    )
    again = labunc(data, "demo")
    assert (again.returncode, "There is a laboratory already" in again.stderr) == (1, True)


def test_a_new_server_is_healthy_and_keeps_its_key_private(tmp_path):
    with running(tmp_path, "serve", "--port", "0") as server:
        assert server.url.startswith("http://127.0.0.1:")
        assert urlopen(f"{server.url}/healthz").status == 200
        assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_a_port_in_use_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        answer = labunc(tmp_path, "serve", "--port", str(taken.getsockname()[1]))
    assert (answer.returncode, "Choose another with --port" in answer.stderr) == (1, True)
