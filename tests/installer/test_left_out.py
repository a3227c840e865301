"""What the bundle leaves out, Margelle and its libraries must be able to do without."""

import subprocess
import sys

from installer import contents
from tests.reference import ROOT


def test_every_module_loads_without_those_that_the_bundle_leaves_out():
    script = (
        "import importlib, sys;"
        f"sys.modules.update(dict.fromkeys({contents.UNUSED_MODULES}));"
        f"[importlib.import_module(name) for name in {contents.own_modules()}];"
        "import pandas; assert pandas.Series([1, 2]).groupby([0, 0]).sum()[0] == 3"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
