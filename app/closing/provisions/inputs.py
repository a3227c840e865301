"""Premiums, and the cash flows that are valued elsewhere."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from app.closing.reserving.inputs.choices import LOSS_RATIO_NAMES
from app.closing.undertaking.boundaries import NOTICE_MONTHS, RENEWAL
from app.language import N_
from app.model.fields import Amount, Choice, Field, Flag, Integer, Rate
from app.model.needs import ACCOUNTANT, ACTUARY, Need
from app.model.tables import LONGEST_RUN_OFF, SEGMENT, Declaration, Proportion, Roll, Row, Table, changed

_EARNED = (
    *("primes", "primes acquises", "cotisations", "cotisations acquises", "cotisations HT", "cotisations nettes"),
    *("réalisé", "réel", "CA", "chiffre d'affaires", "atterrissage", "actual", "premiums", "earned premiums"),
)
_PLANNED = ("budget", "prévision", "prévisionnel", "prévu", "plan", "forecast", "projection")
_TARGET_RATIOS = (f"{ratio} {word}" for ratio in ("P/C", "S/C", "S/P") for word in ("", "cible", "attendu", *_PLANNED))


def _premium(key: str, label: str, text: str, default: float | None = 0.0, **more: Any) -> Amount:
    return Amount(key, label, text, default=default, minimum=0, **more)


def _earned(key: str, label: str, text: str, year: str, *other_names: str, expected: bool = True) -> Amount:
    names = (f"{words} {year}" for words in _EARNED)
    return _premium(key, label, text, loose_names=(year, *names, *other_names), by_year=True, expected=expected)


_PREMIUMS = (
    replace(
        SEGMENT, loose_names=(*SEGMENT.loose_names, "garantie", "branche", "produit", "risque", "cover", "product")
    ),
    _earned("previous", N_("Earned N-1"), N_("Gross premiums earned in the year before last."), "N-1", expected=False),
    _earned("last", N_("Earned N"), N_("Gross premiums earned in the last twelve months."), "N"),
    _earned(
        "next",
        N_("Earned N+1"),
        N_("Gross premiums to be earned in the next twelve months."),
        "N+1",
        *(f"{word} N+1" for word in _PLANNED),
    ),
    _premium(
        "recognised_next",
        N_("Recognised N+1"),
        N_("The part of N+1 on contracts already recognised. Blank follows the renewal date and the notice."),
        default=None,
        blank_is_not_zero=True,
        loose_names=("recognized next",),
    ),
    _premium(
        "existing_later",
        N_("Later, existing contracts"),
        N_("FP(existing) of Article 116, undiscounted: after N+1 on existing contracts. Blank follows the notice."),
        default=None,
        loose_names=("FP existing",),
    ),
    _premium(
        "future_later",
        N_("Later, future contracts"),
        N_("FP(future) of Article 116, undiscounted, at 30 % for multi-year contracts. Blank follows the notice."),
        default=None,
        loose_names=("FP future",),
    ),
    Integer(
        "later_years",
        N_("Later years"),
        N_("The two later amounts are earned evenly over this many years from N+2."),
        default=1,
        minimum=1,
        maximum=50,
    ),
    _premium(
        "unearned",
        N_("Unearned"),
        N_("Recognised premium that has already been received."),
        loose_names=("PPNA", "PCNA", "UPR", "primes non acquises", "cotisations non acquises", "unearned premium"),
    ),
    Rate(
        "loss_ratio",
        N_("Loss ratio"),
        N_("Expected claims over earned premium, before claims expenses."),
        default=0.0,
        minimum=0,
        maximum=5,
        usual=(0.05, 2),
        aliases=("S/P", "S/C"),
        loose_names=(*LOSS_RATIO_NAMES, *_TARGET_RATIOS),
    ),
    Rate(
        "expense_ratio",
        N_("Expense ratio"),
        N_("Administration and acquisition expenses over earned premium."),
        default=0.0,
        minimum=0,
        maximum=2,
        usual=(0.01, 1),
        loose_names=("ratio de frais", "frais", "taux de frais", "frais généraux", "taux de frais généraux"),
    ),
    Rate(
        "acquisition_ratio",
        N_("Of which acquisition"),
        N_("The part of the expense ratio that is paid with the premium, and so is spent on unearned premium."),
        minimum=0,
        maximum=2,
        usual=(0.002, 1),
        loose_names=("frais d'acquisition", "taux de frais d'acquisition", "ratio d'acquisition", "acquisition"),
    ),
    _premium(
        "written",
        N_("Written N"),
        N_("Gross premiums written in the last twelve months, for the MCR. By default those earned."),
        default=None,
        blank_is_not_zero=True,
        loose_names=(
            "primes émises",
            "cotisations émises",
            "primes émises N",
            "cotisations émises N",
            "written premium",
        ),
    ),
    Flag(
        "capped",
        N_("Capped by the board"),
        N_("The board has decided that premiums will not exceed N+1, so year N leaves the volume (Article 116(4))."),
        default=False,
    ),
)

_CASH_FLOWS = (
    SEGMENT,
    Integer("year", N_("Year"), N_("1 is next year."), required=True, minimum=1, maximum=LONGEST_RUN_OFF),
    Amount(
        "gross",
        N_("Gross"),
        N_("Net outflow of the year before reinsurance, expenses included."),
        default=0.0,
        loose_names=("flux brut", "flux bruts", "bruts", "montant brut"),
        expected=True,
        seldom_blank=True,
    ),
    Amount(
        "ceded",
        N_("Ceded"),
        N_("The part of it that reinsurers pay."),
        default=0.0,
        loose_names=("flux cédé", "flux cédés", "cédés", "montant cédé"),
    ),
)


def _later_premiums(table: Table, roll: Roll) -> Iterator[Row]:
    """The plan stands in for the months that have been earned since."""
    share = min(roll.months / 12, 1)
    for row, given in zip(table.rows, table.filled(), strict=True):
        moved = {
            key: (1 - share) * given[key] + share * given[later]
            for key, later in (("previous", "last"), ("last", "next"))
            if later in row and (key in row or share == 1)
        }
        yield changed(row, dict.fromkeys(("previous", "last", "written", "capped")) | moved)


def _later_cash_flows(table: Table, roll: Roll) -> Iterator[Row]:
    """A year's flow is spread evenly over it."""
    years, rest = divmod(roll.months, 12)
    found: dict[tuple[str, int], dict[str, Any]] = {}
    for row in table.filled():
        for back, share in ((years, 1 - rest / 12), (years + 1, rest / 12)):
            if share and (year := (row["year"] or 0) - back) > 0:
                own = found.setdefault((row["segment"], year), {"segment": row["segment"], "year": year})
                own |= {key: own.get(key, 0.0) + share * row[key] for key in ("gross", "ceded")}
    return iter(found.values())


