"""What the balance sheet says is owed to the undertaking, and no table of exposures lists. It never counts as 0."""

from collections.abc import Sequence

from app.closing.accounts.calculate.investments import listed_values
from app.closing.accounts.inputs import STATUTORY_BALANCE_SHEET
from app.closing.counterparties.messages import CounterpartyNotices
from app.closing.investments.inputs.asset_list import asset_list
from app.engine.counterparty_default import Counterparty
from app.engine.notices import Notice
from app.language import _
from app.model.closing import Closing

_ROUNDING = 0.001  # of the item


def unlisted_debtors(closing: Closing, listed: Sequence[Counterparty]) -> tuple[list[Counterparty], list[Notice]]:
    """`listed` is the table of counterparties, as it was given."""
    rows, assets = closing[STATUTORY_BALANCE_SHEET].filled(), asset_list(closing)
    from_assets = listed_values(assets) if assets and rows else {}

    def held(*items: str) -> float:
        own = (row for row in rows if row["item"] in items and row["item"] not in from_assets)
        return float(sum(row["statutory"] if row["solvency"] is None else row["solvency"] for row in own))

    def exposed(*kinds: str) -> float:
        return sum(one.exposure for one in listed if one.kind in kinds)

    # Without a share, a reinsurer's exposure is its recoverables and its other debts together.
    reinsurers_debts = min(held("reinsurance_receivables"), exposed("reinsurer"))
    receivables = held("insurance_receivables", "reinsurance_receivables", "other_receivables") - reinsurers_debts
    debtors, notices = [], []
    for kind, message, name, amount, known in (
        ("bank", CounterpartyNotices.bank_not_listed, _("Banks not listed"), held("cash"), exposed("bank")),
        (
            "deposit",
            CounterpartyNotices.deposit_not_listed,
            _("Cedants not listed"),
            held("deposits_to_cedants"),
            exposed("deposit"),
        ),
        (
            "receivable",
            CounterpartyNotices.receivable_not_listed,
            _("Debtors not listed"),
            receivables,
            exposed("receivable", "overdue"),
        ),
    ):
        if amount - known > _ROUNDING * abs(amount):
            debtors.append(Counterparty(name, kind, None, amount - known))
            notices.append(message(amount=amount - known))
    return debtors, notices
