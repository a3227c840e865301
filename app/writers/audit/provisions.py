"""Discount factors from the curve, and the best estimate from the cash flows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.arrays import Amounts, padded
from app.engine.curves.curve import Curve
from app.engine.curves.payment_dates import PaymentDates
from app.engine.provisions.segment import Segment
from app.engine.undertaking import Undertaking
from app.language import _
from app.writers.audit.page import FACTOR, PERCENT, PLAIN, AuditRow, AuditSheet, Formula, formulas

Nodes = tuple[AuditRow, AuditRow, AuditRow]  # a curve's maturities, logarithms and slopes


def factor_at(time: str, nodes: Nodes) -> str:
    maturities, logarithms, slopes = (one.span() for one in nodes)
    before = f"MATCH({time},{maturities},1)"
    return f"EXP(INDEX({logarithms},{before})+INDEX({slopes},{before})*({time}-INDEX({maturities},{before})))"


@dataclass(frozen=True)
class OwnDates:
    """By year, for a segment that pays by month or by quarter: the means over that year's payments."""

    basic: AuditRow
    for_best_estimate: AuditRow
    timed: AuditRow  # of the basic factor × time / (1 + spot rate)


@dataclass(frozen=True)
class Discount:
    times: AuditRow
    basic: AuditRow  # at the times of the flows
    for_best_estimate: AuditRow
    year_ends: AuditRow  # P(0) to P(years)
    own_dates: Mapping[int, OwnDates]  # by the number of the segment
    nodes: Nodes  # of the curve of the best estimate


@dataclass(frozen=True)
class Provisions:
    figures: dict[str, str]  # the cell of each
    net_claims: list[str]  # by segment


def discount_page(page: AuditSheet, undertaking: Undertaking) -> Discount:
    discounting, adjusted = undertaking.discounting, undertaking.adjusted_discounting
    curve = _curve(page, _("Basic rate"), discounting.curve)
    other = _curve(page, _("Rate with volatility adjustment"), adjusted.curve) if adjusted else None

    def factors(label: str, nodes: Nodes, times: AuditRow) -> AuditRow:
        return page.line(label, formulas(times.length, lambda i: factor_at(times.near(i), nodes)), FACTOR, strong=True)

    page.title(_("Discount factors"), _("Log-linear between maturities. The last forward rate continues beyond them."))
    times = page.line(_("Time of the cash flow"), discounting.times, PLAIN)
    basic = factors(_("Discount factor"), curve, times)
    applied = factors(_("With the volatility adjustment"), other, times) if other else basic
    dates = page.line(_("Year-end"), range(discounting.years + 1), PLAIN)
    year_ends = factors(_("Discount factor"), curve, dates)

    def own_dates(name: str, paid: PaymentDates) -> OwnDates:
        page.title(
            name, _("Monthly and quarterly payments are discounted at their own dates, not by the year's factor.")
        )
        used = paid.shares != 0
        years = page.line(_("Year"), np.nonzero(used)[0] + 1, PLAIN).span(near=True)
        when = page.line(_("Time of the cash flow"), paid.times(discounting.mid_year)[used], FACTOR)
        shares = page.line(_("Share of the year's payments"), paid.shares[used], PERCENT).span(near=True)
        own = factors(_("Discount factor"), curve, when)
        own_applied = factors(_("With the volatility adjustment"), other, when) if other else None
        label = _("Factor × time / (1 + spot rate)")
        timed = page.line(
            label, formulas(when.length, lambda i: f"{when.near(i)}*{own.near(i)}^(1+1/{when.near(i)})"), FACTOR
        )
        page.header(_("Year"), range(1, discounting.years + 1))

        def by_year(label: str, line: AuditRow) -> AuditRow:
            means = formulas(
                discounting.years, lambda k: f"SUMPRODUCT(({years}={k + 1})*{shares}*{line.span(near=True)})"
            )
            return page.line(label, means, FACTOR, strong=True)

        mean = by_year(_("Discount factor"), own)
        mean_applied = by_year(_("With the volatility adjustment"), own_applied) if own_applied else mean
        return OwnDates(mean, mean_applied, by_year(label, timed))

    segments = enumerate(undertaking.segments)
    dated = {row: own_dates(one.name, paid) for row, one in segments if (paid := one.payment_dates)}
    return Discount(times, basic, applied, year_ends, dated, other or curve)


