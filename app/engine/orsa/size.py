"""The size tests of 2027: the scope of Solvency II (Article 4 of the Directive), and small and non-complex
undertakings (Article 29a). Amounts are in euros."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.engine.arrays import ratio
from app.engine.orsa.accounts import YearAccounts, YearEndPosition
from app.engine.rules import Rules
from app.engine.undertaking import Undertaking

_LIABILITY = ("motor_liability", "general_liability", "credit")
_COMPLEX = ("marine_aviation_transport", "credit")
_ACCEPTED = (*range(13, 29), 35, 36)  # lines
_YEARS_AVERAGED = 3


@dataclass(frozen=True)
class Criterion:
    value: float
    limit: float
    is_met: bool
    is_amount: bool = False


def _at_most(value: float, limit: float, is_amount: bool = False) -> Criterion:
    return Criterion(float(value), limit, bool(value <= limit), is_amount)


@dataclass(frozen=True, eq=False)
class Size:
    """At one year-end. `accounts` are those of the plan's years up to it."""

    undertaking: Undertaking
    standing: YearEndPosition
    accounts: Sequence[YearAccounts]
    unit: float
    abroad: float  # a share of the premiums

    def _written(self, members: Sequence[bool] | None = None) -> float:
        segments = self.undertaking.segments
        kept = zip(segments, members or [True] * len(segments), strict=True)
        return self.unit * sum(one.premiums.written for one, is_kept in kept if is_kept)

    def _of(self, risk_segments: Sequence[str]) -> float:
        return self._written([one.line.risk_segment in risk_segments for one in self.undertaking.segments])

    @property
    def _accepted(self) -> float:
        accepted = self._written([one.line.number in _ACCEPTED for one in self.undertaking.segments])
        return float(ratio(accepted, self._written()))

    @property
    def _provisions(self) -> float:
        return self.unit * (self.standing.best_estimate + self.standing.risk_margin)

    def exclusion(self, rules: Rules) -> dict[str, Criterion]:
        """An undertaking that meets them all may stand outside Solvency II."""
        return {
            "premiums": _at_most(self._written(), rules["size.scope.premiums"], is_amount=True),
            "provisions": _at_most(self._provisions, rules["size.scope.provisions"], is_amount=True),
            "liability": _at_most(self._of(_LIABILITY), 0.0, is_amount=True),
            "accepted": _at_most(self._accepted, rules["size.scope.accepted"]),
        }

    def simplicity(self, rules: Rules) -> dict[str, Criterion]:
        """Those that apply to its activities."""
        charges, life = self.standing.charges, [one.life_activity for one in self.undertaking.segments]
        on_investments = charges["market"] + charges["default"] + charges["intangibles"]
        abroad = _at_most(self.abroad, rules["size.small.abroad_share"])
        is_little = self.abroad * self._written() < rules["size.small.abroad"]
        found = {
            "investments": _at_most(
                float(ratio(on_investments, self.standing.investments)), rules["size.small.market"]
            ),
            "abroad": Criterion(abroad.value, abroad.limit, abroad.is_met or is_little),
            "accepted": _at_most(self._accepted, rules["size.small.accepted"]),
            "coverage": Criterion(self.standing.coverage, 1.0, self.standing.coverage >= 1),
        }
        non_life = self._written([not one for one in life])
        if not any(life) or non_life >= rules["size.small.non_life_share"] * self._written() > 0:
            found["premiums"] = _at_most(non_life, rules["size.small.premiums"], is_amount=True)
            found["complex"] = _at_most(float(ratio(self._of(_COMPLEX), non_life)), rules["size.small.complex"])
            last = self.accounts[-_YEARS_AVERAGED:]
            if earned := sum(one.premiums for one in last):
                combined, limit = 1 - sum(one.technical for one in last) / earned, rules["size.small.combined_ratio"]
                found["combined_ratio"] = Criterion(combined, limit, combined < limit)
        estimates = self.undertaking.best_estimate.gross[:, 0]
        share = float(ratio(estimates[life].sum(), estimates.sum()))
        if all(life) or share >= rules["size.small.life_share"]:
            found["life"] = _at_most(share * self._provisions, rules["size.small.life_provisions"], is_amount=True)
            interest = float(ratio(self.unit * charges["market.interest"], self._provisions))
            found["interest"] = _at_most(interest, rules["size.small.interest"])
        return found
