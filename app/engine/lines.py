"""A line of business, as the standard formula sees it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    number: int
    module: str  # non_life, health (not similar to life), health.slt or life
    risk_segment: str  # names its parameters; a direct line shares it with its proportional reinsurance

    @property
    def is_life(self) -> bool:
        """Valued with life techniques, which is not the same as belonging to a life activity."""
        return self.module in ("life", "health.slt")

    @property
    def business(self) -> str:
        """Where its provisions stand in the balance sheet."""
        return "unit_linked" if self.risk_segment == "unit_linked" else self.module.replace(".", "_")
