"""The year's investment income and claims in detail, which only the templates read."""

from app.language import N_
from app.model.fields import Amount, Choice, Field, Integer, Year, positive_amount
from app.model.tables import SEGMENT, Declaration

# By the first character of the CIC.
ASSET_CATEGORIES = {
    "government_bonds": ("1", N_("Government bonds")),
    "corporate_bonds": ("2", N_("Corporate bonds")),
    "equities": ("3", N_("Equities")),
    "funds": ("4", N_("Funds")),
    "structured_notes": ("5", N_("Structured notes")),
    "collateralised_securities": ("6", N_("Collateralised securities")),
    "deposits": ("7", N_("Cash and deposits")),
    "loans": ("8", N_("Loans and mortgages")),
    "property": ("9", N_("Property")),
    "other_investments": ("0", N_("Other investments")),
}
_EARNED = N_("Earned in the year, gross of expenses.")

INVESTMENT_INCOME = Declaration(
    "investment_income",
    N_("Investment income"),
    N_("The year's income and gains by category, for S.09.01 and S.29.02. A blank is unknown; write 0 for nothing."),
    (
        Choice(
            "category",
            N_("Asset category"),
            N_("By its name, or by the first character of its CIC."),
            required=True,
            options={key: label for key, (_digit, label) in ASSET_CATEGORIES.items()},
            synonyms={digit: key for key, (digit, _label) in ASSET_CATEGORIES.items()},
        ),
        Amount("dividends", N_("Dividends"), _EARNED),
        Amount("interest", N_("Interest"), _EARNED, aliases=("coupons",)),
        Amount("rent", N_("Rent"), _EARNED),
        Amount(
            "realised",
            N_("Gains on sales"),
            N_("The price less the Solvency II value at the previous year-end, or less the cost if bought since."),
        ),
        Amount(
            "unrealised",
            N_("Unrealised gains"),
            N_("Of the year, on what is still held. Blank compares the two asset lists, where they can tell."),
        ),
    ),
    ("category",),
    next_year=lambda _table: (),
)

CLAIM_LISTING = Declaration(
    "claim_listing",
    N_("Claims of the return"),
    N_("Every reported claim at the year-end, for S.20.01 and S.21.01. Gross of reinsurance, without expenses."),
    (
        SEGMENT,
        Field("claim", N_("Claim"), N_("Its reference, for you to find it."), loose_names=("numéro de sinistre",)),
        Year(
            "origin",
            N_("Accident year"),
            N_("The calendar year."),
            required=True,
            minimum=1900,
            maximum=2200,
            loose_names=("survenance", "exercice de survenance"),
        ),
        Year("reported", N_("Year reported"), N_("The calendar year."), required=True, minimum=1900, maximum=2200),
        positive_amount("opening_reserve", N_("Opening case reserve"), N_("0 if it was not open."), default=0.0),
        Amount("paid_before", N_("Paid in earlier years"), N_("Less recoveries from third parties."), default=0.0),
        Amount("paid_in_year", N_("Paid in the year"), N_("Less recoveries from third parties."), default=0.0),
        positive_amount("closing_reserve", N_("Closing case reserve"), N_("0 if it was not open."), default=0.0),
        Integer(
            "count",
            N_("Number of claims"),
            N_("A row may total several claims of the same state and of about the same size."),
            default=1,
            minimum=1,
            maximum=10**9,
        ),
    ),
    (),
    next_year=lambda _table: (),
    may_repeat=True,
)
DECLARATIONS = (INVESTMENT_INCOME, CLAIM_LISTING)
