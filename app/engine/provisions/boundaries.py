"""Contract boundaries (Articles 17 and 18) of yearly contracts that renew tacitly."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Boundary:
    """The undertaking is bound for another year once the notice before a renewal has passed."""

    months_to_renewal: int | None = 0  # from the valuation date; None if renewals are spread evenly over the year
    notice_months: int = 0  # less than a year

    @classmethod
    def at(cls, month: int, renewal_month: int | None, notice_months: int) -> "Boundary":
        """At the start of `month`. January is 0, and so is a valuation at 31 December."""
        return cls(None if renewal_month is None else (renewal_month - month) % 12, notice_months)

    @property
    def months_bound(self) -> float:
        """How long the recognised contracts still run, on average."""
        if self.months_to_renewal is None:
            return 6 + self.notice_months
        return self.months_to_renewal + 12 * (self.months_to_renewal <= self.notice_months)

    @property
    def recognised_next(self) -> float:
        """The next twelve months' premiums on recognised contracts. Each share is of a year's premiums."""
        return self.months_bound / 12 - self.existing_later

    @property
    def existing_later(self) -> float:
        """FP(existing), Article 116(3)(c): what recognised contracts earn after those twelve months."""
        if self.months_to_renewal is None:
            return (self.notice_months / 12) ** 2 / 2
        return max(self.months_bound / 12 - 1, 0.0)

    @property
    def future_later(self) -> float:
        """FP(future), Article 116(3)(d): what the next renewal earns more than twelve months after it is recognised."""
        return self.notice_months / 12
