"""S.12.01 and S.17.01, the technical provisions, and S.18.01, their cash flows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from app.closing.accounts.calculate.absorption import discretionary_benefits
from app.closing.provisions.inputs import CASH_FLOWS
from app.engine.arrays import Amounts, Mask, padded
from app.engine.provisions.best_estimate import after_default, profit_in_future_premiums
from app.engine.provisions.cash_flows import claims_and_expenses
from app.engine.provisions.dated import DatedFlows
from app.engine.provisions.half_months import Valuer
from app.filing.templates.calculate.forms import NOT_APPLIED, Form, TemplateCell, known, unknown
from app.filing.templates.calculate.sources import NON_LIFE_LINES, FilingSources, column_code, row_code
from app.filing.templates.inputs import LIFE_DETAILS
from app.language import N_
from app.model.closing import rows_of

_GROSS = N_("The gross best estimate of the segments beneath.")
_CEDED = N_("The ceded best estimate of these segments, before the adjustment for default.")
_ADJUSTED = N_("The ceded best estimate of these segments, after the adjustment for default.")
_NET = N_("The gross best estimate less the recoverables.")
_TRADITIONAL = N_("Margelle takes every cession as traditional reinsurance.")
_DISCOUNTED = N_("These flows of the segments beneath, discounted.")
_NOT_SPLIT = N_("The cash flows were entered as net amounts, so Margelle cannot split them.")
_APPROXIMATIONS = N_("Only you can say which part rests on approximations (Article 21).")
_LIFE_DETAILS = N_("Enter it in the life details.")
_NETTED = N_("Margelle has no such flow apart: any that there is stays netted in the claims.")
_YEARS_SHOWN = 31


def gross_estimate(sources: FilingSources, members: Mask) -> TemplateCell:
    value = sources.undertaking.best_estimate.gross[members, 0].sum()
    return known(value, _GROSS, *sources.parts(members, "claims", "premiums", "life"))


def recoverables(sources: FilingSources, members: Mask, amounts: Amounts | None = None) -> TemplateCell:
    value = (sources.undertaking.best_estimate.recoverables if amounts is None else amounts)[members, 0].sum()
    return known(value, _ADJUSTED, *sources.parts(members, "ceded"), "best_estimate.default_adjustment")


def risk_margin(sources: FilingSources, members: Mask) -> TemplateCell:
    return known(sources.margin(members), N_("The part of the risk margin allocated to these lines."), "risk_margin")


def _with_margin(sources: FilingSources, members: Mask, estimates: Amounts, how: str) -> TemplateCell:
    margin = sources.margin(members)
    value = None if margin is None else estimates[members, 0].sum() + margin
    return known(value, how, *sources.parts(members, "claims", "premiums", "life"), "risk_margin")


def _provisions(sources: FilingSources, members: Mask) -> TemplateCell:
    how = N_("The gross best estimate plus the risk margin.")
    return _with_margin(sources, members, sources.undertaking.best_estimate.gross, how)


def _volatility_adjustment(sources: FilingSources, members: Mask) -> tuple[TemplateCell, TemplateCell]:
    """The best estimate that is subject to it, and the provisions without it."""
    if not sources.undertaking.adjusted_discounting:
        return known(0, N_("The curve has no volatility adjustment.")), _provisions(sources, members)
    basic = replace(sources.undertaking, adjusted_discounting=None).best_estimate.gross
    how = N_("The gross best estimate on the basic curve, plus the risk margin.")
    return gross_estimate(sources, members), _with_margin(sources, members, basic, how)


@dataclass(frozen=True, eq=False)
class _Flows:
    """Segments by years, NaN where they cannot be split."""

    premium_provision: tuple[DatedFlows, ...]  # benefits, expenses, premiums, other inflows
    claims_provision: tuple[DatedFlows, ...]
    recoverable: DatedFlows


def split_flows(sources: FilingSources) -> _Flows:
    undertaking = sources.undertaking
    flows, estimate, discounting = undertaking.flows, undertaking.best_estimate, undertaking.valuation_discounting
    cover, cover_expenses, paid, expenses = claims_and_expenses(undertaking.segments, flows)
    nothing = np.zeros_like(flows.claims)
    recoverable = after_default(flows.ceded_claims, estimate.claims_adjustment[:, 0], discounting)
    recoverable += after_default(flows.ceded_premium_provision, estimate.premiums_adjustment[:, 0], discounting)
    payments = np.array([padded(segment.payments, discounting.years) for segment in undertaking.segments])
    claims = ((paid, payments), (expenses, flows.modelled - payments), (nothing, nothing), (nothing, nothing))
    return _Flows(
        tuple(DatedFlows(amounts, nothing) for amounts in (cover, cover_expenses, flows.premiums, nothing)),
        tuple(DatedFlows(amounts, modelled, flows.dates) for amounts, modelled in claims),
        DatedFlows(recoverable, flows.ceded_modelled, flows.dates),
    )


def non_life_provisions(sources: FilingSources) -> Form:
    form, flows, undertaking = sources.form("S.17.01.01"), split_flows(sources), sources.undertaking
    profits = profit_in_future_premiums(undertaking.segments, undertaking.flows, undertaking.valuation_discounting)
    columns = {column_code(20 + 10 * NON_LIFE_LINES.index(line)): one for line, one in sources.non_life.items()}
    for column, members in {**columns, "C0180": sources.in_lines(range(1, 29))}.items():
        if members.any():
            _non_life_column(form, sources, column, members, flows)
            how = N_("Premiums to be received less the claims and expenses of their cover, at least 0 by segment.")
            form.put("R0500", column, known(profits[members].sum(), how, *sources.parts(members, "premiums")))
    form.add_up()
    return form


def _non_life_column(form: Form, sources: FilingSources, column: str, members: Mask, flows: _Flows) -> None:
    estimate = sources.undertaking.best_estimate
    businesses = [members & sources.in_lines(lines) for lines in (range(1, 13), range(13, 25), range(25, 29))]
    for kind, first, gross, ceded, adjustment, split, counted, first_flow in (
        ("premiums", 60, estimate.premiums, estimate.ceded_premiums, estimate.premiums_adjustment, 0, "R0350", 370),
        ("claims", 160, estimate.claims, estimate.ceded_claims, estimate.claims_adjustment, 1, "R0360", 410),
    ):
        parts, cessions = sources.parts(members, kind), sources.parts(members, "ceded")
        entries = [
            known(gross[one, 0].sum(), _GROSS, *sources.parts(one, kind)) if one.any() else None
            for one in (members, *businesses)
        ]
        entries += [known(ceded[members, 0].sum(), _CEDED, *cessions)] * 2 + [known(0, _TRADITIONAL)] * 2
        entries.append(recoverables(sources, members, ceded + adjustment))
        entries.append(known((gross - ceded - adjustment)[members, 0].sum(), _NET, *parts, *cessions))
        for step, entry in enumerate(entries):
            form.put(row_code(first + 10 * step), column, entry)
        form.put(counted, column, known(len(parts), N_("The number of segments that have this provision.")))
        for step, amounts in enumerate((flows.premium_provision, flows.claims_provision)[split]):
            value, how = sources.present_values(amounts)[members].sum(), _NETTED if step == 3 else _DISCOUNTED
            form.put(row_code(first_flow + 10 * step), column, known(value, how, *parts, why=_NOT_SPLIT))
    form.fill("R0010..R0050 R0290..R0310 R0460", column, known(0, NOT_APPLIED))
    form.put("R0260", column, gross_estimate(sources, members))
    form.put("R0280", column, risk_margin(sources, members))
    form.fill("R0320 R0470", column, _provisions(sources, members))
    form.put("R0330", column, recoverables(sources, members))
    form.put("R0450", column, unknown(_APPROXIMATIONS))
    for row, entry in zip(("R0480", "R0490"), _volatility_adjustment(sources, members), strict=True):
        form.put(row, column, entry)


def cash_flows(sources: FilingSources) -> Form:
    form, flows, members = sources.form("S.18.01.01"), split_flows(sources), sources.in_lines(range(1, 29))
    if not members.any():
        return form
    how = N_("These flows of the year, undiscounted, over the non-life and health segments.")
    recovered = N_("Ceded claims less ceded premiums of the year, undiscounted, after the adjustment for default.")
    columns = (
        *((amounts, how, "premiums") for amounts in flows.premium_provision),
        *((amounts, how, "claims") for amounts in flows.claims_provision),
        (flows.recoverable, recovered, "ceded"),
    )
    for number, (column, text, kind) in enumerate(columns, start=1):
        yearly, parts = column.amounts[members].sum(axis=0), sources.parts(members, kind)
        shown = (*padded(yearly[: _YEARS_SHOWN - 1], _YEARS_SHOWN - 1), yearly[_YEARS_SHOWN - 1 :].sum())
        for year, value in enumerate(shown, start=1):
            entry = known(value, _NETTED if number in (4, 8) else text, *parts, why=_NOT_SPLIT)
            form.put(row_code(10 * year), column_code(10 * number), entry)
    lines = ",".join(map(str, sources.non_life))
    form.put("R1000", "C1000", TemplateCell(lines, N_("Every line that the closing has, by its number in Annex I.")))
    return form


# Margelle values all accepted life reinsurance as other life insurance.
_LIFE_COLUMNS = {
    **{"C0020": (30,), "C0030": (31,), "C0060": (32,), "C0090": (34,), "C0100": (36,), "C0130": (36,)},
    **{"C0160": (29,), "C0190": (33,), "C0200": (35,), "C0150": (30, 31, 32, 34, 36), "C0210": (29, 33, 35)},
}
_BY_OPTIONS = {31: ("C0040", "C0050"), 32: ("C0070", "C0080"), 29: ("C0170", "C0180")}


def life_provisions(sources: FilingSources) -> Form:
    form, details = sources.form("S.12.01.01"), life_details(sources)
    for column, lines in _LIFE_COLUMNS.items():
        if (members := sources.in_lines(lines)).any():
            _life_estimate(form, sources, column, members)
            _life_column(form, sources, column, members, details)
    for line, columns in _BY_OPTIONS.items():
        members = sources.in_lines([line])
        for answer, column in enumerate(columns):
            if np.isnan(details["options"][members]).any():
                why = N_("Say in the life details whether the contracts have options or guarantees.")
                form.fill("R0030..R0090 R0120", column, unknown(why))
            elif (own := members & (details["options"] == answer)).any():
                _life_estimate(form, sources, column, own)
    form.add_up()
    return form


def _life_estimate(form: Form, sources: FilingSources, column: str, members: Mask) -> None:
    estimate, cessions = sources.undertaking.best_estimate, sources.parts(members, "ceded")
    form.put("R0030", column, gross_estimate(sources, members))
    ceded = estimate.ceded_claims + estimate.ceded_premiums  # yearly cover has a premium provision
    form.fill("R0040 R0050", column, known(ceded[members, 0].sum(), _CEDED, *cessions))
    form.fill("R0060 R0070", column, known(0, _TRADITIONAL))
    form.put("R0080", column, recoverables(sources, members))
    form.put("R0090", column, known(estimate.net[members, 0].sum(), _NET, *sources.parts(members, "life"), *cessions))
    form.put("R0120", column, known(0, NOT_APPLIED))


def _life_column(form: Form, sources: FilingSources, column: str, members: Mask, details: dict[str, Amounts]) -> None:
    estimate, parts = sources.undertaking.best_estimate, sources.parts(members, "life")
    rows = rows_of(sources.closing, [LIFE_DETAILS.name], sources.names(members))

    def detail(amounts: Amounts, how: str = N_("From the life details, or from the annuitants.")) -> TemplateCell:
        return known(amounts[members].sum(), how, *parts, why=_LIFE_DETAILS, rows=rows)

    form.fill("R0010 R0020 R0110 R0130 R0310 R0350", column, known(0, NOT_APPLIED))
    form.put("R0100", column, risk_margin(sources, members))
    form.fill("R0200 R0320", column, _provisions(sources, members))
    how = N_("The net best estimate plus the risk margin.")
    form.put("R0210", column, _with_margin(sources, members, estimate.net, how))
    gross, with_profit = estimate.gross[:, 0], sources.in_lines([30])
    how = N_("The best estimate of the segments that have a surrender value.")
    form.put("R0220", column, detail(gross * np.sign(details["surrender_value"]), how))
    benefits, how = gross - details["expenses"] + details["premiums"], N_("Best estimate − expenses + premiums.")
    form.put("R0230", column, detail(benefits, how))
    # Accepted reinsurance has no row for all its benefits, and Margelle gives it no discretionary ones.
    if (apart := members & sources.in_lines([30, 36])).any():
        discretionary = discretionary_benefits(sources.closing, sources.undertaking) * (members & with_profit).any()
        how = N_("Best estimate − expenses + premiums − discretionary benefits.")
        form.put("R0240", column, known(benefits[apart].sum() - discretionary, how, *parts, why=_LIFE_DETAILS))
        form.put("R0250", column, known(discretionary, N_("The setting of future discretionary benefits.")))
    for row, key in (("R0260", "expenses"), ("R0270", "premiums"), ("R0300", "surrender_value"), ("R0370", "profits")):
        form.put(row, column, detail(details[key]))
    form.put("R0280", column, known(0, _NETTED))
    form.put("R0290", column, unknown(_APPROXIMATIONS))
    subject, without = _volatility_adjustment(sources, members)
    form.put("R0330", column, subject)
    form.fill("R0340 R0360", column, without)


def _protection_details(sources: FilingSources, number: int) -> Iterator[tuple[str, float]]:
    """What a segment's claimants, policies and yearly cover add to its life details."""
    protection, undertaking = sources.assessment.underwriting.business.protection, sources.undertaking
    discounting, flows, own = undertaking.valuation_discounting, undertaking.flows, protection.flows(number)
    value = Valuer(discounting.curve, own.years).value
    yield from (("expenses", value(own.expenses)), ("premiums", value(own.premiums)))
    if policies := protection.policies.get(number):
        yield "surrender_value", float(policies.surrender_values.sum())
        yield "profits", policies.profit_in_future_premiums(discounting.curve)
    elif number in protection.yearly or number in protection.claimants:
        yield "surrender_value", 0.0
    if cover := protection.yearly.get(number):
        yield "expenses", float(cover.expenses(undertaking) @ discounting.factors)
        yield "premiums", float(flows.premiums[number] @ discounting.factors)
        yield "profits", float(profit_in_future_premiums(undertaking.segments, flows, discounting)[number])


