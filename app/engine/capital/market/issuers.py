"""Banks and insurers that have no rating, and are charged by their solvency (Articles 180, 182 and 186)."""

from typing import NamedTuple

from app.engine.rules import Rules


class Standing(NamedTuple):
    """What is known of an issuer's solvency."""

    status: str  # bank, insurer, equivalent or below_minimum
    solvency_ratio: float | None = None  # of an insurer, once it has published one

    @property
    def below_minimum(self) -> bool:
        return self.status == "below_minimum"

    def ratio(self, rules: Rules) -> float:
        """Article 180(6) to (8): one that has no ratio is charged like an insurer that just covers its SCR."""
        return rules["spread.assumed_solvency_ratio"] if self.solvency_ratio is None else self.solvency_ratio
