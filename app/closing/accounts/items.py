"""The items of the balance sheet and of own funds, with their rows in templates S.02.01 and S.23.01."""

from typing import NamedTuple

from app.language import N_, _


class Item(NamedTuple):
    row: str
    label: str
    # nil: worth 0. entered: worth 0 unless a value is given. investment: from the asset list. held: from the asset
    # list if it is there. closing: computed. tax: deferred taxes. carried: the statutory value unless one is given.
    valuation: str = "carried"


ASSETS = {
    "goodwill": Item("R0010", N_("Goodwill"), "nil"),
    "deferred_acquisition_costs": Item("R0020", N_("Deferred acquisition costs"), "nil"),
    "intangibles": Item("R0030", N_("Intangible assets"), "entered"),
    "deferred_tax_assets": Item("R0040", N_("Deferred tax assets"), "tax"),
    "pension_surplus": Item("R0050", N_("Pension benefit surplus")),
    "own_use_property": Item("R0060", N_("Property and equipment for own use"), "held"),
    "property": Item("R0080", N_("Investment property"), "investment"),
    "participations": Item("R0090", N_("Participations"), "investment"),
    "listed_equities": Item("R0110", N_("Listed equities"), "investment"),
    "unlisted_equities": Item("R0120", N_("Unlisted equities"), "investment"),
    "government_bonds": Item("R0140", N_("Government bonds"), "investment"),
    "corporate_bonds": Item("R0150", N_("Corporate bonds"), "investment"),
    "structured_notes": Item("R0160", N_("Structured notes"), "investment"),
    "collateralised_securities": Item("R0170", N_("Collateralised securities"), "investment"),
    "funds": Item("R0180", N_("Investment funds"), "investment"),
    "derivatives": Item("R0190", N_("Derivatives held"), "investment"),
    "deposits": Item("R0200", N_("Term deposits"), "investment"),
    "other_investments": Item("R0210", N_("Other investments"), "investment"),
    "unit_linked_assets": Item("R0220", N_("Assets of unit-linked contracts")),
    "loans": Item("R0230", N_("Loans and mortgages"), "investment"),
    "recoverables.non_life": Item("R0290", N_("Recoverables, non-life"), "closing"),
    "recoverables.health": Item("R0300", N_("Recoverables, health not similar to life"), "closing"),
    "recoverables.health_slt": Item("R0320", N_("Recoverables, health similar to life"), "closing"),
    "recoverables.life": Item("R0330", N_("Recoverables, life"), "closing"),
    "recoverables.unit_linked": Item("R0340", N_("Recoverables, unit-linked"), "closing"),
    "deposits_to_cedants": Item("R0350", N_("Deposits to cedants"), "held"),
    "insurance_receivables": Item("R0360", N_("Insurance and intermediaries receivables")),
    "reinsurance_receivables": Item("R0370", N_("Reinsurance receivables")),
    "other_receivables": Item("R0380", N_("Other receivables")),
    "cash": Item("R0410", N_("Cash and cash equivalents"), "held"),
    "other_assets": Item("R0420", N_("Other assets")),
}

LIABILITIES = {
    "provisions.non_life": Item("R0520", N_("Technical provisions, non-life"), "closing"),
    "provisions.health": Item("R0560", N_("Technical provisions, health not similar to life"), "closing"),
    "provisions.health_slt": Item("R0610", N_("Technical provisions, health similar to life"), "closing"),
    "provisions.life": Item("R0650", N_("Technical provisions, life"), "closing"),
    "provisions.unit_linked": Item("R0690", N_("Technical provisions, unit-linked"), "closing"),
    "other_technical_provisions": Item("R0730", N_("Other technical provisions"), "nil"),
    "contingent_liabilities": Item("R0740", N_("Contingent liabilities")),
    "other_provisions": Item("R0750", N_("Provisions other than technical")),
    "pension_obligations": Item("R0760", N_("Pension benefit obligations")),
    "deposits_from_reinsurers": Item("R0770", N_("Deposits from reinsurers")),
    "deferred_tax_liabilities": Item("R0780", N_("Deferred tax liabilities"), "tax"),
    "derivative_liabilities": Item("R0790", N_("Derivatives owed"), "held"),
    "bank_debts": Item("R0800", N_("Debts to credit institutions"), "held"),
    "financial_liabilities": Item("R0810", N_("Other financial liabilities")),
    "insurance_payables": Item("R0820", N_("Insurance and intermediaries payables")),
    "reinsurance_payables": Item("R0830", N_("Reinsurance payables")),
    "other_payables": Item("R0840", N_("Other payables")),
    "subordinated_liabilities": Item("R0850", N_("Subordinated liabilities")),
    "other_liabilities": Item("R0880", N_("Other liabilities")),
}

ITEMS = ASSETS | LIABILITIES
SIDES = (("assets", ASSETS, N_("Total assets")), ("liabilities", LIABILITIES, N_("Total liabilities")))
STATUTORY_EQUITY = "equity"  # only checks that the accounts balance


class ItemName(str):
    """The key of an item, which a notice shows by its name in the language of the moment."""

    def __str__(self) -> str:
        return _(ITEMS[self].label)


TIERS = {
    "tier1": N_("Tier 1, unrestricted"),
    "tier1_restricted": N_("Tier 1, restricted"),
    "tier2": N_("Tier 2"),
    "tier3": N_("Tier 3"),
}


class FundItem(NamedTuple):
    row: str
    label: str
    nature: str  # a field of `ItemsByNature`
    tiers: tuple[str, ...] = ("tier1",)  # those allowed, the default first


_SUBORDINATED = ("tier2", "tier1_restricted", "tier3")

FUND_ITEMS = {
    "share_capital": FundItem("R0010", N_("Ordinary share capital"), "equity", ("tier1", "tier2")),
    "share_premium": FundItem("R0030", N_("Share premium account"), "equity", ("tier1", "tier2")),
    "initial_funds": FundItem("R0040", N_("Initial funds and members' contributions"), "equity", ("tier1", "tier2")),
    "member_accounts": FundItem("R0050", N_("Subordinated member accounts"), "equity", _SUBORDINATED),
    "surplus_funds": FundItem("R0070", N_("Surplus funds"), "equity"),
    "preference_shares": FundItem("R0090", N_("Preference shares"), "equity", _SUBORDINATED),
    "subordinated_liabilities": FundItem("R0140", N_("Subordinated liabilities"), "debt", _SUBORDINATED),
    "other_approved": FundItem("R0180", N_("Other approved items"), "equity", ("tier3", *_SUBORDINATED[:2], "tier1")),
    "own_shares": FundItem("R0710", N_("Own shares"), "reserve"),
    "distributions": FundItem("R0720", N_("Foreseeable distributions"), "reserve"),
    "ring_fenced": FundItem("R0740", N_("Restricted items of ring-fenced funds"), "reserve"),
    "not_own_funds": FundItem("R0220", N_("Equity that does not qualify"), "deduction"),
    "unpaid_initial_funds": FundItem("R0310", N_("Unpaid initial funds"), "ancillary", ("tier2",)),
    "guarantees": FundItem("R0340", N_("Letters of credit and guarantees"), "ancillary", ("tier2",)),
    "members_calls": FundItem("R0360", N_("Members' calls under Article 96(3)"), "ancillary", ("tier2",)),
    "other_members_calls": FundItem("R0370", N_("Other members' calls"), "ancillary", ("tier3", "tier2")),
    "other_ancillary": FundItem("R0390", N_("Other ancillary own funds"), "ancillary", ("tier3", "tier2")),
}
