"""S.25.01, the SCR; S.26.06, operational risk; S.28.01 and S.28.02, the MCR."""

from collections.abc import Iterable

import numpy as np

from app.closing.accounts.calculate.absorption import discretionary_benefits
from app.closing.accounts.inputs import NET_BASIC_SCR
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.solvency.inputs import UNIT_LINKED_EXPENSES
from app.closing.undertaking.lines import LINES
from app.engine.capital.minimum_capital import MinimumCapital
from app.engine.capital.operational import businesses, operational_steps
from app.filing.templates.calculate.forms import NOT_APPLIED, Form, Option, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import NON_LIFE_LINES, UNDER_ENTERED, FilingSources, row_code
from app.language import N_
from app.model.closing import rows_of

MODULES = {"R0010": "market", "R0020": "default", "R0030": "life", "R0040": "health", "R0050": "non_life"}
_LIFE_TERMS = {
    **{"with_profit": "R0210", "discretionary": "R0220", "unit_linked": "R0230"},
    **{"other_life": "R0240", "annuities": "R0240", "capital_at_risk": "R0250"},
}


def diversification(whole: TemplateCell, parts: Iterable[TemplateCell]) -> TemplateCell:
    entries = [whole, *parts]
    if missing := [one for one in entries if one.number is None]:
        return missing[0]
    value = (whole.number or 0.0) - sum(one.number or 0.0 for one in entries[1:])
    figures = (name for one in entries for name in one.figures)
    return known(value, N_("The aggregated charge less the sum of its parts."), *figures)


def solvency_capital(sources: FilingSources) -> Form:
    form, closing = sources.form("S.25.01.01"), sources.closing
    parts = {row: sources.charge(risk) for row, risk in {**MODULES, "R0070": "intangibles"}.items()}
    basic = sources.charge("basic")
    for row, entry in {**parts, "R0060": diversification(basic, parts.values()), "R0100": basic}.items():
        form.put(row, "C0040", entry)
        form.put(row, "C0030", entry if row in ("R0050", "R0070") else sources.net(entry))
    if sources.net(basic) is not basic and (net := closing[NET_BASIC_SCR]) is not None:
        form.put("R0100", "C0030", known(net, N_("Entered as a setting.")))
    form.fill("R0010..R0050 R0120 R0160 R0211..R0214 R0400 R0420..R0440", "C0050 C0100", known(0, NOT_APPLIED))
    for row, risk in (("R0130", "operational"), ("R0140", "adjustment.provisions"), ("R0200", "total")):
        form.put(row, "C0100", sources.charge(risk))
    form.put("R0150", "C0100", sources.charge("adjustment.deferred_taxes"))
    form.put("R0450", "C0100", TemplateCell(Option("4", N_("No adjustment")), NOT_APPLIED))
    benefits = discretionary_benefits(closing, sources.undertaking)
    ceded = benefits and sources.undertaking.best_estimate.recoverables[sources.in_lines([30]), 0].any()
    how, why = N_("The setting of future discretionary benefits."), N_("Margelle does not know their ceded part.")
    form.put("R0460", "C0100", known(None if ceded else benefits, how, why=why))
    _deferred_taxes(form, sources)
    form.add_up()
    return form


def _deferred_taxes(form: Form, sources: FilingSources) -> None:
    adjustment, taxes = sources.charge("adjustment.deferred_taxes"), sources.assessment.absorption.taxes
    if adjustment.value == 0:
        answer = TemplateCell(Option("3", N_("Not applicable")), N_("Deferred taxes absorb no loss."))
        form.put("R0590", "C0109", answer)
        return
    form.put("R0640", "C0130", adjustment)
    if taxes is None or adjustment.value is None:
        why = unknown(adjustment.how if adjustment.value is None else UNDER_ENTERED)
        form.fill("R0590..R0630 R0650..R0690", "C0109 C0110 C0130", why)
        return
    form.put("R0590", "C0109", TemplateCell(Option("1", N_("Yes")), N_("Margelle applies a single tax rate.")))
    entries = sources.assessment.sheet.entries
    for rows, item in (("R0600 R0620", "deferred_tax_assets"), ("R0630", "deferred_tax_liabilities")):
        amount = entries[item].solvency if item in entries else 0.0
        form.fill(rows, "C0110", known(amount, N_("As in the balance sheet."), f"balance_sheet.{item}"))
    form.put("R0610", "C0110", known(0, NOT_APPLIED))
    if form.number("R0600", "C0110") and entries["deferred_tax_assets"].source == "entered":
        why = unknown(N_("The tax asset was entered, so Margelle does not know its cause."))
        form.fill("R0610 R0620", "C0110", why)
    for row, amount, how in (
        ("R0650", taxes.by_reversal, N_("The part that the net deferred tax liability covers.")),
        ("R0660", taxes.by_future_profits, N_("The part that future taxable profits cover.")),
        ("R0690", taxes.maximum, N_("The tax rate × the loss.")),
    ):
        form.put(row, "C0130", known(-amount, how, *adjustment.figures))
    form.fill("R0670 R0680", "C0130", known(0, NOT_APPLIED))


