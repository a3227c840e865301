"""A sample of claimants and annuitants, each valued by formula. It holds no reference, name or date."""

from collections.abc import Callable

import numpy as np

from app.closing.solvency.calculate import Assessment
from app.engine.protection.claimants import Claimants
from app.engine.protection.spells import spells
from app.engine.provisions.annuities import AGES, Annuities
from app.engine.provisions.half_months import STEPS
from app.language import _
from app.writers.audit.page import FACTOR, PERCENT, PLAIN, AuditSheet, Formula, formulas
from app.writers.audit.provisions import Discount, factor_at

_SAMPLE = 5  # of each segment


def _sampled(amounts: np.ndarray) -> list[int]:
    """Evenly spaced from the largest benefit to the smallest, so the same at each export."""
    ranked = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
    return [int(ranked[int(rank)]) for rank in np.linspace(0, len(ranked) - 1, min(_SAMPLE, len(ranked)))]


def lives_page(sheet: Callable[[str], AuditSheet], assessment: Assessment, discount: Discount) -> None:
    business, undertaking = assessment.underwriting.business, assessment.undertaking
    if not (business.protection.claimants or business.annuitants.annuities):
        return
    page, discounting = sheet(_("Sample of lives")), undertaking.valuation_discounting
    for number, claimants in business.protection.claimants.items():
        values = claimants.values(discounting.curve)
        for rank, index in enumerate(_sampled(claimants.amounts), start=1):
            if (part := "invalidity" if claimants.invalid[index] else "incapacity") in claimants.counted:
                title = _("{segment}, claimant {rank}").format(segment=undertaking.segments[number].name, rank=rank)
                page.title(title, _("Benefits in the present state, before expenses."))
                _compared(page, _claimant(page, claimants, index, discount), values[part][index])
    for number, annuities in business.annuitants.annuities.items():
        own = annuities.paid(annuities.streams()[0])
        for rank, index in enumerate(_sampled(annuities.amounts), start=1):
            title = _("{segment}, annuitant {rank}").format(segment=undertaking.segments[number].name, rank=rank)
            page.title(title, _("Before expenses and any reversion."))
            value = own[index] @ discounting.factors[: annuities.years]
            _compared(page, _annuitant(page, annuities, index, discount), value)


def _compared(page: AuditSheet, formula: str, value: float) -> None:
    found, given = page.line(_("By formula"), [Formula(formula)], strong=True), page.line("Margelle", [value])
    page.line(_("Difference"), [Formula(f"{found.near(0)}-{given.near(0)}")])


def _claimant(page: AuditSheet, claimants: Claimants, index: int, discount: Discount) -> str:
    is_invalid, one = claimants.invalid[index], slice(index, index + 1)
    table, per_year = (claimants.tables.invalidity, 1) if is_invalid else (claimants.tables.incapacity, 12)
    own = spells(table, per_year, claimants.entry_ages[one], claimants.elapsed[one], claimants.end_ages[one])
    page.line(_("State"), [_("Invalidity") if is_invalid else _("Incapacity")])
    ages = (claimants.entry_ages[index], claimants.elapsed[index], claimants.end_ages[index])
    page.line(_("Age at entry, years since, ending age"), ages)
    amount = page.line(_("Yearly amount"), [claimants.amounts[index]]).near(0)
    growth, count = page.line(_("Indexation"), [claimants.indexation], PERCENT).near(0), own.paid.shape[1]
    page.header(_("Period"), range(1, count + 2))
    staying = page.line(_("Chance of being in the state, from the table"), own.remaining[0], FACTOR)
    means = (own.remaining[0, :-1] + own.remaining[0, 1:]) / 2
    lengths = page.line(_("Length, in years"), np.divide(own.paid[0], means, where=means > 0, out=0 * means), FACTOR)
    times = page.line(_("Time of the cash flow"), own.steps[0] / STEPS, FACTOR)
    years = page.line(_("Indexations"), own.steps[0] // STEPS, PLAIN)

    def benefit(k: int) -> str:
        return f"{amount}*(1+{growth})^{years.near(k)}*{lengths.near(k)}*({staying.near(k)}+{staying.near(k + 1)})/2"

    paid = page.line(_("Expected payment"), formulas(count, benefit))
    factors = page.line(
        _("Discount factor"), formulas(count, lambda k: factor_at(times.near(k), discount.nodes)), FACTOR
    )
    return f"SUMPRODUCT({paid.span(near=True)},{factors.span(near=True)})"


def _annuitant(page: AuditSheet, annuities: Annuities, index: int, discount: Discount) -> str:
    whole, count = int(annuities.ages[index]), annuities.years
    limits = (annuities.ages[index], annuities.start_ages[index], min(annuities.end_ages[index], 2 * AGES))
    ages = page.line(_("Age, starting age, ending age"), limits)
    age, start, end = (ages.near(rank) for rank in range(3))
    amount = page.line(_("Yearly amount"), [annuities.amounts[index]]).near(0)
    growth = page.line(_("Indexation"), [annuities.indexation[index]], PERCENT).near(0)
    page.header(_("Age"), range(whole, whole + count + 2))
    rates = np.append(annuities.death_rates[index], np.ones(count + 2))[whole : whole + count + 1]
    dying, here = page.line(_("Death rate"), rates, FACTOR), page.next()
    left = formulas(count + 2, lambda k: f"{here.near(k - 1)}*(1-{dying.near(k - 1)})" if k else "1")
    survivors, part = page.line(_("Survivors"), left, FACTOR), f"({age}-{whole})"

    def between(k: int) -> str:
        return f"((1-{part})*{survivors.near(k)}+{part}*{survivors.near(k + 1)})"

    page.header(_("Year-end"), range(count + 1))
    alive = page.line(_("Chance of being alive"), formulas(count + 1, lambda k: f"{between(k)}/{between(0)}"), FACTOR)

    def payment(k: int) -> str:
        living = f"({alive.near(k)}+{alive.near(k + 1)})/2" if annuities.mid_year else alive.near(k + 1)
        return f"{amount}*(1+{growth})^{k}*MAX(MIN({end},{age}+{k + 1})-MAX({start},{age}+{k}),0)*{living}"

    paid = page.line(_("Expected payment"), formulas(count, payment))
    return f"SUMPRODUCT({paid.span(near=True)},{discount.for_best_estimate.span(0, count - 1)})"
