"""Construction books for the tests: one small enough to work by hand, and invented listings."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from app.catalogue import CATALOGUE
from app.closing.run import run_closing
from app.files.examples import example_folder
from app.model.closing import Closing
from tests.closings import closing_of, example, triangle_of
from tests.reading import read_closing

# Factors of 2 and 1.25, so the occurrence years 2024 to 2026 grow by 1, 1.25 and 2.5 to 25, 75 and 150.
PAID = triangle_of((10, 20, 25), (30, 60), (60,))
# At ultimate: 25, 50, 50; then 25, 75; then 25. Cumulated, the factors are 175 / 50 = 3.5 and 125 / 75 = 5 / 3.
SITE_YEARS = triangle_of((25, 40, 20), (20, 30), (10,))
PSAP = 15 + 90
CHAIN_LADDER = 100 * 2 / 3 + 25 * (3.5 * 5 / 3 - 1)
PREMIUMS = [{"segment": "RCD", "site_year": 2024 + n, "premium": one} for n, one in enumerate((100.0, 150.0, 200.0))]


@cache
def paper():
    return read_closing(example_folder("construction")).closing


def study(start=None, **choices):
    closing = (
        (start or Closing(CATALOGUE)).with_triangle("paid", "RCD", PAID).with_triangle("site_years", "RCD", SITE_YEARS)
    )
    return with_choices(closing.with_rows("site_premiums", PREMIUMS), **choices)


def in_a_closing(settings=None, segment=None, **tables):
    """By chain ladder alone."""
    segments = [{"segment": "RCD", "lob": 8, **(segment or {})}]
    return study(closing_of(settings, segments=segments, **tables), last_from_premium=False)


def with_choices(closing, **choices):
    return closing.with_row("construction_choices", {"segment": "RCD"}, choices) if choices else closing


def found(closing):
    return {name.removeprefix("construction."): one.value for name, one in run_closing(closing).figures().items()}


def listing(seed=0, first=2012, last=2026, recovered=0.0, segment="RCD"):
    """Claims occur over twelve years, are paid over five, and are partly recovered in the two after those."""
    random, lines = np.random.default_rng(seed), ["segment,site_year,occurrence_year,year,paid,outstanding,recovered"]
    for site in range(first, last + 1):
        for occurrence in range(site, min(site + 12, last + 1)):
            cost = random.gamma(8, 10)
            paid = cost * random.dirichlet([30, 30, 20, 10, 5])
            for age, year in enumerate(range(occurrence, min(occurrence + 7, last + 1))):
                reserve = paid[age + 1 :].sum() * random.uniform(0.6, 1)
                amounts = (paid[age], reserve, 0) if age < 5 else (0, 0, cost * recovered * random.uniform(0.4, 0.6))
                lines.append(",".join([segment, *map(str, (site, occurrence, year)), *(f"{x:.2f}" for x in amounts)]))
    return "\n".join(lines) + "\n"


def from_listing(folder, text, **options):
    (folder / "site_claims.csv").write_text(text, encoding="utf-8")
    return read_closing(folder, options).closing


@cache
def mutual_with_construction():
    """The example mutual, with a reinsured dommages-ouvrage segment that has recoveries."""
    with TemporaryDirectory() as folder:
        own = from_listing(Path(folder), listing(recovered=0.4, segment="DO"))
    choices = {"lob": 7, "ceded_share": 0.2, "claims_expense_ratio": 0.05}
    closing = replace(example(), triangles={**example().triangles, **own.triangles})
    closing = closing.with_row("catastrophe_exposures", {"segment": "DO"}, {"kind": "none"})
    return closing.with_row("segments", {"segment": "DO"}, choices)