def _curve(page: AuditSheet, title: str, curve: Curve) -> Nodes:
    page.title(title)
    count = len(curve.maturities) + 1
    maturities = page.line(_("Maturity"), [0, *curve.maturities], PLAIN)
    rates = page.line(_("Rate"), [0, *curve.rates], PERCENT)
    logarithms = page.line("ln P", formulas(count, lambda i: f"-{maturities.near(i)}*LN(1+{rates.near(i)})"), FACTOR)

    def slope(index: int) -> str:
        start = min(index, count - 2)
        rise, run = (f"({line.near(start + 1)}-{line.near(start)})" for line in (logarithms, maturities))
        return f"{rise}/{run}"

    return maturities, logarithms, page.line(_("Slope to the next maturity"), formulas(count, slope), FACTOR)


def best_estimate_page(
    page: AuditSheet, undertaking: Undertaking, discount: Discount, payments: Mapping[str, AuditRow]
) -> Provisions:
    parts = [_segment(page, undertaking, row, discount, payments) for row in range(len(undertaking.segments))]
    life = [segment.line.is_life for segment in undertaking.segments]

    def added(key: str, where: bool | None = None) -> Formula:
        kept = (part for part, is_life in zip(parts, life, strict=True) if where in (None, is_life))
        return Formula("+".join(part[key] for part in kept) or "0")

    page.title(_("Best estimate"))
    cells = {
        "claims": page.cell(_("Claims"), added("claims", where=False)),
        "premiums": page.cell(_("Premiums"), added("premiums")),
        "life": page.cell(_("Life"), added("claims", where=True)),
    }
    cells["gross"] = page.cell(_("Gross"), Formula("+".join(cells.values())), strong=True)
    cells["recoverables"] = page.cell(_("Recoverables"), added("recoverables"))
    cells["net"] = page.cell(_("Net"), Formula(f"{cells['gross']}-{cells['recoverables']}"), strong=True)
    figures = {f"best_estimate.{key}": cell for key, cell in cells.items()}
    return Provisions(figures, [one["net_claims"] for one in parts])


def _cover(page: AuditSheet, segment: Segment, years: int, loading: str) -> dict[str, Sequence[float | Formula | None]]:
    """Writes the assumptions of the premium provision, and gives the formulas of its flows by year."""
    premiums = segment.premiums
    if not segment.has_premium_provision or not premiums.recognised(years).any():
        return {}
    ratios = {
        _("Loss ratio"): premiums.loss_ratio,
        _("Expense ratio"): premiums.expense_ratio,
        _("Of which acquisition"): premiums.acquisition_ratio,
    }
    loss, expense, acquisition = (page.line(label, [value], PERCENT).near(0) for label, value in ratios.items())
    unearned, count = page.line(_("Unearned"), [premiums.unearned]).near(0), 1 + premiums.later_years
    page.header(_("Year"), range(1, max(count, len(segment.pattern)) + 1))
    earned = page.line(_("Recognised premiums"), premiums.recognised(count))
    pattern = page.line(_("Payment pattern"), segment.pattern, PERCENT)
    due = formulas(count, lambda k: f"MAX(SUM({earned.span(0, k, near=True)})-{unearned},0)")
    cumulated = page.line(_("Premiums to come, cumulative"), due)

    def received(year: int) -> str:
        return f"({cumulated.near(year)}-{cumulated.near(year - 1)})" if year else cumulated.near(0)

    def claims(year: int) -> str:
        covers = (cover for cover in range(count) if 0 <= year - cover < pattern.length)
        paid = "+".join(f"{earned.near(cover)}*{pattern.near(year - cover)}" for cover in covers)
        return f"{loss}*(1+{loading})*({paid})"

    return {
        _("Future claims"): formulas(count + pattern.length - 1, claims),
        _("Expenses"): formulas(
            count, lambda k: f"({expense}-{acquisition})*{earned.near(k)}+{acquisition}*{received(k)}"
        ),
        _("Premiums to come"): formulas(count, lambda k: f"-{received(k)}"),
    }


