"""Yearly renewable cover on a life line: the shocks on its premium provision."""

from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded, ratio
from app.engine.capital.life import Shock
from app.engine.capital.life_simplifications import Measures
from app.engine.undertaking import Undertaking


@dataclass(frozen=True, eq=False)
class YearlyCover:
    number: int  # of its segment
    kind: str  # death, income or medical
    capital_at_risk: float  # gross, for each unit of next year's premiums; 0 if it is unknown

    def shocks(self, undertaking: Undertaking) -> list[Shock]:
        number, segment = self.number, undertaking.segments[self.number]
        flows, estimate, factors = (
            undertaking.flows,
            undertaking.best_estimate,
            undertaking.valuation_discounting.factors,
        )
        recognised = segment.premiums.recognised(len(factors))
        before, ceded_before = float(estimate.premiums[number, 0]), float(estimate.ceded_premiums[number, 0])
        claims, ceded = (
            flows.cover_claims[number] @ factors,
            flows.ceded_cover_claims[number] @ factors,
        )  # by cover year
        # Only the proportional treaties follow a shock.
        share = segment.cover.share
        ceded = claims * share / (1 + segment.claims_expense_ratio) if segment.renewal else ceded

        def size(name: str) -> float:
            return undertaking.rules[f"{segment.line.module}.shock.{name}"]

        def shock(name: str, rise: float, recovered: float) -> Shock:
            # A catastrophe strikes one year of cover, and the other shocks all that is left.
            left = recognised if name == "catastrophe" else np.cumsum(recognised[::-1])[::-1]
            return Shock(name, number, before, before + rise, ceded_before, ceded_before + recovered, left)

        def on_claims(name: str, rises: Amounts | float) -> Shock:
            return shock(name, float((claims * rises).sum()), float((ceded * rises).sum()))

        elapsed = np.arange(len(claims))
        if self.kind == "death":
            struck = size("catastrophe") * self.capital_at_risk * float(recognised[0] * factors[0])
            found = [on_claims("mortality", size("mortality")), shock("catastrophe", struck, share * struck)]
        elif self.kind == "income":
            rises = np.where(elapsed == 0, size("disability_first_year"), size("disability_later"))
            found = [on_claims("disability", rises)]
        else:
            found = [
                on_claims(name, (1 + sign * size("medical")) * (1 + sign * size("medical_inflation")) ** elapsed - 1)
                for name, sign in (("medical_up", 1), ("medical_down", -1))
            ]
        dearer = (1 + size("expense")) * (1 + size("expense_inflation")) ** np.arange(len(factors)) - 1
        found.append(shock("expense", float(self.expenses(undertaking) * dearer @ factors), 0.0))
        # A policy that lapses has its unearned premium refunded.
        unearned, mass = min(segment.premiums.unearned, float(recognised.sum())), size("lapse_mass")
        released = segment.cover.prepaid * unearned - ceded_before
        return [*found, shock("lapse_mass", mass * (unearned - before), mass * released)]

    def expenses(self, undertaking: Undertaking) -> Amounts:
        handling = undertaking.segments[self.number].claims_expense_ratio
        claims = undertaking.flows.cover_claims[self.number].sum(axis=0)
        return np.asarray(undertaking.flows.cover_expenses[self.number] + claims * handling / (1 + handling))

    def measures(self, undertaking: Undertaking) -> Measures:
        """The rate of death is the one that the loss ratio implies."""
        segment, discounting = undertaking.segments[self.number], undertaking.valuation_discounting
        premiums, payments = segment.premiums, undertaking.flows.cover_claims[self.number].sum(axis=0)
        at_risk, claims = self.capital_at_risk * premiums.next, premiums.loss_ratio * premiums.next
        duration = discounting.modified_duration(padded(payments, discounting.years)) if payments.any() else 0.0
        first, second = (
            premiums.loss_ratio * premiums.recognised(2 + premiums.later_years)[:2] * (self.kind == "income")
        )
        dying = self.kind == "death"
        return Measures(
            capital_at_risk=at_risk * dying,
            death_rate=min(float(ratio(claims, at_risk)), 1.0) * dying,
            death_duration=duration,
            new_disability=float(first),
            later_disability=float(second),
            medical_payments=premiums.loss_ratio * (premiums.last or premiums.next) * (self.kind == "medical"),
            duration=duration,
            expenses=float(self.expenses(undertaking)[0]),
        )
