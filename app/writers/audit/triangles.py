"""Link ratios, the chain ladder and the payments by year of one segment."""

from itertools import pairwise

import numpy as np

from app.engine.arrays import ratio
from app.engine.reserving.chain_ladder import projection
from app.engine.reserving.result import Reserving
from app.language import _
from app.writers.audit.page import FACTOR, PLAIN, AuditRow, AuditSheet, Formula, down, formulas

_MOST_CELLS = 15_000  # beyond this the sheet would be too slow to write and to open


def triangle_page(page: AuditSheet, name: str, reserving: Reserving) -> AuditRow:
    """Gives the payments by year."""
    triangle, steps = reserving.fit.triangle, reserving.fit.steps
    if len(triangle.origins) * len(steps.growth) > _MOST_CELLS:
        page.title(name, _("This triangle is too large for formulas. Its payments are Margelle's."))
        return _payments(page, list(reserving.payments))
    paid = _("Paid claims") if triangle is reserving.triangle else _("Paid, without the large claims")
    paid = _("Paid, at today's prices") if reserving.choices.index else paid
    kind = _("Incurred claims") if reserving.incurred else paid
    page.title(f"{name} · {kind}", _("Cumulative amounts."))
    page.header(_("Origin"), range(1, triangle.periods + 1))
    known = [page.line(origin, amounts) for origin, amounts in zip(triangle.origins, triangle.cumulative, strict=True)]
    factors = _factors(page, reserving, known)

    page.title(_("Chain ladder"), _("Each origin's latest amount, multiplied by the factors that follow."))
    periods, completed = len(steps.growth), []
    page.header(_("Origin"), range(1, periods + 1))
    for origin, line, latest in zip(triangle.origins, known, triangle.latest_period, strict=True):
        here = page.next()
        later = [Formula(f"{here.near(step)}*{factors.near(step)}") for step in range(latest, periods - 1)]
        completed.append(page.line(origin, [*[None] * latest, Formula(line.near(latest)), *later]))

    expected = np.diff(projection(triangle, steps), axis=1, prepend=0.0) * triangle.ahead(periods)
    is_plain = expected.shape == reserving.future.shape and np.allclose(expected, reserving.future, 1e-12, 0)
    if is_plain and not reserving.incurred:
        return _payments(page, _by_year(page, reserving, completed))
    return _payments(page, _selected(page, reserving, completed))


def _factors(page: AuditSheet, reserving: Reserving, known: list[AuditRow]) -> AuditRow:
    fit = reserving.fit
    development, origins, count = fit.development, fit.triangle.origins, fit.triangle.periods - 1
    names = [f"{step + 1} → {step + 2}" for step in range(len(fit.steps.factors))]
    page.title(_("Link ratios"))
    page.header(_("Origin"), names[:count])
    ratios = []
    for origin, line, values in zip(origins, known, development.ratios, strict=True):
        quotients = [Formula(f"{line.near(step + 1)}/{line.near(step)}") for step in range(count)]
        ratios.append(page.line(origin, _where(~np.isnan(values), quotients), FACTOR))

    power = development.steps.power
    note = _("The opening amount to the power {power}. An empty cell is left out.").format(power=power)
    page.title(_("Weights"), note)
    page.header(_("Origin"), names[:count])
    weights = [
        page.line(origin, _where(used, [Formula(f"{line.near(step)}^{power}") for step in range(count)]))
        for origin, line, used in zip(origins, known, development.used, strict=True)
    ]

    def average(step: int) -> str:
        total = f"SUM({down(weights, step)})"
        return f"IF({total}=0,1,SUMPRODUCT({down(ratios, step)},{down(weights, step)})/{total})"

    page.title(_("Factors"), _("A blue factor is typed in, belongs to the tail, or comes from the chosen model."))
    page.header("", names)
    averages = page.line(_("Average"), formulas(count, average), FACTOR)
    amounts = np.where(development.used, fit.triangle.cumulative[:, :-1], 0) ** power * development.used
    means = ratio((amounts * np.nan_to_num(development.ratios)).sum(axis=0), amounts.sum(axis=0))
    is_average = np.isclose(fit.steps.factors[:count], np.where(amounts.any(axis=0), means, 1), 1e-12, 0)
    kept = [
        Formula(averages.near(step)) if step < count and is_average[step] else factor
        for step, factor in enumerate(fit.steps.factors)
    ]
    return page.line(_("Factor"), kept, FACTOR, strong=True)


def _where(kept: np.ndarray, contents: list[Formula]) -> list[Formula | None]:
    return [content if is_kept else None for is_kept, content in zip(kept, contents, strict=True)]


def _by_year(page: AuditSheet, reserving: Reserving, completed: list[AuditRow]) -> list[float | Formula]:
    triangle = reserving.fit.triangle
    reached = triangle.reached(completed[0].length)
    years = len(reserving.payments)
    reached = reached[np.minimum(np.arange(years + 1), len(reached) - 1)]
    page.title(_("Future payments"), _("What the chain ladder adds from one year-end to the next."))
    page.header(_("Origin"), range(1, years + 1))
    lines = []
    for origin, line, ends in zip(triangle.origins, completed, reached.T, strict=True):
        growth = [Formula(f"{line.near(end)}-{line.near(start)}") for start, end in pairwise(ends)]
        lines.append(page.line(origin, _where(np.diff(ends) > 0, growth)))
    return [*formulas(years, lambda year: f"SUM({down(lines, year)})")]


def _selected(page: AuditSheet, reserving: Reserving, completed: list[AuditRow]) -> list[float | Formula]:
    """Another model, a blend, inflation or a typed ultimate is Margelle's work, and shows as a gap to the above."""
    fit, paid = reserving.fit, reserving.triangle
    opening = paid.latest if reserving.incurred else fit.triangle.latest
    gaps = reserving.reserves - (projection(fit.triangle, fit.steps)[:, -1] - opening)
    note = _(
        "The other choices are the model, blends, inflation, typed ultimates and large claims. They are not formulas."
    )
    page.title(_("Selected reserve"), note)
    page.header(_("Origin"), [_("Ultimate"), _("Paid"), _("Other choices"), _("Reserve")])
    lines = []
    for origin, line, latest, gap in zip(paid.origins, completed, opening, gaps, strict=True):
        here = page.next()
        reserve = Formula(f"{here.near(0)}-{here.near(1)}+{here.near(2)}")
        lines.append(page.line(origin, [Formula(line.near(line.length - 1)), latest, round(gap, 9), reserve]))
    total = page.line(_("Total"), formulas(4, lambda index: f"SUM({down(lines, index)})"), strong=True)
    payments = reserving.payments
    if abs(payments.sum()) <= 1e-6 * np.abs(payments).sum():
        return list(payments)
    pattern = page.line(_("Share paid in each year"), payments / payments.sum(), FACTOR)
    return [*formulas(len(payments), lambda year: f"{total.near(3)}*{pattern.near(year)}")]


def _payments(page: AuditSheet, amounts: list[float | Formula]) -> AuditRow:
    page.title(_("Payments by year"))
    page.line(_("Year"), range(1, len(amounts) + 1), PLAIN)
    payments = page.line(_("Payments"), amounts, strong=True)
    page.cell(_("Reserve"), Formula(f"SUM({payments.span(near=True)})"), strong=True)
    return payments
