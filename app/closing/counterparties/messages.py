"""The wording of the notices on counterparty default risk."""

from app.closing.rules.risks import risk_name
from app.model.messages import Notices, information, warning


class CounterpartyNotices(Notices):
    step = "capital"
    source = "counterparties"
    formats = {"risk": risk_name}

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
    guarantees_possible = information(
        "The balance sheet has contingent liabilities. If they are guarantees given, "
        "list them among the counterparties (Article 189(2)(e))."
    )
    eligibility_assumed = warning(
        "These reinsurers are rated below step 3, and are taken to meet Article 211: {names}. "
        "Give their solvency ratio or their status."
    )
    reinsurer_below_scr = warning(
        "These reinsurers are below their SCR, so the capital that they save counts only in proportion to their "
        "solvency ratio (Article 211(3)): {names}. If no recovery plan is under way, set their status to not eligible."
    )
    reinsurer_not_recognised = warning(
        "The capital that these reinsurers save does not count (Article 211), whatever their collateral: {names}."
    )
    unrecognised_not_in_entered = warning(
        "Some reinsurance is not recognised, and Margelle cannot take it out of an entered charge. "
        "Check that these allow for it: {risks:risk}."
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
