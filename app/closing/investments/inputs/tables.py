"""The columns of the asset list, under the headers that asset managers give them."""

from app.language import N_
from app.model.fields import Amount, Choice, Day, Field, Flag, Integer, Number, Rate
from app.model.needs import Need
from app.model.tables import Declaration, Proportion

UNRATED_STEP = 9  # as in template S.06.02
# In S.06.02, this column includes the accrued interest.
WHOLE_VALUES = ("total Solvency II amount", "montant total Solvabilité II", "montant total Solvency II", "C0170")
RATINGS = ("rating", "rating_sp", "rating_moodys", "rating_fitch")

TREATMENTS = {
    "bond": N_("Bond or loan"),
    "covered": N_("Covered bond"),
    "exempt": N_("Exempt public debt"),
    "regional": N_("Other region or local authority"),
    "type1": N_("Type 1 equity"),
    "type2": N_("Type 2 equity"),
    "strategic": N_("Strategic participation"),
    "long_term": N_("Long-term equity"),
    "infrastructure": N_("Infrastructure equity"),
    "infrastructure_corporate": N_("Infrastructure corporate equity"),
    "property": N_("Property"),
    "bank": N_("Cash at bank"),
    "receivable": N_("Receivable"),
    "hedge": N_("Hedge, with no credit taken"),
}

ISSUER_STATUSES = {
    "bank": N_("Bank that meets its requirements"),
    "insurer": N_("Insurer under Solvency II"),
    "equivalent": N_("Insurer in an equivalent regime"),
    "below_minimum": N_("Insurer below its MCR"),
    "other": N_("Neither a bank nor an insurer"),
}


# As S.06.02 words them. Its steps 2a, 3a and 3b are those of unrated issuers.
_STEP_NAMES = {
    f"{words}{step}": step if isinstance(step, int) else UNRATED_STEP
    for words in ("", "credit quality step ", "échelon de qualité de crédit ", "CQS ")
    for step in (*range(7), "2a", "3a", "3b")
} | dict.fromkeys(
    ("NR", "no rating available", "pas de notation disponible", "aucune notation disponible"), UNRATED_STEP
)
_FOR_FILING = N_("Kept for the list of assets that is filed.")
_AS_FILED = N_("The number of its answer in S.06.02.")


def _agency(key: str, label: str, *names: str) -> Field:
    aliases = tuple(f"{word}{name}" for name in names for word in ("", "notation ", "note ", "rating "))
    return Field(key, label, N_("Of two ratings the worse counts; of more, the second best."), aliases=aliases)


