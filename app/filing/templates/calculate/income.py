"""S.09.01, the year's investment income and gains, and S.29.02, their part in the excess of assets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import nan

from app.closing.investments.inputs.codes import EURO, currency_code
from app.closing.investments.inputs.tables import ASSET_LIST
from app.filing.templates.calculate.forms import Form, LineValue, TemplateCell, added, known, unknown
from app.filing.templates.calculate.holdings import Held, held_directly
from app.filing.templates.calculate.last_year import last_year
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.detail_inputs import ASSET_CATEGORIES, INVESTMENT_INCOME
from app.language import N_

_MEMBERS = dict(
    zip("1234567890", ["x175", "x176", "x39", "x177", "x136", "x18", "x186", "x81", "x115", "x179"], strict=True)
)
# Each column, with the categories of which it is asked.
_COLUMNS = {
    "dividends": ("C0070", "34"),
    "interest": ("C0080", "125678"),
    "rent": ("C0090", "9"),
    "realised": ("C0100", "123456890"),
    "unrealised": ("C0110", "1234567890"),
}
_ENTERED, _MISSING = N_("As entered in the investment income."), N_("Enter it in the investment income.")
_COMPARED = N_("The change in price of what was held at both dates, and value less cost of the new lines.")
_DEBTS = "R0790 R0800 R0810 R0850"  # derivatives, debts to banks, other financial debts, subordinated liabilities


def investment_income(sources: FilingSources) -> Iterator[Form]:
    form, held = sources.form("S.09.01.01"), held_directly(sources.assessment.market.assets)
    given = {row["category"]: (index, row) for index, row in enumerate(sources.closing[INVESTMENT_INCOME].filled())}
    for key, (digit, _label) in ASSET_CATEGORIES.items():
        own = [one for one in held if one.category.startswith(digit)]
        if not own and key not in given:
            continue
        index, row = given.get(key, (None, {}))
        values: dict[str, LineValue] = {"C0040": _MEMBERS[digit], "C0050": "6", "C0060": "2"}
        for name, (column, categories) in _COLUMNS.items():
            if row.get(name) is not None or digit in categories:
                values[column] = None if row.get(name) is None else float(row[name])
        if values["C0110"] is None and held:
            rows = {ASSET_LIST.name: tuple(one.row for one in own)}
            values["C0110"] = known(_unrealised(sources, own), _COMPARED, why=_MISSING, rows=rows)
        form.add_line("01", values, key, {} if index is None else {INVESTMENT_INCOME.name: (index,)})
    form.explain("01", "C0040 C0070 C0080 C0090 C0100 C0110", _ENTERED, _MISSING)
    form.explain("01", "C0050 C0060", N_("The asset list is one general portfolio, outside unit-linked contracts."))
    yield form


def _unrealised(sources: FilingSources, held: Sequence[Held]) -> float:
    """NaN where a holding has grown, or has no quantity: a purchase cannot then be told from a gain."""
    if (before := last_year(sources)) is None or before.sources.assessment.market.assets is None:
        return nan
    scale, total = before.comparison.scale, 0.0
    earlier, later = defaultdict[str, list[Held]](list), defaultdict[str, list[Held]](list)
    for one in held_directly(before.sources.assessment.market.assets):
        earlier[one.code].append(one)
    for one in held:
        if not (one.category.startswith("7") and _is_at_par(one)):
            later[one.code].append(one)
    for code, now in later.items():
        value = sum(one.clean_value for one in now)
        if code not in earlier:
            # A line with no code may only have been renamed.
            costs = [one.cells["acquisition_value"] if one.cells["code"] else None for one in now]
            total += nan if None in costs else value - sum(one or 0.0 for one in costs)
            continue
        size, was = _size(now, 1.0), _size(earlier[code], scale)
        if not 0 < size <= was * (1 + 1e-9):
            return nan
        total += value - scale * sum(one.clean_value for one in earlier[code]) * size / was
    return total


def _is_at_par(held: Held) -> bool:
    return currency_code(held.cells["currency"] or EURO) == EURO and held.cells["nominal"] in (None, held.clean_value)


def _size(positions: Sequence[Held], scale: float) -> float:
    cells = [one.cells for one in positions]
    return float(sum(scale * row["nominal"] if row["nominal"] else row["quantity"] or nan for row in cells))


def investment_variation(sources: FilingSources) -> Iterator[Form]:
    form, income, accounts = sources.form("S.29.02.01"), sources.find("S.09.01.01"), sources.find("S.05.01.01")

    def summed(*columns: str) -> TemplateCell:
        if income is None:
            return unknown(_MISSING)
        cells = ((f"01:{name}", column) for name in income.lines.get("01", ()) for column in columns)
        terms = ((1, income.address(*at), entry) for at in cells if (entry := income.entry(*at)))
        return added(terms) or known(0, N_("The closing has no such asset."))

    form.put("R0010", "C0010", summed("C0100", "C0110"))
    for row, column in (("R0070", "C0070"), ("R0080", "C0080"), ("R0090", "C0090")):
        form.put(row, "C0010", summed(column))
    form.put("R0100", "C0010", known(0, N_("Margelle knows of no other investment income. If you have any, type it.")))
    nothing = known(0, N_("The balance sheet has no such item."))
    to_type = unknown(N_("The closing does not know the year's interest and revaluation of these items. Type it."))
    has_debts = _has(sources, _DEBTS)
    form.put("R0020", "C0010", to_type if _has(sources, "R0390") else nothing)
    form.put("R0030", "C0010", to_type if has_debts else nothing)
    expenses = accounts.total(((1, ("R0800", "C0200")), (1, ("R2100", "C0300")))) if accounts else None
    form.put("R0050", "C0010", to_type if has_debts or expenses is None else expenses)
    form.add_up()
    yield form


def _has(sources: FilingSources, rows: str) -> bool:
    """At either year-end, or else it is not known."""
    before = last_year(sources)
    sheets = [sources.find("S.02.01.01"), *([before.balance_sheet] if before else [])]
    return any(sheet is None or sheet.number(row, "C0010") != 0 for sheet in sheets for row in rows.split())
