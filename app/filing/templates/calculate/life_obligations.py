"""S.13.01, the life cash flows, and S.14.01, the life products. Each segment is one product."""

from collections.abc import Iterator

import numpy as np

from app.closing.accounts.inputs import FUTURE_DISCRETIONARY_BENEFITS
from app.closing.protection.inputs.policies import HEAD_COUNTS, POLICIES
from app.closing.provisions.inputs import CASH_FLOWS
from app.engine.arrays import Amounts, padded
from app.engine.provisions.half_months import by_year
from app.filing.templates.calculate.forms import TO_TYPE, Form, LineValue, TemplateCell, known, unknown
from app.filing.templates.calculate.provisions import gross_estimate, life_details, split_flows
from app.filing.templates.calculate.sources import FilingSources, column_code, row_code
from app.filing.templates.calculate.year_flows import CLAIMS_PAID, PREMIUMS_WRITTEN, booked
from app.language import N_

# The lines of each group of columns, by its first column.
_GROUPS = {11: (30,), 51: (31,), 91: (32,), 131: (33, 34), 171: (36,), 211: (29,), 251: (35,)}
_FIRST_YEARS = (*range(31), 40, 50)  # of each row, from 0
_NOT_SPLIT = N_("The cash flows were entered as net amounts, so Margelle cannot split them.")
_ANNUITY_LINES = (33, 34)


def _segment_flows(sources: FilingSources, index: int) -> Amounts:
    """Benefits, expenses and premiums by year, undiscounted. NaN in the years for which flows were entered."""
    undertaking, business = sources.undertaking, sources.assessment.underwriting.business
    segment, flows, years = undertaking.segments[index], undertaking.flows, undertaking.discounting.years
    listed, payments = business.protection.flows(index), padded(segment.payments, years)
    benefits, expenses, premiums = (
        padded(by_year(one), years) for one in (listed.benefits, listed.expenses, listed.premiums)
    )
    benefits = benefits + payments
    expenses = expenses + payments * segment.claims_expense_ratio + flows.claims_investment[index]
    if annuities := business.annuitants.annuities.get(index):
        benefits += padded(annuities.payments.sum(axis=0), years)
        expenses += padded(annuities.expense_ratio @ annuities.payments, years)
    if cover := business.protection.yearly.get(index):
        expenses += (own := cover.expenses(undertaking))
        benefits += flows.premium_provision[index] + flows.premiums[index] - own
        premiums = premiums + flows.premiums[index]
    found = np.array([benefits, expenses, premiums])
    if any(row["segment"] == segment.name for row in sources.closing[CASH_FLOWS].rows):
        found[:, padded(segment.entered_gross, years) != 0] = np.nan
    return found


def _by_row(yearly: Amounts) -> list[float]:
    return np.add.reduceat(padded(yearly, max(len(yearly), _FIRST_YEARS[-1] + 1)), _FIRST_YEARS).tolist()  # type: ignore[no-any-return]


def life_cash_flows(sources: FilingSources) -> Iterator[Form]:
    if not sources.in_lines(range(29, 37)).any():
        return
    form, recoverable = sources.form("S.13.01.01"), split_flows(sources).recoverable.amounts
    how = N_("These flows of the segments beneath, undiscounted.")
    recovered = N_("Ceded claims less ceded premiums of the year, undiscounted, after the adjustment for default.")
    netted = N_("Margelle has no such flow apart: any that there is stays netted in the claims.")
    for first, lines in _GROUPS.items():
        if not (members := sources.in_lines(lines)).any():
            continue
        flows = np.sum([_segment_flows(sources, index) for index in np.flatnonzero(members).tolist()], axis=0)
        nothing, parts = np.zeros(1), sources.parts(members, "life", "claims", "premiums")
        columns = (
            (0, flows[0], how),
            (4, nothing, N_("The closing has no discretionary benefits on these lines.")),
            (9, flows[1], how),
            (19, flows[2], how),
            (29, nothing, netted),
            (34, recoverable[members].sum(axis=0), recovered),
        )
        for offset, yearly, text in columns:
            for step, amount in enumerate(_by_row(yearly), start=1):
                form.put(row_code(10 * step), column_code(first + offset), known(amount, text, *parts, why=_NOT_SPLIT))
        if 30 in lines and sources.closing[FUTURE_DISCRETIONARY_BENEFITS]:
            why = N_("The discretionary benefits were entered as one amount, so Margelle cannot spread them.")
            form.fill("R0010..R0330", "C0011 C0015", unknown(why))
    form.add_up()
    yield form


