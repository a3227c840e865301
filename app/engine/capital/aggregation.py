"""The tree of the standard formula, and the square-root formula at each of its branches.

A charge is an array of segments by dates. A column adds up to the charge at that date, and its entries are the
segments' Euler contributions. So one pass gives the SCR, its run-off and its allocation.
"""

from collections.abc import Collection, Sequence

import numpy as np

from app.engine.arrays import Amounts, ratio

_BIOMETRIC = ("mortality", "longevity", "disability", "expense", "revision", "lapse")


def _under(module: str, *risks: str) -> tuple[str, ...]:
    return tuple(f"{module}.{risk}" for risk in risks)


BRANCHES: dict[str, tuple[str, ...]] = {
    "basic": ("market", "default", "life", "health", "non_life"),
    "market": _under("market", "interest", "equity", "property", "spread", "concentration", "currency"),
    "default": _under("default", "type1", "type2"),
    "life": _under("life", *_BIOMETRIC, "catastrophe"),
    "health": _under("health", "nslt", "slt", "catastrophe"),
    "health.nslt": _under("health", "premium_reserve", "lapse"),
    "health.slt": _under("health.slt", *_BIOMETRIC),
    "non_life": _under("non_life", "premium_reserve", "catastrophe", "lapse"),
}


def unrecognised(module: str) -> str:
    """What an underwriting module bears, besides its sub-modules, for the reinsurance that Article 211 denies."""
    return f"{module}.unrecognised_reinsurance"


def beneath(risk: str) -> list[str]:
    """Every risk under this one, each followed by its own."""
    return [name for child in BRANCHES.get(risk, ()) for name in (child, *beneath(child))]


def within(risks: Collection[str]) -> set[str]:
    """These risks, and every one under them."""
    return {*risks, *(name for risk in risks for name in beneath(risk))}


def aggregate(charges: Sequence[Amounts], correlation: Amounts) -> Amounts:
    parts = np.stack(charges)
    amounts = parts.sum(axis=1)
    weighted = correlation @ amounts
    total = np.sqrt(np.maximum((amounts * weighted).sum(axis=0), 0))
    return np.asarray(np.einsum("rt,rst->st", ratio(weighted, total), parts))
