"""The step of treaty pricing."""

from collections.abc import Iterator

from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.lines import LINES
from app.language import N_, _
from app.model.closing import Closing
from app.model.pages import EditButton, Page, Request, Step
from app.model.results import Results
from app.model.summaries import figure_text
from app.model.tables import Row
from app.studies.treaty.calculate.programme import in_force, with_programme_to_price
from app.studies.treaty.inputs import settings, tables

_MOST_HEADLINES = 4
_PRICES = Request("treaties", lambda closing: closing)
_SENSITIVITIES = Request("sensitivities", lambda closing: closing.with_settings({settings.SENSITIVITIES: True}))
_AS_IF = ("premium", "revaluation", "premium_inflation", "claims_inflation", "stability_inflation")
_RATIO = ("attritional_only", "large_claim_load", "loss_ratio", "volatility")
_FREQUENCY = ("threshold", "frequency_law", "frequency", "dispersion")
_SEVERITY = ("threshold", "severity_law", "shape", "scale", "largest_claim")
_CURVE = ("curve", "curve_parameter", "total_losses", "profile_growth", "loss_ratio")
_FACTORS = ("branch", "proportional_factor", "average_factor", "minimum_factor", "maximum_factor")
_SIMULATION = (settings.SIMULATIONS, settings.SEED)
_RETURN = (settings.CAPITAL_METHOD, settings.REQUIRED_RETURN, settings.TAX_RATE, settings.RISK_FREE_RATE)
_TIME = (settings.TIME_EXPONENT, settings.GOING_CONCERN, settings.GRADUAL_SHARE)
_TRAC = (settings.GROUP_DIVERSIFICATION, settings.MINIMUM_CAPITAL, settings.CURRENCY_RATE, *_TIME)

_NO_LISTING = N_("This needs a listing of large claims, and the premiums of their years.")
_NO_FIT = N_("This needs at least five listed claims above the threshold. Without them, enter the law at the side.")
_NO_TRIANGLE = N_("This needs the portfolio's triangle. Without one, enter the loss ratio at the side.")
_NO_LAYER = N_("This needs a layer, with a listing of large claims or its own triangle.")
_NO_PROFILE = N_("This needs a risk profile.")
_NO_PRICE = N_("No treaty of this portfolio is priced yet. The notices say why.")
_NO_PROGRAMME = N_("No programme is wholly priced yet. The notices say why.")


def _first_rows(closing: Closing) -> Closing:
    """The first segment that has treaties of its own in the closing, with those; or else a layer to fill in."""
    rows = [one for one in closing[SEGMENTS].filled() if one["lob"] in LINES and not LINES[one["lob"]].is_life]
    treaties = [one for _index, one in in_force(closing).values() if one.get("kind") not in (None, "surplus")]
    named = {one.get("segments") for one in treaties}
    first = max(rows, key=lambda one: (one["segment"] in named, one["excess_of_loss"]), default={}).get("segment")
    portfolio: Row = {"portfolio": first, "segment": first} if first else {"portfolio": _("Portfolio")}
    own: list[Row] = [
        {"treaty": one["name"], "kind": one["kind"]} for one in treaties if first and one.get("segments") == first
    ]
    own = own or [{"treaty": _("Layer 1"), "kind": "per_risk"}]
    terms = [{"portfolio": portfolio["portfolio"], **one} for one in own]
    return closing.with_rows(tables.PORTFOLIOS, [portfolio]).with_rows(tables.TERMS, terms)


def _prices(results: Results, portfolio: str) -> Iterator[tuple[str, str]]:
    """The price follows every choice, on whichever page it is made."""
    if "treaty" not in results.studies:
        return
    from app.studies.treaty.calculate.parts import Pricing  # it needs scipy, which is slow to import

    if not ((pricing := results.get(Pricing)) and portfolio in pricing.portfolios):
        return
    own = [one for one in pricing.portfolios[portfolio].treaties if one.price]
    for rank, treaty in enumerate(own[:_MOST_HEADLINES]):
        if figure := results.known_figures.get(f"treaty.{treaty.name}.technical_premium"):
            title = figure.segment if rank else _("Technical premium of {name}").format(name=figure.segment)
            yield title, figure_text(figure, results.unit)


def _with_programme(closing: Closing, _results: Results) -> Closing:
    return with_programme_to_price(closing)


def _with_recoveries(closing: Closing, results: Results) -> Closing:
    from app.studies.treaty.calculate.adoption import with_expected_recoveries
    from app.studies.treaty.calculate.parts import Pricing

    return with_expected_recoveries(closing, results.get(Pricing))


def _with_laws(closing: Closing, results: Results) -> Closing:
    from app.studies.treaty.calculate.adoption import with_large_claim_laws
    from app.studies.treaty.calculate.parts import Pricing

    return with_large_claim_laws(closing, results.get(Pricing))


