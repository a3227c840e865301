"""The step of experience mortality."""

from app.closing.protection.inputs.annuities import MORTALITY_TABLE
from app.closing.protection.inputs.tables import BUILT_IN
from app.language import N_, _
from app.model.closing import Closing
from app.model.pages import Page, Step
from app.model.results import Results
from app.model.tables import Row
from app.studies.mortality import inputs
from app.studies.mortality.inputs import EXPOSURES, METHOD, SEXES, TITLE, VALUES_ANNUITIES

_SCOPE = (inputs.REFERENCE, inputs.GROUP, inputs.FIRST_YEAR, inputs.LAST_YEAR)
_AGES = (inputs.FIRST_AGE, inputs.LAST_AGE)
_FIT = (inputs.ESTIMATOR, inputs.METHOD, *_AGES, inputs.SMOOTHING, inputs.ORDER, inputs.ABATEMENT)
_NO_TABLE = N_("There is no experience table yet. The notices say why.")
_NAMED_IN = {inputs.GROUP.key: (EXPOSURES, "group"), inputs.REFERENCE.key: (MORTALITY_TABLE, "table")}


def _sexes(closing: Closing, _outcome: Results, _names: list[str]) -> dict[str, str]:
    given = {row.get("sex", "unisex") for row in closing[EXPOSURES].rows}
    return {sex: _(label) for sex, label in SEXES.items() if sex in given}


def _names(key: str, closing: Closing) -> list[str]:
    table, name = _NAMED_IN[key]
    built_in = [text for text, *_files in BUILT_IN.values()] if table is MORTALITY_TABLE else []
    return list(dict.fromkeys((*(str(row.get(name, "")) for row in closing[table].rows), *built_in)))


def _offers(closing: Closing) -> dict[str, tuple[str, list[str]]]:
    return {
        inputs.GROUP.key: (_("Everybody"), _names(inputs.GROUP.key, closing)),
        inputs.REFERENCE.key: (_("Automatic"), _names(inputs.REFERENCE.key, closing)),
    }


def _applies(key: str, closing: Closing, _chosen: Row) -> bool:
    if key in (inputs.SMOOTHING.key, inputs.ORDER.key):
        return bool(closing[METHOD] == "whittaker_henderson")
    return key not in _NAMED_IN or key in closing.settings or len(_names(key, closing)) > 1


STEP = Step(
    "mortality",
    TITLE,
    N_("Do our members die as the reference table says, and which table fits them?"),
    businesses=("savings", "death", "casualty"),
    # The choice of valuing the annuities must stay within reach, even if the tables are gone.
    stays_open=lambda closing: bool(closing[VALUES_ANNUITIES]),
    parts=_sexes,
    offers=_offers,
    applies=_applies,
    welcome=N_(
        "Build an experience table from your members, compare it with a reference table, and value the annuities "
        "with it.\n\n"
        "Import or paste a listing of everybody who was covered during the period, those who left or died included: "
        "member number, date of birth, sex, date of entry, date of exit and reason for exit (1 for a death), and a "
        "group if you wish. Only totals by age are kept in the project, never the members.\n\n"
        "The reference is the closing's mortality table. Import one too, if the closing has none."
    ),
    part_title=N_("Sex"),
    headlines=("mortality.deaths", "mortality.expected_deaths", "mortality.actual_to_expected"),
    groups={
        N_("Data"): {
            N_("Listing"): Page(
                ("account",),
                empty=N_("The exposures were not made from a member listing."),
                whole=True,
                below="imports",
            ),
            N_("Populations"): Page(("populations", "exposure"), settings=_SCOPE, whole=True),
            N_("Exposures"): Page(tables=(EXPOSURES,), whole=True),
            N_("Reference table"): Page(tables=(MORTALITY_TABLE,), settings=(inputs.REFERENCE,), whole=True),
        },
        N_("Crude rates"): {
            N_("Chart"): Page(("crude_chart",), settings=(inputs.ESTIMATOR, *_AGES, inputs.CONFIDENCE)),
            N_("By age"): Page(("crude",), settings=(inputs.CONFIDENCE,)),
            N_("Survival"): Page(
                ("survival",),
                settings=(inputs.FIRST_AGE, inputs.CONFIDENCE),
                empty=N_("Kaplan-Meier needs the numbers at risk, which come from a member listing."),
            ),
        },
        N_("Smoothing"): {
            N_("Fitted rates"): Page(("fit",), settings=_FIT, empty=_NO_TABLE),
            N_("Logits"): Page(("logits",), settings=_FIT, empty=_NO_TABLE),
            N_("Residuals"): Page(("residuals",), settings=_FIT, empty=_NO_TABLE),
            N_("Methods compared"): Page(("methods",), settings=_FIT),
            N_("Curves"): Page(("methods_chart",), settings=_FIT),
            N_("Parameters"): Page(("parameters",), settings=_FIT),
            N_("Cox's model"): Page(
                ("cox",),
                settings=(inputs.GROUP, inputs.ABATEMENT),
                empty=N_("Cox's model needs deaths in two sexes or two groups."),
                whole=True,
            ),
        },
        N_("Actual and expected"): {
            N_("Chart"): Page(("deaths_chart",), settings=_SCOPE, whole=True),
            N_("By population"): Page(("by_population",), whole=True),
            N_("By age"): Page(("by_age",), whole=True),
            N_("By year"): Page(("by_year",), empty=N_("The exposures give no year."), whole=True),
        },
        N_("Experience table"): {
            N_("Annuities"): Page(
                ("expectancies", "annuities"),
                settings=(inputs.EXPECTANCY_AGE, VALUES_ANNUITIES),
                empty=_NO_TABLE,
                whole=True,
                below="space",
            ),
            N_("Death rates"): Page(
                ("table",), settings=(inputs.KANNISTO_CLOSURE, inputs.CONVERGENCE_AGE), empty=_NO_TABLE, whole=True
            ),
            N_("By decade"): Page(("by_decade",), empty=_NO_TABLE),
        },
    },
)