COLUMNS = (
    Field(
        "name",
        N_("Asset"),
        N_("The name of the line."),
        required=True,
        aliases=("libellé", "libellé valeur", "libellé du titre", "désignation", "titre", "nom", "instrument name"),
        loose_names=(
            "intitulé",
            "libellé instrument",
            "libellé de l'actif",
            "nom du titre",
            "instrument",
            "security name",
            "item title",
            "intitulé de l'élément",
            "dénomination de l'élément",
            "désignation de la valeur",
            "description",
        ),
    ),
    Field(
        "code",
        N_("Code"),
        N_("The ISIN, or any other identifier."),
        aliases=("ISIN", "code ISIN", "code valeur"),
        loose_names=(
            "ISIN code",
            "code titre",
            "code instrument",
            "identifiant",
            "asset ID code",
            "asset ID code and type of code",
            "code d'identification de l'actif",
            "code d'identification de l'actif et type de code",
        ),
    ),
    Field(
        "cic",
        N_("CIC"),
        N_("The country of listing and the category, such as FR21. It sets the treatment."),
        required=True,
        aliases=("code CIC", "CIC code"),
    ),
    Amount(
        "value",
        N_("Market value"),
        N_("Converted to euros, in the closing's unit. For a line of a fund, your share of it."),
        aliases=("valeur boursière", "valorisation", "valeur de réalisation", "valeur S2", "juste valeur"),
        loose_names=(
            "valeur actuelle",
            "valeur vénale",
            "évaluation",
            "estimation",
            "montant valorisé",
            "contre-valeur",
            "fair value",
            *WHOLE_VALUES,
        ),
        expected=True,
    ),
    Amount(
        "accrued",
        N_("Accrued interest"),
        N_("It is added to the market value. Leave it blank if that includes it."),
        default=0.0,
        aliases=("coupon couru", "coupons courus", "ICNE"),
        loose_names=("intérêts courus", "intérêts courus non échus", "couru"),
    ),
    Amount(
        "acquisition_value",
        N_("Acquisition value"),
        N_("Before depreciation. It is reconciled to the books, and goes in the list of assets that is filed."),
        aliases=("prix de revient", "coût d'acquisition", "valeur d'achat", "book cost"),
        loose_names=(
            "prix de revient total",
            "valeur comptable",
            "valeur brute",
            "book value",
        ),
    ),
    Field(
        "issuer",
        N_("Issuer"),
        N_("For a property, its building. By default, the name of the line."),
        aliases=("nom de l'émetteur", "issuer name"),
    ),
    Field(
        "group",
        N_("Issuer's group"),
        N_("Issuers of one group are a single name for concentration risk."),
        aliases=("groupe", "groupe émetteur", "issuer group"),
    ),
    Field(
        "country",
        N_("Issuer's country"),
        N_("Two letters, such as FR. It tells whether a government bond is exempt."),
        aliases=("pays", "pays émetteur", "code pays", "issuer country"),
    ),
    Field(
        "currency",
        N_("Currency"),
        N_(
            "Three letters, such as USD. By default, that of an equity's listing or of a property's country; "
            "otherwise that of the fund, or the euro."
        ),
        aliases=("devise", "devise de cotation", "code devise"),
    ),
    Field(
        "rating",
        N_("Rating"),
        N_("Such as AA-, Baa1 or A-1+. Separate several with a slash. Blank or NR means unrated."),
        aliases=("note", "notation retenue", "notation externe"),
        loose_names=("external rating",),
    ),
    _agency("rating_sp", N_("S&P rating"), "S&P", "SP", "Standard & Poor's"),
    _agency("rating_moodys", N_("Moody's rating"), "Moody's", "Moodys"),
    _agency("rating_fitch", N_("Fitch rating"), "Fitch"),
    Choice(
        "credit_step",
        N_("Credit quality step"),
        N_("0 (AAA) to 6, or 9 for unrated. It replaces the ratings."),
        aliases=("CQS", "échelon", "échelon de crédit"),
        options={step: str(step) for step in (*range(7), UNRATED_STEP)},
        synonyms=_STEP_NAMES,
    ),
    Amount(
        "nominal",
        N_("Nominal"),
        N_("In the same currency and unit as the market value. It gives the bond's spread."),
        aliases=("valeur nominale", "montant nominal", "par amount"),
        loose_names=(
            "quantité / nominal",
            "nominal / quantité",
            "quantité ou nominal",
            "qté / nominal",
            "montant au pair",
            "pair",
        ),
    ),
    Rate(
        "coupon",
        N_("Coupon"),
        N_("The yearly rate."),
        minimum=0,
        maximum=0.25,
        aliases=("taux du coupon", "taux coupon", "taux facial", "taux nominal", "coupon rate"),
    ),
    Integer(
        "frequency",
        N_("Coupons per year"),
        N_("From 1 to 12."),
        default=1,
        minimum=0,
        maximum=12,
        aliases=("fréquence", "fréquence du coupon", "coupon frequency"),
    ),
    Day(
        "maturity",
        N_("Maturity date"),
        N_("With the coupon, it gives the cash flows. For a callable bond, the date that you expect."),
        aliases=("échéance", "maturité", "date de maturité"),
    ),
    Flag(
        "floating",
        N_("Floating rate"),
        N_("The rate is then fixed until the next coupon only."),
        default=False,
        aliases=("taux révisable",),
    ),
    Number(
        "modified_duration",
        N_("Modified duration"),
        N_("In years. It is enough for a bond with no coupon and maturity date."),
        minimum=0,
        maximum=100,
        aliases=("sensibilité", "sensibilité taux", "duration modifiée", "duration"),
    ),
    Number(
        "spread_duration",
        N_("Spread duration"),
        N_("In years, where it is not the modified duration."),
        minimum=0,
        maximum=100,
        aliases=("sensibilité crédit", "sensibilité spread", "credit sensitivity"),
    ),
    Field(
        "fund",
        N_("Held through"),
        N_("For a look-through line, the name or the code of its fund's own row."),
        aliases=("fonds", "OPC", "OPCVM", "fonds parent"),
    ),
    Rate(
        "weight",
        N_("Weight in the fund"),
        N_("For a look-through line, its share of the fund's net assets. It replaces the market value."),
        minimum=-2,
        maximum=2,
        aliases=("poids", "pondération"),
    ),
    Choice(
        "treatment",
        N_("Treatment"),
        N_("It replaces the treatment that the CIC gives. You must be able to justify it."),
        options=TREATMENTS,
    ),
    Choice(
        "issuer_status",
        N_("Issuer's prudential status"),
        N_("An unrated bank or insurer has its own factors (Articles 180 and 182). A deposit is taken to be a bank's."),
        options=ISSUER_STATUSES,
        synonyms={"banque": "bank", "assureur": "insurer", "mutuelle": "insurer", "autre": "other"},
    ),
    Rate(
        "solvency_ratio",
        N_("Solvency ratio"),
        N_("Of an unrated insurer under Solvency II: its eligible own funds over its SCR."),
        minimum=0,
        maximum=20,
        aliases=("ratio de solvabilité", "couverture du SCR", "SCR ratio"),
    ),
    Flag(
        "own_group",
        N_("Within your group"),
        N_(
            "A fully consolidated insurer, holding or ancillary company of your group that meets Article 184(2)(b). "
            "It is left out of concentration risk."
        ),
    ),
    Number("quantity", N_("Quantity"), _FOR_FILING, aliases=("qté", "nombre de parts", "nombre de titres")),
    Field(
        "issuer_code",
        N_("Issuer's LEI"),
        _FOR_FILING,
        aliases=("LEI", "issuer code", "issuer code and type of code", "code de l'émetteur"),
    ),
    Field(
        "group_code",
        N_("Group's LEI"),
        _FOR_FILING,
        aliases=("issuer group code", "issuer group code and type of code", "code du groupe de l'émetteur"),
    ),
    Field("sector", N_("Issuer's sector"), _FOR_FILING, aliases=("NACE", "code NACE", "issuer sector")),
    Field("custodian", N_("Custodian"), _FOR_FILING, aliases=("conservateur",)),
    Field("custodian_code", N_("Custodian's LEI"), _FOR_FILING, aliases=("custodian code and type of code",)),
    Field("custody_country", N_("Country of custody"), _FOR_FILING),
    Field("valuation_method", N_("Valuation method"), _AS_FILED),
    Field("rating_agency", N_("Rating agency"), _FOR_FILING, aliases=("nominated ECAI", "OEEC désigné")),
    Field("pledged", N_("Pledged as collateral"), _AS_FILED, aliases=("asset pledged as collateral",)),
    Flag("bail_in", N_("Subject to bail-in"), _FOR_FILING),
    Field("property_type", N_("Property type"), _AS_FILED),
    Field("property_location", N_("Property location"), _AS_FILED),
)

ASSET_LIST = Declaration(
    "assets",
    N_("Asset list"),
    N_("Every investment and bank account, with the lines of the funds that you look through."),
    COLUMNS,
    (),
    aliases=("actifs", "placements", "inventaire", "portefeuille"),
    proportions=(Proportion("value", 1 / 200, 200), Proportion("accrued", 0, 1 / 2, "value")),
    need=Need("investments", N_("Custodian")),
    quarterly=True,
)

SYMMETRIC_ADJUSTMENT = Rate(
    "symmetric_adjustment",
    N_("Symmetric adjustment"),
    N_("EIOPA publishes it monthly. Give it before its bounds, which each rule set then applies."),
    minimum=-0.3,
    maximum=0.3,
    aliases=("dampener",),
    on_roll="renewed",
    quarterly=True,
)
INPUTS = (ASSET_LIST, SYMMETRIC_ADJUSTMENT)
