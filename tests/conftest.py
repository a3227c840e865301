import gc
import logging
import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process that a test starts compiles the whole program again

import pytest
from hypothesis import settings
from openpyxl import Workbook

from app.language import set_language
from app.model.faults import LOG
from tests.ui.fixtures import user, window  # noqa: F401

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left alone with one at the end."""
    longest = ("test_command_line.py", "test_inputs_of_figures.py", "test_edits.py", "test_offline.py")
    items.sort(key=lambda item: item.path.name not in longest)


def pytest_collection_finish():
    """What has been imported stays until the end, so the collector need not go through it again and again."""
    gc.freeze()


class _Raising(logging.Handler):
    def emit(self, record):
        raise record.exc_info[1]


# The program keeps an unexpected error within its study. In a test, that would hide it.
LOG.addHandler(_Raising())


@pytest.fixture
def faults_contained(monkeypatch):
    """As outside the tests."""
    monkeypatch.setattr(LOG, "handlers", [logging.NullHandler()])


@pytest.fixture(autouse=True)
def _english(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")
    set_language("en")


@pytest.fixture
def written(tmp_path):
    """Writes text, bytes, or the rows of a workbook's sheets."""

    def write(content, name="table.csv", encoding="utf-8"):
        path = tmp_path / name
        if isinstance(content, dict):
            workbook = Workbook()
            workbook.remove(workbook.active)
            for title, rows in content.items():
                sheet = workbook.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            workbook.save(path)
        else:
            path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def folder(tmp_path, written):
    """A small closing, as CSV tables."""
    written("key,value\nvaluation_date,2025-12-31\n", "settings.csv")
    written("segment,lob,ceded_share\nMotor,4,0.2\n", "segments.csv")
    written("segment,previous,last,next,loss_ratio\nMotor,280,300,320,0.7\n", "premiums.csv")
    written("maturity,rate\n1,0.02\n2,0.021\n10,0.025\n", "curve.csv")
    written("origin,1,2,3\n2023,100,150,165\n2024,110,168,\n2025,120,,\n", "paid.Motor.csv")
    return tmp_path
