"""What is kept of the managers' files: one row for each fund, and one for each of its lines."""

from app.closing.investments.inputs.tables import ASSET_LIST
from app.language import N_
from app.model.fields import Day, Field, Flag, Integer, Number, Rate
from app.model.needs import Need
from app.model.tables import Declaration

MOST_LINES = 200_000  # in the files, and again once the funds within funds are opened

_FUND = Field("fund", N_("Fund's code"), N_("The ISIN of the share class, as its file gives it."), required=True)

FUNDS = Declaration(
    "funds",
    N_("Fund files"),
    N_("One row for each fund whose TPT file was imported. Delete a row to stop looking through its fund."),
    (
        _FUND,
        Field("fund_name", N_("Fund's name"), N_("It matches a line that has no code.")),
        Day("file_date", N_("Date of the file"), N_("The day of its positions."), required=True),
        Field(
            "held_as",
            N_("Held as"),
            N_("The code or the name in your asset list, if you hold another share class. Separate several with ;"),
        ),
        Field("fund_currency", N_("Fund's currency"), N_("That of its net assets.")),
        Number("net_assets", N_("Net assets"), N_("Of the share class, in the fund's currency.")),
        Number("share_price", N_("Share price"), N_("In the fund's currency.")),
        Field("fund_cic", N_("Fund's CIC"), N_("As its manager classes it.")),
        Field("manager", N_("Manager"), N_("The issuer of the fund.")),
        Field("manager_code", N_("Manager's LEI"), N_("Kept for the list of assets that is filed.")),
        Field("fund_country", N_("Fund's country"), N_("Kept for the list of assets that is filed.")),
    ),
    ("fund",),
    need=Need("investments", N_("Fund managers"), is_optional=True),
)

# By the name of its shock in the engine.
CONTRIBUTIONS = {
    shock: Rate(f"scr_{shock}", label, N_("The loss that the manager computed, as a share of the fund's net assets."))
    for shock, label in {
        "rates_up": N_("Manager: rates up"),
        "rates_down": N_("Manager: rates down"),
        "type1": N_("Manager: type 1 equities"),
        "type2": N_("Manager: type 2 equities"),
        "property": N_("Manager: property"),
        "spread": N_("Manager: spread on bonds"),
        "structured": N_("Manager: spread on structured products"),
        "credit_up": N_("Manager: credit derivatives, spreads up"),
        "credit_down": N_("Manager: credit derivatives, spreads down"),
        "currency_up": N_("Manager: currencies up"),
        "currency_down": N_("Manager: currencies down"),
    }.items()
}


def _as_listed(key: str, text: str, kind: type[Field] = Field) -> Field:
    """A column of the asset list, free of its bounds and its other names: a derivative's duration can be negative."""
    return kind(key, ASSET_LIST.column(key).label, text)


_AS_GIVEN = N_("As the manager gives it.")
FUND_LINES = Declaration(
    "fund_lines",
    N_("Lines of the funds"),
    N_("What each fund holds, from its TPT file. A new file replaces the lines of its own fund."),
    (
        _FUND,
        _as_listed("name", N_("The name of the line.")),
        _as_listed("code", N_("That of a fund leads to its own file.")),
        _as_listed("cic", N_("The country of listing and the category, such as FR21. It sets the treatment.")),
        Rate("weight", N_("Weight in the fund"), N_("Its share of the fund's net assets."), required=True),
        Rate(
            "exposure",
            N_("Exposure in the fund"),
            N_("Of a derivative, as a share of the net assets. A sale is negative."),
        ),
        ASSET_LIST.column("treatment"),
        *(_as_listed(key, _AS_GIVEN) for key in ("currency", "issuer", "group", "country")),
        ASSET_LIST.column("credit_step"),
        _as_listed("modified_duration", _AS_GIVEN, Number),
        _as_listed("spread_duration", _AS_GIVEN, Number),
        _as_listed("maturity", _AS_GIVEN, Day),
        _as_listed("coupon", N_("It is used only for a bond with no duration."), Rate),
        _as_listed("frequency", _AS_GIVEN, Integer),
        _as_listed("floating", _AS_GIVEN, Flag),
        Flag("covered", N_("Covered"), N_("A covered bond that meets the UCITS directive.")),
        Flag("guaranteed", N_("State guarantee"), N_("Its issuer's state guarantees it whole.")),
        Integer("zone", N_("Zone of listing"), N_("0 for unlisted, 1 for the EEA, 2 for the OECD, 3 for elsewhere.")),
        Flag("rolled", N_("Hedge renewed"), N_("If not, a hedge counts for the part of the year that it still runs.")),
        Field("underlying_cic", N_("Underlying's CIC"), _AS_GIVEN),
        Field("underlying_currency", N_("Underlying's currency"), N_("For a forward, the other currency.")),
        Field("category", N_("Category in S.06.03"), _AS_GIVEN),
        *(_as_listed(key, _AS_GIVEN) for key in ("issuer_code", "group_code", "sector")),
        *CONTRIBUTIONS.values(),
    ),
    (),
    on_roll="kept",  # the funds' own table is awaited, and each file that stays old has its warning
    may_repeat=True,
)

HEDGES = Flag(
    "fund_hedges",
    N_("Count the hedges inside funds"),
    N_(
        "Forwards and futures lower the risk of their fund. You must be able to show that they meet Articles 209 and "
        "210, and that the manager renews them."
    ),
    default=True,
    listed="if_set",
)
MANAGERS_FIGURES = Flag(
    "fund_contributions",
    N_("Use the managers' SCR for what Margelle cannot value"),
    N_(
        "For options, credit derivatives, convertibles, securitisations and lines that lack data, where the file gives "
        "their contributions. The same amounts serve under both rule sets."
    ),
    default=False,
    listed="if_set",
)
INPUTS = (FUNDS, FUND_LINES, HEDGES, MANAGERS_FIGURES)
