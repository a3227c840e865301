"""S.22.01: the closing again without the phasing-in of the extrapolation, then without the volatility adjustment."""

from collections.abc import Iterator
from dataclasses import replace

from app.closing.curve.inputs import CURVE
from app.closing.extrapolation.inputs import PHASE_IN
from app.closing.solvency.calculate import Assessment, assess, with_own_funds_moved
from app.filing.templates.calculate.forms import TO_TYPE, Form, known, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_
from app.model.closing import Closing

_ROWS = "R0010 R0030 R0040 R0020 R0060 R0070 R0080 R0050 R0090 R0100 R0110 R0120 R0130"
_AS_CLOSED = N_("As in the closing.")
_AGAIN = N_("The whole closing computed again, with its SCR, without this measure and those to its left.")


def long_term_measures(sources: FilingSources) -> Iterator[Form]:
    form, own = sources.form("S.22.01.01"), sources.assessment
    is_phased = own.closing[PHASE_IN] and ("R0010", "C0012") in form.layout.slots
    if not (is_phased or sources.undertaking.adjusted_discounting):
        return
    closing = own.closing.with_settings({PHASE_IN: False}) if is_phased else own.closing
    unphased = without = _again(own, closing) if is_phased else own
    if sources.undertaking.adjusted_discounting:
        rates = [{key: cell for key, cell in row.items() if key != "adjusted_rate"} for row in own.closing[CURVE].rows]
        without = _again(own, closing.with_rows(CURVE, rates))
    for columns, assessment in (("C0010", own), ("C0012 C0020 C0040", unphased), ("C0060 C0080", without)):
        for row, amount in _amounts(assessment).items():
            form.fill(row, columns, known(amount, _AS_CLOSED if assessment is own else _AGAIN))
    how = N_("The column without the measure, less the one before it.")
    before_transitional = "C0012" if ("R0010", "C0012") in form.layout.slots else "C0010"
    for row in _ROWS.split():
        for impact, after, before in (
            ("C0014", "C0012", "C0010"),
            ("C0030", "C0020", before_transitional),
            ("C0050", "C0040", "C0020"),
            ("C0054", "C0040", before_transitional),
            ("C0070", "C0060", "C0040"),
            ("C0090", "C0080", "C0060"),
            ("C0100", "C0080", "C0010"),
        ):
            if entry := form.total(((1, (row, after)), (-1, (row, before)))):
                form.put(row, impact, entry if entry.value is None else replace(entry, how=how))
    if is_phased:  # the label does not say whether the phasing-in is one of the transitionals
        form.fill(_ROWS, "C0054", unknown(TO_TYPE))
    yield form


def _again(own: Assessment, closing: Closing) -> Assessment:
    business = replace(own.underwriting.business, closing=closing)
    return with_own_funds_moved(assess(business, own.rules.unread(), own.choices.simulated), own)


def _amounts(assessment: Assessment) -> dict[str, float | None]:
    solvency, margin, sheet = assessment.solvency, assessment.margin, assessment.sheet
    amounts = dict[str, float | None].fromkeys(_ROWS.split())
    amounts |= {"R0090": solvency.scr, "R0110": solvency.mcr, "R0030": sheet.excess() if sheet else None}
    if margin:
        amounts["R0010"] = float(assessment.undertaking.best_estimate.gross[:, 0].sum()) + margin.amount
    if funds := solvency.funds:
        eligible, restricted = funds.for_scr, funds.items.get("ring_fenced")
        amounts |= {"R0020": funds.basic.total, "R0040": restricted.total if restricted else 0.0}
        amounts |= {"R0050": eligible.total, "R0070": eligible.tier2, "R0080": eligible.tier3}
        amounts |= {"R0060": eligible.total - eligible.tier2 - eligible.tier3, "R0100": funds.for_mcr.total}
        amounts["R0120"] = eligible.total / solvency.scr if solvency.scr else None
        amounts["R0130"] = funds.for_mcr.total / solvency.mcr if solvency.mcr else None
    return amounts
