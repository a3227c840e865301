"""Non-life catastrophe risk as a whole (Article 119), with the charges on premiums (Articles 127 and 135)."""

from collections.abc import Sequence

from app.engine.capital.catastrophe.charge import Charge, adding, combine
from app.engine.capital.catastrophe.exposures import CatastropheCover
from app.engine.capital.catastrophe.man_made import man_made_catastrophe
from app.engine.capital.catastrophe.natural import Annexes, RegionalLoss, natural_catastrophe

OTHER_GROUPS = ("transport", "transport_reinsurance", "miscellaneous", "casualty_reinsurance", "credit_reinsurance")


def non_life_catastrophe(losses: Sequence[RegionalLoss], portfolio: CatastropheCover, annexes: Annexes) -> Charge:
    others = [_on_premiums(group, portfolio) for group in OTHER_GROUPS]
    parts = [
        natural_catastrophe(losses, portfolio, annexes),
        _on_premiums("property_reinsurance", portfolio),
        man_made_catastrophe(portfolio),
        combine("other", others, adding("transport", "transport_reinsurance")),
    ]
    total = combine("catastrophe", parts, adding("natural", "property_reinsurance"))
    return total or Charge("catastrophe", 0.0, 0.0, 0.0)


def _on_premiums(kind: str, portfolio: CatastropheCover) -> Charge | None:
    by_region = kind == "property_reinsurance"
    return portfolio.on_premiums(kind, "other", f"catastrophe.premiums.{kind}", by_region)