def _segment(
    page: AuditSheet, undertaking: Undertaking, row: int, discount: Discount, payments: Mapping[str, AuditRow]
) -> dict[str, str]:
    """The cells of its present values, each at the head of its flows."""
    segment, flows, estimate = undertaking.segments[row], undertaking.flows, undertaking.best_estimate
    years, modelled = undertaking.discounting.years, payments.get(segment.name)
    page.title(segment.name)
    expenses = page.line(_("Claims expense ratio"), [segment.claims_expense_ratio], PERCENT).near(0)
    share = page.line(_("Ceded share"), [segment.ceded_share], PERCENT).near(0)
    if modelled is None and segment.payments.any():
        modelled = page.line(_("Future payments"), segment.payments)
    cover = _cover(page, segment, years, expenses)
    page.header(_("Year"), [_("Present value"), *range(1, years + 1)])

    def valued(label: str, amounts: Sequence[float | Formula | None], dates: OwnDates | None = None) -> str:
        here = page.next(years + 1)
        value = Formula(f"SUMPRODUCT({here.span(1, near=True)},{(dates or discount).for_best_estimate.span()})")
        return page.line(label, [value, *amounts])[0].rpartition("!")[2]

    def given(amounts: Amounts) -> list[float | Formula | None]:
        return [amount or None for amount in padded(amounts, years).tolist()]

    def of_claims(label: str, multiple: str, entered_label: str, entered: Amounts) -> str:
        cells = []
        if modelled:
            amounts = formulas(modelled.length, lambda year: f"{modelled[year]}*{multiple}")
            cells.append(valued(label, amounts, discount.own_dates.get(row)))
        if entered.any() or not modelled:
            cells.append(valued(entered_label, given(entered)))
        return "+".join(cells)

    claims = of_claims(_("Claims"), f"(1+{expenses})", _("Entered flows and annuities"), segment.entered_gross)
    if flows.claims_investment[row].any():
        claims += "+" + valued(_("Investment management expenses"), given(flows.claims_investment[row]))
    if segment.recoveries:
        ceded = valued(_("Ceded claims, treaty by treaty"), given(segment.ceded_payments), discount.own_dates.get(row))
        if segment.entered_ceded.any():
            ceded += "+" + valued(_("Entered flows and annuities, ceded"), given(segment.entered_ceded))
    else:
        ceded = of_claims(_("Ceded claims"), share, _("Entered flows and annuities, ceded"), segment.entered_ceded)
    cover[_("PSNEM, with its expenses")] = given(
        flows.unmanifested[row].sum(axis=0) * (1 + segment.claims_expense_ratio)
    )
    cover[_("Investment management expenses")] = given(flows.cover_investment[row])
    terms = "+".join(valued(label, amounts) for label, amounts in cover.items() if any(amounts))
    premiums = page.cell(_("Premium provision"), Formula(terms or "0")).rpartition("!")[2]
    ceded_premiums = valued(_("Ceded premiums"), given(flows.ceded_premium_provision[row]))
    on_claims = page.line(_("Default adjustment, on claims"), [estimate.claims_adjustment[row, 0]]).near(0)
    on_premiums = page.line(_("Default adjustment, on premiums"), [estimate.premiums_adjustment[row, 0]]).near(0)
    recoverables = page.line(_("Recoverables"), [Formula(f"{ceded}+{ceded_premiums}+{on_claims}+{on_premiums}")])
    if (psnem := flows.net_unmanifested[row].sum(axis=0)).any():
        at_risk = claims + "+" + valued(_("PSNEM in the reserve volume, net"), given(psnem))
    else:
        at_risk = claims
    net_claims = page.cell(_("Claims, net of reinsurance"), Formula(f"{at_risk}-({ceded})-{on_claims}"))
    return {"claims": claims, "premiums": premiums, "recoverables": recoverables.near(0), "net_claims": net_claims}