def life_details(sources: FilingSources) -> dict[str, Amounts]:
    """By segment, NaN where it is unknown."""
    segments, closing = sources.undertaking.segments, sources.closing
    details = {one.key: np.full(len(segments), np.nan) for one in LIFE_DETAILS.columns[1:]}
    entered = {row["segment"] for row in closing[CASH_FLOWS].rows}
    annuities = sources.assessment.underwriting.business.annuitants.annuities
    years = sources.undertaking.discounting.years
    for index, segment in enumerate(segments):
        if segment.line.risk_segment.endswith("annuities"):
            details["surrender_value"][index] = details["premiums"][index] = details["profits"][index] = 0
        if segment.name not in entered:
            handling = padded(segment.payments * segment.claims_expense_ratio, years)
            expenses = handling + sources.undertaking.flows.claims_investment[index]
            if own := annuities.get(index):
                expenses = expenses + padded(own.expense_ratio @ own.payments, years)
            details["expenses"][index] = sources.present_values(DatedFlows(expenses, handling, segment.payment_dates))
            details["premiums"][index] = details["profits"][index] = 0
            for key, amount in _protection_details(sources, index):
                details[key][index] = np.nan_to_num(details[key][index]) + amount
    for row in closing[LIFE_DETAILS].rows:
        for key in details.keys() & row.keys():
            details[key][closing.segments.index(str(row["segment"]))] = row[key]
    return details
