import shutil

import pytest

from app.files.examples import example_folder


@pytest.fixture
def example(tmp_path):
    return shutil.copytree(example_folder(), tmp_path / "example", ignore=shutil.ignore_patterns("orsa_*", "previous"))
