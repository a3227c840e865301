"""The headings that an account can be mapped to, and where each leads."""

from typing import Literal, NamedTuple

from app.closing.accounts.items import FUND_ITEMS, ITEMS, STATUTORY_EQUITY
from app.language import N_

Nature = Literal["equity", "investment", "provisions", "ceded", "sheet", "result", "outside"]


class Heading(NamedTuple):
    label: str
    nature: Nature
    item: str = ""  # of the balance sheet
    credit_item: str = ""  # instead, for an account that is in credit
    is_nil: bool = False  # it has no Solvency II value, though its item has
    # What shares it between segments by default: premiums, claims, reserves, annuities, unit_linked, or ceded_ one.
    driver: str = ""
    columns: tuple[str, ...] = ()  # of the accounts by line
    sign: int = 1  # in those columns, of a debit


def _result(label: str, driver: str, *columns: str, sign: int = 1) -> Heading:
    return Heading(label, "result", driver=driver, columns=columns, sign=sign)


def _as_item(key: str) -> Heading:
    is_held = key in ("own_use_property", "unit_linked_assets", "deposits_to_cedants")
    return Heading(ITEMS[key].label, "investment" if is_held or ITEMS[key].valuation == "investment" else "sheet", key)


EXPENSES = {
    "acquisition": _result(N_("Acquisition expenses"), "premiums", "acquisition"),
    "administration": _result(N_("Administrative expenses"), "premiums", "administration"),
    "claims_management": _result(N_("Claims management expenses"), "claims", "claims_management"),
    "investment": _result(N_("Investment expenses"), "premiums", "investment"),
    "overheads": _result(N_("Overheads"), "premiums", "overheads"),
}
OWN_FUNDS = ("initial_funds", "share_capital", "share_premium")
UNKNOWN = "unknown"

HEADINGS = {
    **{key: Heading(FUND_ITEMS[key].label, "equity", STATUTORY_EQUITY) for key in OWN_FUNDS},
    "equity": Heading(N_("Reserves and retained earnings"), "equity", STATUTORY_EQUITY),
    "last_result": Heading(N_("Result not yet allocated"), "equity", STATUTORY_EQUITY),
    "property_companies": Heading(N_("Shares in property companies"), "investment", "property"),
    "equities": Heading(N_("Equities, listed or not"), "investment", "listed_equities"),
    "bonds": Heading(N_("Bonds of any issuer"), "investment", "corporate_bonds"),
    "bond_differences": Heading(N_("Amortisation of bonds"), "sheet", "corporate_bonds"),
    "accrued_interest": Heading(N_("Accrued interest"), "sheet", "other_assets"),
    "equipment": Heading(N_("Equipment"), "sheet", "own_use_property"),
    "bank": Heading(N_("Bank accounts, by their sign"), "sheet", "cash", "bank_debts"),
    "policyholders": Heading(
        N_("Policyholders, by their sign"), "sheet", "insurance_receivables", "insurance_payables"
    ),
    "reinsurers": Heading(N_("Reinsurers, by their sign"), "sheet", "reinsurance_receivables", "reinsurance_payables"),
    "third_parties": Heading(N_("Other parties, by their sign"), "sheet", "other_receivables", "other_payables"),
    "accruals": Heading(N_("Accruals, by their sign"), "sheet", "other_assets", "other_liabilities"),
    "deferred_charges": Heading(N_("Deferred charges"), "sheet", "other_assets", is_nil=True),
    "deferred_commissions": Heading(N_("Deferred reinsurance commissions"), "sheet", "other_liabilities", is_nil=True),
    **{key: _as_item(key) for key, item in ITEMS.items() if item.valuation != "closing"},
    "other_technical_provisions": Heading(N_("Other technical provisions"), "provisions", "other_technical_provisions"),
    "claims_provisions": Heading(N_("Claims provisions"), "provisions", driver="reserves"),
    "premium_provisions": Heading(N_("Unearned premiums and unexpired risks"), "provisions", driver="premiums"),
    "annuity_provisions": Heading(N_("Provisions for annuities"), "provisions", driver="annuities"),
    "unit_linked_provisions": Heading(N_("Unit-linked provisions"), "provisions", driver="unit_linked"),
    "provisions": Heading(N_("Life and other insurance provisions"), "provisions", driver="reserves"),
    "ceded_provisions": Heading(N_("Ceded provisions"), "ceded", driver="ceded_reserves"),
    "ceded_annuity_provisions": Heading(N_("Ceded provisions for annuities"), "ceded", driver="annuities"),
    "premiums": _result(N_("Written premiums"), "premiums", "written", "earned", sign=-1),
    "unearned_change": _result(N_("Change in unearned premiums"), "premiums", "earned", sign=-1),
    "premiums_ceded": _result(N_("Written premiums, ceded"), "ceded_premiums", "written_ceded", "earned_ceded"),
    "unearned_change_ceded": _result(N_("Change in unearned premiums, ceded"), "ceded_premiums", "earned_ceded"),
    "claims_paid": _result(N_("Paid claims"), "claims", "claims", "paid"),
    "annuities_paid": _result(N_("Annuities paid"), "annuities", "claims"),
    "surrenders": _result(N_("Surrenders"), "claims", "claims", "surrenders"),
    "claims_change": _result(N_("Change in claims provisions"), "claims", "claims"),
    "claims_ceded": _result(N_("Claims incurred, ceded"), "ceded_claims", "claims_ceded", sign=-1),
    **EXPENSES,
    "commissions": _result(N_("Reinsurance commissions"), "ceded_premiums", "commissions", sign=-1),
    "other_technical": _result(N_("Other technical balance"), "premiums", "other"),
    "other_result": Heading(N_("Other income and charges"), "result"),
    "outside": Heading(N_("Outside the balance sheet"), "outside"),
}
# Until she says what it is, a debit is worth nothing and a credit is owed, so that it cannot flatter own funds.
WITH_UNKNOWN = HEADINGS | {UNKNOWN: Heading(N_("Not mapped"), "sheet", "other_assets", "other_liabilities")}