_TO_REGISTER = EditButton("adopt_laws", N_("Use these laws for unreported large claims"), _with_laws)
_FROM_PROGRAMME = EditButton("price_programme", N_("Add the treaties of your programme"), _with_programme)
_TO_PROGRAMME = EditButton("adopt_recoveries", N_("Enter the expected recoveries in the programme"), _with_recoveries)
STEP = Step(
    "treaty",
    tables.TITLE,
    N_("Is the reinsurer's price fair, and what does each programme do for us?"),
    businesses=("casualty", "construction"),
    self_test={settings.SIMULATIONS: 2000},  # enough for a tail
    applies=lambda key, _closing, chosen: key not in tables.unused_by_laws(chosen),
    part_headlines=_prices,
    welcome=N_(
        "Price your treaties as a reinsurer would, set the quotes against that price, and see what each programme "
        "does to the SCR, the risk margin and the coverage.\n\n"
        "Name a portfolio and give its treaties. A quota share needs a loss ratio, or a triangle with its premiums. "
        "A layer needs a listing of large claims with the premiums of their years, or a risk profile, or simply a "
        "number of claims a year and Pareto's α."
    ),
    part_table=tables.PORTFOLIOS,
    starter=_first_rows,
    groups={
        N_("Data"): {
            N_("Treaties"): Page(tables=(tables.TERMS,), whole=True, below=_FROM_PROGRAMME),
            N_("Portfolios"): Page(tables=(tables.PORTFOLIOS,), whole=True),
            N_("History"): Page(tables=(tables.YEARS,), whole=True),
            N_("Large claims"): Page(tables=(tables.CLAIMS,), whole=True),
            N_("Triangles"): Page(tables=(tables.TRIANGLES,), whole=True),
            N_("Patterns"): Page(tables=(tables.PATTERNS,), whole=True),
            N_("Risk profile"): Page(tables=(tables.PROFILE,), whole=True),
            N_("ILF"): Page(tables=(tables.LIMIT_FACTORS,), whole=True),
        },
        N_("Experience"): {
            N_("As if"): Page(
                ("as_if",),
                choices=_AS_IF,
                settings=(settings.YEAR,),
                empty=N_("This needs the premiums of past years."),
            ),
            N_("Claims"): Page(("claims",), empty=_NO_LISTING),
            N_("Triangles"): Page(("triangles",), empty=_NO_LISTING),
            N_("Loss ratio"): Page(("loss_ratios",), choices=_RATIO, empty=_NO_TRIANGLE),
            N_("Burning cost"): Page(("burning_cost",), empty=_NO_LAYER),
            N_("Charts"): Page(("loss_ratio_chart", "burning_cost_chart"), empty=_NO_LAYER),
        },
        N_("Laws"): {
            N_("Numbers"): Page(("numbers",), choices=_FREQUENCY, empty=_NO_LISTING),
            N_("Frequency"): Page(("frequency_fits", "frequency_chart"), choices=_FREQUENCY, empty=_NO_LISTING),
            N_("Severity"): Page(("severity_fits",), choices=_SEVERITY, below=_TO_REGISTER, empty=_NO_FIT),
            N_("Log-log"): Page(("log_log",), choices=_SEVERITY, empty=_NO_FIT),
            N_("QQ"): Page(("qq",), choices=_SEVERITY, empty=_NO_FIT),
            N_("Threshold"): Page(("thresholds",), choices=("threshold",), empty=_NO_FIT),
            N_("Exposure"): Page(("exposure",), choices=_CURVE, empty=_NO_PROFILE),
            N_("Curve"): Page(("exposure_curve",), choices=_CURVE, empty=_NO_PROFILE),
        },
        N_("Price"): {
            N_("Model"): Page(
                ("model",),
                choices=("basis", "premium", "loss_ratio", "volatility", *_FREQUENCY, *_SEVERITY),
                empty=_NO_PRICE,
            ),
            N_("Expected loss"): Page(("costs",), choices=("basis",), empty=_NO_PRICE),
            N_("Payments"): Page(("payments",), settings=(settings.DISCOUNT_RATE,), empty=_NO_PRICE),
            N_("Technical premium"): Page(("price",), settings=_RETURN, empty=_NO_PRICE),
            N_("Capital"): Page(("capital",), choices=_FACTORS, settings=(settings.CAPITAL_METHOD,), empty=_NO_PRICE),
            N_("TRAC"): Page(
                ("trac",), choices=("concentration", "branch_tau", "treaty_tau"), settings=_TRAC, empty=_NO_PRICE
            ),
        },
        N_("Distributions"): {
            N_("Simulated years"): Page(("distribution",), settings=_SIMULATION, request=_PRICES, empty=_NO_PRICE),
            N_("Loss"): Page(("loss_chart",), empty=_NO_PRICE),
            N_("Net present value"): Page(("value_chart",), empty=_NO_PRICE),
        },
        N_("Sensitivities"): {
            N_("Capital"): Page(
                ("sensitivities",),
                settings=(settings.SENSITIVITIES, settings.CAPITAL_METHOD),
                request=_SENSITIVITIES,
                empty=N_("Press Simulate to get the sensitivities of the capital."),
            ),
            N_("Branches"): Page(("branches",), empty=_NO_PRICE),
        },
        N_("Decision"): {
            N_("Quotes"): Page(("summary",), whole=True, below=_TO_PROGRAMME, request=_PRICES, empty=_NO_PROGRAMME),
            N_("Chart"): Page(("quotes",), whole=True, empty=_NO_PROGRAMME),
            N_("Programmes"): Page(("programmes",), whole=True, empty=_NO_PROGRAMME),
            N_("Your year"): Page(("programmes_chart",), whole=True, empty=_NO_PROGRAMME),
            N_("SCR and coverage"): Page(
                ("buyer",),
                choices=("segment", "replaces"),
                settings=(settings.PREMIUMS_CAPPED, settings.CREDIT_STEP),
                empty=N_(
                    "This needs a complete closing, and a segment for each portfolio. To see it at work, open the "
                    "example “Reinsurance of the mutual” from the File menu."
                ),
            ),
        },
    },
)