def life_products(sources: FilingSources) -> Iterator[Form]:
    form, details = sources.form("S.14.01.01"), life_details(sources)
    for index in np.flatnonzero(sources.in_lines(range(29, 35))).tolist():
        segment, number = sources.undertaking.segments[index], _number_insured(sources, index)
        name, line, surrender = segment.name, segment.line.number, float(details["surrender_value"][index])
        is_annuity = line in _ANNUITY_LINES
        portfolio: dict[str, LineValue] = {"C0010": name, "C0030": str(line), "C0054": number, "C0080": None}
        is_group_cover = index in sources.assessment.underwriting.business.protection.yearly
        portfolio["C0040"] = None if is_group_cover else number
        portfolio |= dict.fromkeys(("C0041", "C0051"), 0.0 if surrender == 0 else None)
        portfolio["C0055"] = "4" if surrender == 0 else None
        portfolio |= {} if is_annuity else {"C0050": None}
        form.add_line("01", portfolio, name)
        product: dict[str, LineValue] = dict.fromkeys(("C0101", "C0102", "C0110", "C0130", "C0142"))
        form.add_line("02", product | {"C0090": name, "C0120": name, "C0141": "1" if line == 30 else "2"}, name)
        form.add_line("05", _amounts(sources, index, float(details["premiums"][index]), surrender), name)
    form.explain("01", "C0010 C0030", N_("Each segment is one product."))
    form.explain("01", "C0040 C0054", N_("From the policies, the claimants, the annuitants or the head counts."))
    form.explain("01", "C0041 C0051 C0055", N_("The segment has no surrender value."))
    form.explain("02", "C0090 C0120 C0141", N_("Each segment is one product."))
    form.explain("05", "C0090", N_("Each segment is one product."))
    yield form


def _number_insured(sources: FilingSources, index: int) -> float | None:
    business, name = sources.assessment.underwriting.business, sources.undertaking.segments[index].name
    protection, closing = business.protection, sources.closing
    if any(row["segment"] == name for row in closing[CASH_FLOWS].rows):
        return None
    if index in protection.yearly:
        covered = next((row["covered"] for row in closing[HEAD_COUNTS].filled() if row["segment"] == name), None)
        return None if covered is None else float(covered)
    policies = sum(row.get("count", 1) for row in closing[POLICIES].rows if row["segment"] == name)  # type: ignore[misc]
    people = len(protection.claimant_rows.get(index, ())) + len(business.annuitants.rows.get(index, ()))
    return float(round(policies + people)) or None


def _amounts(sources: FilingSources, index: int, premiums: float, surrender: float) -> dict[str, LineValue]:
    undertaking, protection = sources.undertaking, sources.assessment.underwriting.business.protection
    segment, alone = undertaking.segments[index], np.arange(len(undertaking.segments)) == index
    how, why = N_("From the life details, or from the annuitants."), N_("Enter it in the life details.")
    values: dict[str, LineValue] = {"C0090": segment.name, "C0180": gross_estimate(sources, alone)}
    values |= {"C0070": booked(sources, alone, CLAIMS_PAID), "C0200": known(surrender, how, why=why)}
    if segment.line.number in _ANNUITY_LINES:
        return values
    values |= {"C0060": _written(sources, index), "C0075": known(premiums, how, why=why)}
    values |= dict.fromkeys(("C0061", "C0062", "C0063", "C0071", "C0077", "C0190"))
    if index in protection.yearly or any(protection.listings(index)):
        at_risk = sum(
            one.capital_at_risk(undertaking.valuation_discounting.curve) for one in protection.listings(index)
        )
        at_risk += protection.yearly[index].capital_at_risk * segment.premiums.next if index in protection.yearly else 0
        values["C0190"] = known(at_risk, N_("The capital at risk of Article 251, gross of reinsurance."))
    values |= {} if surrender == 0 else {"C0270": None}
    return values | (dict.fromkeys(("C0260", "C0261", "C0280")) if segment.line.number == 30 else {})


def _written(sources: FilingSources, index: int) -> TemplateCell:
    line, accounts = sources.undertaking.segments[index].line.number, sources.find("S.05.01.01")
    if accounts and sources.in_lines([line]).sum() == 1:
        return accounts.copy_of("R1410", column_code(210 + 10 * (line - 29))) or unknown(TO_TYPE)
    return booked(sources, np.arange(len(sources.undertaking.segments)) == index, PREMIUMS_WRITTEN)
