"""`margelle self-test`: does this copy of Margelle hold all that it needs, and work on this computer?

It works in a temporary folder, and leaves her preferences, closings and clipboard alone.
"""

import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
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
from app.ui.self_test.closings import Check, example_checks, first_window_checks
from app.ui.self_test.commands import command_checks
from app.ui.self_test.readers import reader_checks
from app.ui.steps.states import STEPS

Group = Callable[[Path], Iterator[Check]]


def self_test(_options: Namespace) -> int:
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    groups: dict[str, Group] = {"program": _program_checks, "start": first_window_checks, "readers": reader_checks}
    filled: set[str] = set()
    groups |= {f"example {name}": partial(example_checks, name, filled) for name in example_names()}
    groups["examples"] = partial(_coverage_checks, filled)
    qt_application()
    # The commands are other processes, so they can have another core meanwhile.
    with _scratch() as folder, ThreadPoolExecutor(1) as pool:
        commands = pool.submit(lambda: list(command_checks(Path(folder))))
        return run_groups(groups | {"commands": lambda _folder: iter(commands.result())})


def run_groups(groups: dict[str, Group]) -> int:
    """An error fails its own group, and the others still run."""
    results: list[bool] = []

    def record(title: str, passed: bool) -> None:
        results.append(passed)
        print("ok    " if passed else "FAILED", title, flush=True)

    spoken, hook = language(), sys.excepthook
    # Qt swallows an exception raised in a slot; here it must fail the test.
    sys.excepthook = lambda *error: record("".join(traceback.format_exception(*error)), False)
    try:
        for name, group in groups.items():
            with _scratch() as folder:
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


def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="margelle é ", ignore_cleanup_errors=True)


def _program_checks(_folder: Path) -> Iterator[Check]:
    """This reaches even a module that no other check happens to use."""
    names = [module.name for module in walk_packages(app.__path__, "app.") if module.name != "app.__main__"]
    for name in names:
        import_module(name)
    yield f"its {len(names)} modules load", "app.cli" in names


def _coverage_checks(filled: set[str], _folder: Path) -> Iterator[Check]:
    """A step that every example leaves empty has not been tried."""
    empty = ", ".join(name for name in STEPS if name not in filled)
    yield "each step had results to show" + f", except {empty}" * bool(empty), not empty
