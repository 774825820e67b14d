import os
import re
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection
from importlib.metadata import packages_distributions
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest

from denot.teaching.playground import npm
from denot.teaching.playground.archive import archive
from tests.helpers import DENOT, ROOT, cli, saved

posix = pytest.mark.skipif(os.name != "posix", reason="needs sh and signals")

EVERY_VIEW = """
import sys
sys.path.insert(0, sys.argv[1])
from denot.teaching.playground.views import VIEWS, Work, show
for language, program in [("aps", "[ECHO 1]"), ("let", "1"), ("expr", "1")]:
    for view in VIEWS:
        assert not show(Work(program, language=language, view=view)).problem
from denot.oracle.alternatives import named, names
for name in names():
    assert show(Work("[ECHO 1]", view="compare"), print, named(name)).page
"""


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "new" / "public"
    assert cli("playground", folder).code == 0
    return folder


def test_the_site_names_only_its_own_files_and_pinned_packages(written):
    index = (written / "index.html").read_text(encoding="utf-8")
    pinned = tuple(f"{npm.CDN}{package.pinned}/" for package in npm.PACKAGES.values())
    addresses = re.findall(r'(?:href|src)="(?!data:)([^"?]+)', index.split('id="site"')[0])
    assert addresses and not (written / "npm").exists()
    for address in addresses:
        assert address.startswith(pinned) or (address[:2] == "./" and (written / address).is_file())


def test_the_zip_is_enough_for_every_view(written, tmp_path):
    ZipFile(written / "denot/denot.zip").extractall(tmp_path)
    done = subprocess.run(
        [sys.executable, "-I", "-S", "-B", "-c", EVERY_VIEW, tmp_path], capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


def test_the_zip_has_licences_and_nothing_compiled(written):
    names = ZipFile(written / "denot/denot.zip").namelist()
    licensed = {name.split("/")[1] for name in names if name.startswith("licences/")}
    modules = {name.split("/")[0].removesuffix(".py") for name in names} - {"denot", "licences"}
    providers = packages_distributions()
    assert licensed == {providers[module][0].lower().replace("_", "-") for module in modules}
    assert not {"hypothesis", "prompt-toolkit", "pygments", "pytest"} & licensed
    assert not [name for name in names if name.endswith((".so", ".pyc", ".pyd"))]
    assert archive() == (written / "denot/denot.zip").read_bytes()


def test_a_playground_is_replaced_and_its_neighbours_are_kept(written):
    notes = saved(written, "mine", "notes.html")
    saved(written, "old", "denot/main.js")
    assert cli("playground", written).code == 0
    assert notes.read_text() == "mine" and "import" in (written / "denot/main.js").read_text()


def test_another_site_is_not_overwritten(tmp_path):
    index = saved(tmp_path, "my course", "index.html")
    ran = cli("playground", tmp_path)
    assert ran.code == 2 and "index.html" in ran.err
    assert list(tmp_path.iterdir()) == [index] and index.read_text() == "my course"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["p.aps"], "expected a folder"),
        ([""], "expected a folder"),
        (["p.aps/site"], "cannot write"),
        (["one", "two"], "expected one"),
        (["site", "--port", "80"], "--port is for serving"),
        (["--port", "65536"], "65535"),
        (["--port", "http"], "whole number"),
    ],
)
def test_wrong_usage(words, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "[ECHO 1]")
    ran = cli("playground", *words)
    assert ran.code == 2 and said in ran.err
    assert os.listdir() == ["p.aps"]


@posix
@pytest.mark.parametrize(
    ("script", "said"),
    [(None, "no `npm` on the PATH"), ("echo no route >&2; exit 1", "no route"), ("", "no usable")],
)
def test_offline_without_a_working_npm(script, said, tmp_path, monkeypatch):
    if script is not None:
        saved(tmp_path, f"#!/bin/sh\n{script}\n", "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    ran = cli("playground", "--offline", tmp_path / "site")
    assert ran.code == 2 and said in ran.err
    assert not (tmp_path / "site").exists()


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = cli("playground", "--port", taken.getsockname()[1])
    assert ran.code == 2 and "try another --port" in ran.err


@posix
def test_serving_until_ctrl_c():
    with subprocess.Popen(
        [*DENOT, "playground", "--port", "0"],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            address = urlsplit(server.stdout.readline().strip())
            assert address.hostname == "127.0.0.1"
            for path, status, kind in [
                ("/", 200, "text/html"),
                ("/denot/main.js?1", 200, "text/javascript"),
                ("/pyproject.toml", 404, "text/html"),
            ]:
                connection = HTTPConnection(address.netloc, timeout=60)
                connection.request("GET", path)
                with connection.getresponse() as response:
                    assert (response.status, response.headers.get_content_type()) == (status, kind)
        finally:
            server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 130
