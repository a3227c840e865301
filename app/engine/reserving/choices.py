"""What the actuary decides about one triangle."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Choices:
    model: str = "chain_ladder"
    average: str = "volume"
    last_sigma: str = "mack"
    tail: float | None = None
    tail_years: int = 1  # over which a given tail is paid
    exclude: tuple[tuple[str, int], ...] = ()  # link ratios as (origin, step), the first step being 1