def operational_risk(sources: FilingSources) -> Form:
    form, volumes, closing = sources.form("S.26.06.01"), sources.assessment.own.volumes, sources.closing
    weights = businesses(volumes, sources.assessment.rules)
    nobody = np.zeros((len(volumes.segments), 1))
    life, non_life = (weights.get(business, nobody)[:, 0] > 0 for business in ("life", "non_life"))
    for step, members in enumerate((life, sources.in_lines([31]), non_life)):
        parts = sources.parts(members, "claims", "premiums", "life")
        how = N_("The gross best estimate of the segments beneath.")
        form.put(row_code(100 + 10 * step), "C0020", known(volumes.gross_provisions[members, 0].sum(), how, *parts))
        rows = rows_of(closing, [PREMIUMS.name], sources.names(members))
        for first, amounts in ((200, volumes.gross_premium_last), (230, volumes.gross_premium_previous)):
            entry = known(amounts[members, 0].sum(), N_("From the table of premiums."), rows=rows)
            form.put(row_code(first + 10 * step), "C0020", entry)
    form.put("R0330", "C0020", known(closing[UNIT_LINKED_EXPENSES], N_("Entered as a setting.")))
    form.put("R0340", "C0020", sources.charge("operational"))
    form.put("R0010", "C0020", simplification(sources, "operational"))
    if why := sources.no_detail("operational"):
        form.fill("R0130 R0260..R0320", "C0020", why)
        return form
    terms = {"R0130": "scr.operational.provisions", "R0260": "scr.operational.premiums"}
    for row, name in terms.items():
        form.put(row, "C0020", sources.figure(name))
    on_provisions, on_premiums, basic = (sources.figures[name].value for name in (*terms.values(), "scr.basic"))
    larger, cap, capped = operational_steps(on_premiums, on_provisions, basic, sources.assessment.rules.unread())
    form.put("R0300", "C0020", known(larger, N_("The larger of the two terms."), *terms.values()))
    form.put("R0310", "C0020", known(cap, N_("The cap's share of the basic SCR."), "scr.basic"))
    form.put("R0320", "C0020", known(capped, N_("The larger term, within the cap."), "scr.operational"))
    return form


def simplification(sources: FilingSources, risk: str, code: str = "2") -> TemplateCell:
    """The answer that none is used, whose code depends on the list. Of an entered charge Margelle cannot tell."""
    entry = TemplateCell(Option(code, N_("Not used")), N_("Margelle does not use this simplification."))
    return sources.no_detail(risk) or entry


def minimum_capital(sources: FilingSources) -> Form:
    notional, whole = sources.assessment.solvency.notional, sources.assessment.minimum
    form, column = (sources.form("S.28.02.01"), "C0130") if notional else (sources.form("S.28.01.01"), "C0070")
    if notional:
        _linear(form, sources, notional["non_life"], "C0010 C0030 C0040 C0070 C0090 C0100")
        _linear(form, sources, notional["life"], "C0020 C0050 C0060 C0080 C0110 C0120")
        for activity, own in (("non_life", "C0140"), ("life", "C0150")):
            _corridor(form, sources, notional[activity], "R0500..R0560", own, f"mcr.notional.{activity}")
    else:
        _linear(form, sources, whole, "C0010 C0020 C0030 C0040 C0050 C0060")
    _corridor(form, sources, whole, "R0300..R0400", column, "mcr")
    return form


def _linear(form: Form, sources: FilingSources, minimum: MinimumCapital, columns: str) -> None:
    non_life, provisions, premiums, life, life_provisions, at_risk = columns.split()
    rows = {LINES[line].risk_segment: row_code(20 + 10 * step) for step, line in enumerate(NON_LIFE_LINES)}
    how = N_("The net best estimate of these lines, and at least 0.")
    for term in minimum.terms:
        if row := rows.get(term.name):
            members = sources.undertaking.in_risk_segment(term.name)
            parts = sources.parts(members, "claims", "premiums", "ceded")
            form.put(row, provisions, known(max(term.provisions, 0), how, *parts))
            read = rows_of(sources.closing, (PREMIUMS.name, SEGMENTS.name), sources.names(members))
            written = N_("Written premiums less the segments' ceded share, and at least 0.")
            form.put(row, premiums, known(max(term.premiums, 0), written, rows=read))
    for row in dict.fromkeys(_LIFE_TERMS.values()):
        if amounts := [max(term.provisions, 0) for term in minimum.terms if _LIFE_TERMS.get(term.name) == row]:
            form.put(row, life_provisions, known(sum(amounts), how, "mcr.linear"))
            form.put(row, at_risk, known(sum(amounts), N_("Entered as a setting.")))
    for row, column, is_life in (("R0010", non_life, False), ("R0200", life, True)):
        amount = sum(term.amount for term in minimum.terms if (term.name in _LIFE_TERMS) == is_life)
        form.put(row, column, known(amount, N_("These lines' terms of the linear MCR."), "mcr.linear"))


def _corridor(form: Form, sources: FilingSources, minimum: MinimumCapital, rows: str, column: str, figure: str) -> None:
    bound = N_("A share of the SCR.")
    steps = (
        (minimum.linear, N_("The sum of its terms."), "mcr.linear"),
        (minimum.scr, N_("The SCR. A composite shares it in proportion to the linear MCRs."), "scr.total"),
        (minimum.corridor_cap, bound, "scr.total"),
        (minimum.corridor_floor, bound, "scr.total"),
        (minimum.combined, N_("The linear MCR, between its floor and its cap."), figure),
        (minimum.absolute_floor, N_("The floor in euros, divided by the unit."), "mcr.absolute_floor"),
        (minimum.amount, N_("The combined MCR, and at least the absolute floor."), figure),
    )
    for row, (value, how, name) in zip(form.layout.codes(rows), steps, strict=True):
        form.put(row, column, known(value if name in sources.figures else None, how, name))
