"""The default economy, and the one that a project saved before it keeps."""

from pathlib import Path

import numpy as np
import pytest

from app.catalogue import CATALOGUE
from app.files.project import open_project, save_project
from app.model.closing import Closing
from app.studies.scenarios.calculate.choosing import chosen_model
from tests.studies.orsa.closings import mutual
from tests.studies.scenarios.closings import drawn, setting


def test_the_default_economy_follows_the_closings_curve():
    chosen = chosen_model(mutual())
    paths, maturities = drawn(chosen.model, 4000, 10), np.array([1.0, 5, 10, 20])
    assert paths.zero_coupon_rates(0, maturities)[0] == pytest.approx(chosen.curve.spot(maturities), abs=0.002)
    assert paths.inflation[:, 10].mean() == pytest.approx(0.02, abs=0.001)
    assert 0.02 < paths.short_rate[:, 10].mean() < 0.04
    assert paths.zero_coupon_rates(1, [10]).std() == pytest.approx(0.007, abs=0.001)


def test_a_saved_project_keeps_its_economy_when_it_is_saved_again(tmp_path):
    old = open_project(CATALOGUE, Path(__file__).parents[2] / "files/projects/format-1-studies.margelle")
    old = setting(old.with_rows("scenario_history", ()), calibration=None, inflation__mean=None)
    for closing, inflation in ((old, 0.051), (Closing(CATALOGUE), 0.02), (setting(calibration="preset"), 0.051)):
        save_project(closing, tmp_path / "again.margelle")
        assert chosen_model(open_project(CATALOGUE, tmp_path / "again.margelle")).model.inflation.mean == inflation
