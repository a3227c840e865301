"""Economic models and histories for the tests."""

from functools import cache

import numpy as np

from app.catalogue import CATALOGUE
from app.engine.scenarios.generator import generate
from app.files.examples import example_folder
from app.model.closing import Closing
from app.studies.scenarios.calculate.choosing import chosen_model
from tests.reading import read_closing

SERIES = ("inflation", "short_rate", "long_rate", "equity_return", "dividend_yield", "property_return")
CURVE = [{"maturity": float(term), "rate": rate} for term, rate in ((1, 0.02), (2, 0.018), (10, 0.028), (60, 0.033))]


@cache
def example():
    return read_closing(example_folder("scenarios")).closing


def setting(closing=None, **settings):
    """`inflation__mean` stands for `scenarios.inflation.mean`."""
    changes = {"scenarios." + key.replace("__", "."): value for key, value in settings.items()}
    return (closing or Closing(CATALOGUE)).with_settings(changes)


def model_of(**settings):
    return chosen_model(
        setting(
            Closing(CATALOGUE).with_rows("curve", CURVE), **{"fit_to_curve": False, "calibration": "preset"} | settings
        )
    ).model


def drawn(model, count, years, seed=0):
    return generate(model, count, years, np.random.default_rng(seed))


def with_history(model, years, seed=0, series=SERIES):
    """One scenario of the model, as the history of a closing. Its years start at 1."""
    paths = drawn(model, 1, years, seed)
    columns = {name: getattr(paths, name)[0].tolist() for name in series}
    rows = [{"year": year, **{name: one[year] for name, one in columns.items()}} for year in range(1, years + 1)]
    return Closing(CATALOGUE).with_rows("scenario_history", rows)