PREMIUMS = Declaration(
    "premiums",
    N_("Premiums"),
    N_("Past and planned premiums of each segment, gross of reinsurance. N is the year being closed."),
    _PREMIUMS,
    ("segment",),
    aliases=("primes", "cotisations"),
    on_roll="renewed_by_segment",
    months_later=_later_premiums,
    proportions=(
        Proportion("next", 1 / 8, 8, "last"),
        Proportion("previous", 1 / 8, 8, "last"),
        Proportion("written", 1 / 8, 8, "last"),
        Proportion("recognised_next", 1 / 20, 1, "next"),
        Proportion("existing_later", 0, 30, "next"),
        Proportion("future_later", 0, 30, "next"),
    ),
    need=Need("business", ACCOUNTANT, ("health", "incapacity", "death", "casualty"), first_step="best_estimate"),
    quarterly=True,
)
CASH_FLOWS = Declaration(
    "cashflows",
    N_("Cash flows"),
    N_("Future cash flows of segments valued elsewhere, such as annuities."),
    _CASH_FLOWS,
    ("segment", "year"),
    aliases=("flux",),
    months_later=_later_cash_flows,
    need=Need("claims", ACTUARY, ("savings",), first_step="best_estimate"),
)


INVESTMENT_EXPENSE_RATIO = Rate(
    "investment_expense_ratio",
    N_("Investment management expenses"),
    N_("A year, as a share of the investments. It is charged on the provisions until they are paid (Article 31)."),
    minimum=0,
    maximum=0.03,
    aliases=("frais de gestion des placements", "frais de placements", "frais financiers"),
)
PART_YEAR_METHOD = Choice(
    "part_year",
    N_("Yearly triangles during the year"),
    N_("How a yearly triangle is brought from its last diagonal to the valuation date."),
    listed="if_set",
    options={"expected": N_("Actual against expected"), "diagonal": N_("Develop the part-year diagonal")},
)
PART_YEAR_DIAGONAL = Declaration(
    "part_year_diagonal",
    N_("Part-year diagonal"),
    N_("For a yearly triangle: what each origin has paid by the valuation date, the current year included."),
    (
        SEGMENT,
        Field("origin", N_("Origin"), N_("As in the triangle."), required=True, aliases=("survenance", "année")),
        Amount(
            "paid",
            N_("Paid to date"),
            N_("Cumulative since the origin began, net of any recoveries."),
            required=True,
            loose_names=("paiements cumulés", "règlements cumulés", "cumul"),
        ),
        _premium(
            "earned",
            N_("Earned to date"),
            N_("For the current year. Blank takes its months' share of the last twelve months' premiums."),
            default=None,
            blank_is_not_zero=True,
        ),
    ),
    ("segment", "origin"),
    step="best_estimate",
    on_roll="kept",
    next_year=lambda _table: (),
)
INPUTS = (PREMIUMS, CASH_FLOWS, PART_YEAR_DIAGONAL, RENEWAL, NOTICE_MONTHS, INVESTMENT_EXPENSE_RATIO, PART_YEAR_METHOD)

# The tables that value a segment, besides its triangles.
VALUING_TABLES = (CASH_FLOWS.name, "annuitants", "claimants", "policies")
