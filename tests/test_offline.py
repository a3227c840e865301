"""Margelle never uses the network."""

import ast
import re
import shutil
import subprocess
import sys

import pytest

from tests.reference import ROOT

NETWORK = re.compile(
    r"(socket|ssl|http|urllib\d?|ftplib|smtplib|xmlrpc|asyncio|webbrowser|requests|httpx)\b|.*(QtNetwork|QtWeb)"
)

# From a file to every export, through the window. Making a socket is recorded, and so is looking up a name.
SESSION = """
import sys
sys.addaudithook(lambda event, _details: event.startswith("socket.") and event != "socket.gethostname"
    and print("NETWORK", event))
from pathlib import Path
from app.cli import main
from app.files.examples import example_folder
from app.ui.application import qt_application, show_window
from app.ui.preferences import Preferences
from tests.ui.fixtures import settle
from app.ui.steps.states import STEPS

folder = Path(sys.argv[1])
assert main(["pack", str(example_folder()), str(folder / "a.margelle"), "--set", "orsa.years=1"]) == 0
assert main(["run", str(folder / "a.margelle"), "--out", str(folder)]) == 0
assert main(["reserve", "resources/samples/sample.xlsx"]) == 0
qt_application()
window = show_window(Preferences(folder), "fr")
window.open_path(folder / "a.margelle")
settle(window.session)
for name in STEPS:
    window.show_step(name).grab()
window.documents.save()
assert window.close()
assert not [name for name in sys.modules if "QtNetwork" in name]

print("END OF THE SESSION", flush=True)
import socket
socket.socket(socket.AF_INET).close()  # never connected: it shows that the watch would have seen one
"""


def test_no_source_imports_a_networking_module():
    imported = set()
    for path in (ROOT / "app").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {start + alias.name for alias in node.names}
    assert "numpy" in imported
    assert [name for name in imported if NETWORK.match(name)] == []


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    """What a whole session printed, and its system calls where strace can list them."""
    folder = tmp_path_factory.mktemp("session")
    tracer = ["strace", "--follow-forks", "--seccomp-bpf", "--trace=socket", f"--output={folder / 'calls'}"]
    if not shutil.which("strace") or subprocess.run([*tracer, "true"], capture_output=True).returncode:
        tracer = []
    done = subprocess.run([*tracer, sys.executable, "-c", SESSION, folder], cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout, (folder / "calls").read_text() if tracer else None


def test_a_whole_session_makes_no_socket(watched):
    session, control = watched[0].split(b"END OF THE SESSION")
    assert (session.count(b"NETWORK"), control.count(b"NETWORK")) == (0, 1)


def test_nor_does_any_library_or_process_that_it_uses(watched):
    """strace also sees Qt, the compiled libraries and the process that opens workbooks."""
    if (calls := watched[1]) is None:
        pytest.skip("strace is not installed, or may not trace")
    assert calls.count("AF_INET") == 1
