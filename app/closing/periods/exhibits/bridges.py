"""The bridges between two closings: of claims, of premiums, of own funds and of coverage."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from app.closing.periods.calculate.comparison import Comparison
from app.closing.periods.calculate.solvency import Bridge, solvency_bridges
from app.closing.provisions.exhibits import rows_with_total
from app.engine.provisions.movement import Bridges
from app.language import N_, _
from app.model.display import show_date
from app.model.exhibits import Column, Exhibit, TableExhibit, Term, in_unit, row, waterfall

_NOISE = 1e-9
_LABELS = {
    "unwinding": N_("Unwinding"),
    "paid_prior": N_("Paid on prior claims"),
    "experience": N_("Experience"),
    "assumptions": N_("Assumptions"),
    "incurred": N_("Claims of the period"),
    "paid_current": N_("Paid on claims of the period"),
    "received": N_("Premiums received"),
    "spent": N_("Claims and expenses paid"),
    "renewal": N_("New cover"),
    "curve": N_("Curve"),
    "default_adjustment": N_("Default adjustment"),
    "scope": N_("Scope"),
}
_ON_CLAIMS = N_(
    "With life obligations and handling expenses. Payments are those of the triangles, and elsewhere those that were "
    "expected. Reinsurers are taken to have paid their share."
)
_ON_PREMIUMS = N_(
    "Receipts and payments are those that the earlier closing expected. New cover is the new provision, less what "
    "remained of the old one."
)


def date_terms(comparison: Comparison) -> tuple[Term, Term]:
    first, second = (show_date(side.closing.valuation_date) for side in (comparison.before, comparison.after))
    if first == second:
        first, second = _("Before"), _("After")
    return Term("before", first), Term("after", second)


def bridge_exhibits(comparison: Comparison, unit: str) -> Iterator[Exhibit]:
    dates = date_terms(comparison)
    if found := solvency_bridges(comparison):
        yield from _coverage(found[1], dates)
        yield from _own_funds(found[0], dates, unit)
    gross, net = (Bridges.total(one.values()) for one in (comparison.gross, comparison.net))
    claims = [gross.claims._asdict(), net.claims._asdict()]
    premiums = [gross.premiums._asdict(), net.premiums._asdict()]
    yield from _provision("claims", _("Change in the provision for claims"), claims, dates, _(_ON_CLAIMS), unit)
    yield from _provision("premiums", _("Change in the premium provision"), premiums, dates, _(_ON_PREMIUMS), unit)
    yield _prior_years(comparison, unit)


def _provision(
    key: str, title: str, bridges: Sequence[Mapping[str, float]], dates: tuple[Term, Term], note: str, unit: str
) -> Iterator[Exhibit]:
    gross, net = bridges
    noise = _NOISE * sum(map(abs, gross.values()))
    moving = {part for part in gross if max(abs(gross[part]), abs(net[part])) > noise}
    steps = [Term(part, _(label)) for part, label in _LABELS.items() if part in moving]
    amounts = [(dates[0], gross["opening"], net["opening"])]
    amounts += [(term, gross[str(term.key)], net[str(term.key)]) for term in steps]
    amounts += [(dates[1], sum(gross.values()), sum(net.values()))]
    rows = [row(term, whole, whole - kept, kept, strong=term in dates) for term, whole, kept in amounts]
    columns = [Column("cause", _("Cause"), "text")]
    columns += [Column("gross", _("Gross")), Column("ceded", _("Ceded")), Column("net", _("Net"))]
    yield TableExhibit(f"comparison.{key}", in_unit(title, unit), columns, rows, note)
    bars = [
        *((term, whole) for term, whole, _kept in amounts[:-1] if abs(whole) > noise or term in dates),
        (dates[1], None),
    ]
    yield waterfall(f"comparison.{key}.chart", title, bars, _("Cause"), in_unit(_("Gross"), unit))


def _prior_years(comparison: Comparison, unit: str) -> TableExhibit:
    pairs = [(one.claims, comparison.net[name].claims.prior_years_result) for name, one in comparison.gross.items()]
    amounts = [
        [one.opening, -one.paid_prior, -one.experience, -one.assumptions, one.prior_years_result, net]
        for one, net in pairs
    ]
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("opening", _("Opening provision")),
        Column("paid", _("Paid since")),
        Column("experience", _("Experience")),
        Column("assumptions", _("Assumptions")),
        Column("gross", _("Gross result")),
        Column("net", _("Net result")),
    ]
    note = _("A gain is positive. Interest and the change of curve are left out.")
    rows = rows_with_total(list(comparison.gross), np.array(amounts))
    return TableExhibit("comparison.prior_years", in_unit(_("Result on prior years"), unit), columns, rows, note)


def _own_funds(bridge: Bridge, dates: tuple[Term, Term], unit: str) -> Iterator[Exhibit]:
    amounts, title = [(dates[0], bridge.opening), *bridge.steps.items()], _("Change in eligible own funds")
    rows = [row(term, amount, strong=term in dates) for term, amount in (*amounts, (dates[1], bridge.closing))]
    columns = [Column("cause", _("Cause"), "text"), Column("amount", _("Amount"))]
    yield TableExhibit("comparison.own_funds", in_unit(title, unit), columns, rows)
    bars = [*amounts, (dates[1], None)]
    yield waterfall("comparison.own_funds.chart", title, bars, _("Cause"), in_unit(_("Own funds"), unit))


def _coverage(bridge: Bridge, dates: tuple[Term, Term]) -> Iterator[Exhibit]:
    title = _("Change in the SCR coverage")
    rows = [row(dates[0], bridge.opening, None, strong=True)]
    rows += [row(term, None, 100 * change) for term, change in bridge.steps.items()]
    rows += [row(dates[1], bridge.closing, 100 * (bridge.closing - bridge.opening), strong=True)]
    columns = [
        Column("cause", _("Cause"), "text"),
        Column("coverage", _("SCR coverage"), "percent"),
        Column("points", _("Points"), "number"),
    ]
    note = _("Own funds count at the earlier SCR. The rest of the change is shared between the parts of the SCR.")
    yield TableExhibit("comparison.coverage", title, columns, rows, note)
    on_scr = sum(change for term, change in bridge.steps.items() if str(term.key).startswith("scr."))
    steps = [(term, change) for term, change in bridge.steps.items() if not str(term.key).startswith("scr.")]
    bars = [(dates[0], bridge.opening), *steps, (Term("scr", _("SCR")), on_scr), (dates[1], None)]
    yield waterfall("comparison.coverage.chart", title, bars, _("Cause"), _("SCR coverage"), "percent")
