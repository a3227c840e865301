"""`margelle self-test`: does this copy of Margelle hold all that it needs, and work on this computer?

It works in a temporary folder, and leaves her preferences, closings and clipboard alone.
"""

import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from tempfile import TemporaryDirectory

import app
from app.files.examples import example_names
from app.language import language, set_language
from app.ui import has_display
from app.ui.application import qt_application
from app.ui.self_test.closings import Check, example_checks, first_window_checks, settle
from app.ui.self_test.commands import command_checks
from app.ui.self_test.readers import reader_checks

__all__ = ["self_test", "settle"]

Group = Callable[[Path], Iterator[Check]]


def self_test(_options: Namespace) -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    groups: dict[str, Group] = {"program": _program_checks, "start": first_window_checks, "readers": reader_checks}
    groups |= {f"example {name}": partial(example_checks, name) for name in example_names()}
    return run_groups(groups | {"commands": command_checks})


def run_groups(groups: dict[str, Group]) -> int:
    """An error fails its own group, and the others still run."""
    qt_application()
    results: list[bool] = []

    def record(title: str, passed: bool) -> None:
        results.append(passed)
        print("ok    " if passed else "FAILED", title, flush=True)

    spoken, hook = language(), sys.excepthook
    # Qt swallows an exception raised in a slot; here it must fail the test.
    sys.excepthook = lambda *error: record("".join(traceback.format_exception(*error)), False)
    try:
        for name, group in groups.items():
            with TemporaryDirectory(prefix="margelle é ", ignore_cleanup_errors=True) as folder:
                try:
                    for title, passed in group(Path(folder)):
                        record(f"{name}: {title}", passed)
                except Exception:
                    record(f"{name}: {traceback.format_exc()}", False)
    finally:
        sys.excepthook = hook
        set_language(spoken)
    print(f"{sum(results)} passed, {len(results) - sum(results)} failed")
    return 0 if all(results) else 1


def _program_checks(_folder: Path) -> Iterator[Check]:
    """This reaches even a module that no other check happens to use."""
    names = [module.name for module in walk_packages(app.__path__, "app.") if module.name != "app.__main__"]
    for name in names:
        import_module(name)
    yield f"its {len(names)} modules load", "app.cli" in names
