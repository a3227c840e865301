"""The copulas that join the members of a group. A high rank is a large loss, so the upper tail is the one at risk."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import asin, atan2, lgamma, pi, sin, sqrt

import numpy as np
from scipy import special

from app.engine.arrays import Amounts
from app.engine.samples.correlations import correlation_factor
from app.engine.samples.diversification import clayton

ELLIPTICAL = ("gaussian", "student")  # each is its own survival copula
ARCHIMEDEAN = ("clayton", "hrt", "gumbel", "survival_gumbel")
LARGEST_TAU = 0.99
_TURNED = ("hrt", "survival_gumbel")
_NEGLIGIBLE = 1e-9
_CHUNK = 1 << 13
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)


@dataclass(frozen=True)
class Copula:
    """One of `ELLIPTICAL` or `ARCHIMEDEAN`, or else `independent` or `comonotonic`."""

    family: str
    tau: float = 0.0  # Kendall's, between any two members
    freedom: float = 4.0  # Student's degrees
    pairs: tuple[tuple[int, int, float], ...] = ()  # two members whose correlation is not the common one

    @classmethod
    def of_parameter(cls, family: str, parameter: float, freedom: float = 4.0) -> "Copula":
        if family in ELLIPTICAL:
            return cls(family, 2 / pi * asin(parameter), freedom)
        return cls(family, 1 - 1 / parameter if family.endswith("gumbel") else parameter / (parameter + 2), freedom)

    @property
    def has_parameter(self) -> bool:
        return self.family in (*ELLIPTICAL, *ARCHIMEDEAN)

    @property
    def parameter(self) -> float:
        """The correlation, or theta."""
        if self.family not in ARCHIMEDEAN:
            return sin(pi / 2 * self.tau)
        return 1 / (1 - self.tau) if self.family.endswith("gumbel") else 2 * self.tau / (1 - self.tau)

    @property
    def _is_independent(self) -> bool:
        return self.family == "independent" or (self.family in ARCHIMEDEAN and self.tau < _NEGLIGIBLE)

    def correlations(self, size: int) -> Amounts:
        matrix = np.full((size, size), self.parameter)
        np.fill_diagonal(matrix, 1)
        for first, second, value in self.pairs:
            matrix[first, second] = matrix[second, first] = value
        return matrix

    def mean_tau(self, size: int) -> float:
        """Over the pairs of this many members."""
        if not self.pairs:
            return self.tau
        return float(2 / pi * np.arcsin(self.correlations(size)[np.triu_indices(size, 1)]).mean())

    @property
    def tail_dependence(self) -> tuple[float, float]:
        """Lower and upper."""
        theta, freedom = self.parameter, self.freedom + 1
        if self.family == "comonotonic" or self.tau >= 1:
            return 1.0, 1.0
        if self._is_independent or self.family == "gaussian" or self.tau <= -1:
            return 0.0, 0.0
        if self.family == "student":
            both = 2 * float(special.stdtr(freedom, -sqrt(freedom * (1 - theta) / (1 + theta))))
            return both, both
        tails = (0.0, 2 - 2 ** (1 / theta)) if self.family.endswith("gumbel") else (2 ** (-1 / theta), 0.0)
        return tails[::-1] if self.family in _TURNED else tails

    def exceedance(self, share: float) -> float:
        """That one member is among its worst `share` of years, given that another is: the paper's QEP (3.5)."""
        if self.family == "comonotonic":
            return 1.0
        if self._is_independent:
            return share
        if self.family in ELLIPTICAL:
            return max(1 - self._apart(share) / share, 0.0)
        level, theta = share if self.family in _TURNED else 1 - share, self.parameter
        both = level ** (2 ** (1 / theta)) if self.family.endswith("gumbel") else float(clayton(level, level, theta))
        return float(both if self.family in _TURNED else 1 - 2 * level + both) / share

    def _apart(self, share: float) -> float:
        """That one member exceeds and the other does not: twice Owen's T function, or its like for Student."""
        angle = atan2(sqrt(1 - self.parameter), sqrt(1 + self.parameter))
        radii = (self._quantiles(np.array(share)) / np.cos(angle * (_NODES + 1) / 2)) ** 2
        beyond = np.exp(-radii / 2) if self.family == "gaussian" else (1 + radii / self.freedom) ** (-self.freedom / 2)
        return float(angle / (2 * pi) * _WEIGHTS @ beyond)

    def _quantiles(self, levels: Amounts) -> Amounts:
        return np.asarray(special.ndtri(levels) if self.family == "gaussian" else special.stdtrit(self.freedom, levels))

    def scores(self, size: int, count: int, random: np.random.Generator) -> Iterator[Amounts]:
        """For each member in turn, draws that have the copula's ranks. Only ranks matter, so they are not uniform."""
        if self.family == "comonotonic":
            yield from [random.random(count)] * size
        elif self._is_independent:
            yield from (random.random(count) for _member in range(size))
        elif self.family in ELLIPTICAL:
            yield from self._elliptical(size, count, random)
        else:
            # Marshall and Olkin: the members are independent given a common frailty.
            frailty = (_log_stable if self.family.endswith("gumbel") else _log_gamma)(1 / self.parameter, count, random)
            for _member in range(size):
                yield (frailty + random.gumbel(size=count)) * (-1 if self.family in _TURNED else 1)

    def _elliptical(self, size: int, count: int, random: np.random.Generator) -> Amounts:
        factor, draws = correlation_factor(self.correlations(size)), random.standard_normal((size, count))
        for first in range(0, count, _CHUNK):
            draws[:, first : first + _CHUNK] = np.einsum("ij,js->is", factor, draws[:, first : first + _CHUNK])
        if self.family == "student":
            draws /= np.sqrt(random.chisquare(self.freedom, count))
        return draws


