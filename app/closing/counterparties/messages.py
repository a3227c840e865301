"""The wording of the notices on counterparty default risk."""

from app.model.messages import Notices, information, warning


class CounterpartyNotices(Notices):
    step = "capital"

    assets_in_default_module = information("{amount:amount} of the asset list goes to counterparty default risk.")
    banks_listed_twice = information(
        "These counterparties are in the asset list too, and only its amounts count: {names}."
    )
    exposure_added_to_share = information(
        "The exposure is added to the share of recoverables, as other debts, for: {names}."
    )
    rating_prevails = information(
        "The credit quality step prevails over the solvency ratio or the status for: {names}."
    )
    banks_in_both_tables = warning(
        "The asset list has cash, and these counterparties are counted besides it: {names}. "
        "If they are the same accounts, give them the same name or delete them."
    )
    bank_not_listed = warning(
        "{amount:amount} of cash in the balance sheet has no bank, and is charged as held at one unrated bank. "
        "List the accounts among the assets or the counterparties."
    )
    deposit_not_listed = warning(
        "{amount:amount} of deposits in the balance sheet has no cedant, and is charged as held by one unrated cedant. "
        "List them among the counterparties."
    )
    receivable_not_listed = warning(
        "{amount:amount} of receivables in the balance sheet has no debtor, and is charged as type 2, none of it "
        "overdue. List them among the counterparties."
    )
    mitigation_missing = warning(
        "The risk-mitigating effect of these reinsurers counts as 0. Enter it, or give their share: {names}."
    )
    loan_in_spread_risk = warning(
        "Under these rules a defaulted loan belongs to spread risk, and has no default charge. "
        "Check that the assets hold: {names}."
    )
