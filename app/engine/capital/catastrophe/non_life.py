"""Non-life catastrophe risk as a whole (Article 119), with the charges on premiums (Articles 127 and 135)."""

from collections.abc import Sequence

from app.engine.capital.catastrophe.charge import Charge, adding, combine
from app.engine.capital.catastrophe.exposures import CatastropheCover
from app.engine.capital.catastrophe.man_made import man_made_catastrophe
from app.engine.capital.catastrophe.natural import Annexes, RegionalLoss, natural_catastrophe

OTHER_GROUPS = ("transport", "transport_reinsurance", "miscellaneous", "casualty_reinsurance", "credit_reinsurance")


def non_life_catastrophe(losses: Sequence[RegionalLoss], portfolio: CatastropheCover, annexes: Annexes) -> Charge:
    others = [portfolio.on_premiums(group, "other", f"catastrophe.premiums.{group}") for group in OTHER_GROUPS]
    key = "catastrophe.premiums.property_reinsurance"
    parts = [
        natural_catastrophe(losses, portfolio, annexes),
        portfolio.on_premiums("property_reinsurance", "other", key, by_region=True),
        man_made_catastrophe(portfolio),
        combine("other", others, adding("transport", "transport_reinsurance")),
    ]
    total = combine("catastrophe", parts, adding("natural", "property_reinsurance"))
    return total or Charge("catastrophe", 0.0, 0.0, 0.0)
