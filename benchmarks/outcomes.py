"""Real triangles, cut at an earlier date, with what was paid afterwards."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from app.engine.reserving.choices import Choices, Companion, Exposure
from app.engine.reserving.triangle import Triangle

LAST_FITTED_YEAR = 1997
PRIOR_LOSS_RATIO = 0.7
FOLDS = 10
# As (first origin, size). The smaller squares are valued in 1994, 1997, 1992 and 1997, so that no one date decides.
WHOLE, PARTS = (0, 10), ((0, 7), (3, 7), (0, 5), (5, 5))
GIVEN = ("everything", "paid and incurred", "paid and premiums", "paid alone")


@dataclass(frozen=True, eq=False)
class Case:
    line: str
    company: int
    square: tuple[int, int]
    paid: Triangle
    incurred: Triangle | None  # paid plus case reserves
    premiums: np.ndarray | None
    outcome: float  # paid after the diagonal, up to the last column

    @property
    def is_clean(self):
        """No amount or premium is zero or negative, and something remained to be paid."""
        given = (self.paid.cumulative, self.incurred.cumulative, self.premiums)
        return self.outcome > 0 and not any((one <= 0).any() for one in given)

    def choices(self, given="everything"):
        exposures, other = (), None
        if self.premiums is not None and given in ("everything", "paid and premiums"):
            pairs = zip(self.paid.origins, self.premiums.tolist(), strict=True)
            exposures = tuple(Exposure(origin, premium, PRIOR_LOSS_RATIO) for origin, premium in pairs)
        if self.incurred and given in ("everything", "paid and incurred"):
            other = Companion(self.incurred, Choices())
        return Choices(exposures=exposures, other=other)


def _cut(square):
    size = len(square)
    return Triangle.yearly(np.where(np.add.outer(range(size), range(size)) < size, square, np.nan))


def schedule_p(path: Path, squares=(WHOLE, *PARTS)) -> list[Case]:
    """The file has a row for each line, company and accident year, with `paid_1`, `incurred_1`, `bulk_1` and so on."""
    blocks = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if int(row["origin"]) <= LAST_FITTED_YEAR:
                blocks[row["line"], int(row["company"])].append(row)
    found = []
    for (line, company), rows in blocks.items():
        paid, incurred, bulk = (
            np.array([[float(row[f"{kind}_{age}"]) for age in range(1, 11)] for row in rows])
            for kind in ("paid", "incurred", "bulk")
        )
        premiums = np.array([float(row["premium_net"]) for row in rows])
        for first, size in squares:
            cells = np.s_[first : first + size, :size]
            known = _cut(paid[cells])
            outcome = float(paid[cells][:, -1].sum() - known.latest.sum())
            reported = _cut((incurred - bulk)[cells])
            found.append(Case(line, company, (first, size), known, reported, premiums[cells[0]], outcome))
    return found


def folds_by_company(cases) -> np.ndarray:
    """All the lines and squares of a company fall in one fold."""
    return np.unique([one.company for one in cases], return_inverse=True)[1] % FOLDS


def french(folder: Path) -> Iterator[Case]:
    """Every square of four, five, seven or ten years that a triangle holds whole. They have no premiums."""
    for file in sorted(folder.glob("*_paid.csv")):
        beside = file.with_name(file.name.replace("_paid", "_incurred"))
        # The first row of the fourth motor book holds all the earlier years.
        amounts = [_wide(one)[file.name.startswith("motor_4") :] for one in (file, beside) if one.exists()]
        for size in (4, 5, 7, 10):
            for first in range(len(amounts[0]) - size + 1):
                squares = [one[first : first + size, :size] for one in amounts]
                if squares[0].shape[1] < size or np.isnan(squares[0][:, -1]).any():
                    continue
                paid, *incurred = map(_cut, squares)
                ratios = (~np.isnan(np.diff(paid.cumulative))).sum(axis=0)
                if ratios.min() > 0 and ratios.max() > 1 and not np.isnan(paid.latest).any():
                    outcome = float(squares[0][:, -1].sum() - paid.latest.sum())
                    name = file.stem.removesuffix("_paid")
                    yield Case(name, 0, (first, size), paid, next(iter(incurred), None), None, outcome)


def _wide(file):
    return np.genfromtxt(file, delimiter=",", skip_header=1)[:, 1:]