def log_densities(family: str, taus: Amounts, freedom: float, first: Amounts, second: Amounts) -> Amounts:
    """Of two members' copula: taus by observations. No tau may be 0 or ±1."""
    theta = np.array([Copula(family, float(tau)).parameter for tau in taus])[:, None]
    if family in ELLIPTICAL:
        x, y = (Copula(family, 0, freedom)._quantiles(levels) for levels in (first, second))
        distance, scale = (x**2 - 2 * theta * x * y + y**2) / (1 - theta**2), -np.log1p(-(theta**2)) / 2
        if family == "gaussian":
            return np.asarray(scale - (distance - x**2 - y**2) / 2)
        constant = lgamma(freedom / 2 + 1) + lgamma(freedom / 2) - 2 * lgamma((freedom + 1) / 2)
        margins = (freedom + 1) / 2 * (np.log1p(x**2 / freedom) + np.log1p(y**2 / freedom))
        return np.asarray(constant + scale - (freedom / 2 + 1) * np.log1p(distance / freedom) + margins)
    x, y = (-np.log(1 - levels if family in _TURNED else levels) for levels in (first, second))
    if family.endswith("gumbel"):
        log_sum = np.logaddexp(theta * np.log(x), theta * np.log(y))
        root = np.exp(log_sum / theta)
        powers = (theta - 1) * np.log(x * y) + (1 / theta - 2) * log_sum
        return np.asarray(x + y - root + powers + np.log(root + theta - 1))
    log_sum = np.logaddexp(theta * x, theta * y)
    log_sum += np.log1p(-np.exp(-log_sum))
    return np.asarray(np.log1p(theta) + (1 + theta) * (x + y) - (2 + 1 / theta) * log_sum)


def _log_gamma(shape: float, count: int, random: np.random.Generator) -> Amounts:
    """Drawn at the next shape and scaled back, as a small shape underflows."""
    return np.log(random.standard_gamma(shape + 1, count)) - random.standard_exponential(count) / shape


def _log_stable(index: float, count: int, random: np.random.Generator) -> Amounts:
    """Kanter's positive stable law."""
    angles = pi * (1 - random.random(count))
    rest = (1 - index) * (np.log(np.sin((1 - index) * angles)) + random.gumbel(size=count))
    return np.asarray(np.log(np.sin(index * angles)) + (rest - np.log(np.sin(angles))) / index)
