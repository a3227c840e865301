"""S.29.04, S.29.03 and S.29.01: the year's change in provisions and in own funds, by accident year.

Each template adds up the cells of the one before, so that what she types reaches them all.
"""

from collections.abc import Iterable, Iterator, Sequence

from app.engine.arrays import Mask
from app.engine.provisions.movement import Bridges
from app.filing.templates.calculate.forms import NOT_APPLIED, TO_TYPE, Form, TemplateCell, added, known, unknown
from app.filing.templates.calculate.last_year import NO_LAST_YEAR, LastYear, last_year, opening_funds
from app.filing.templates.calculate.provisions import gross_estimate, recoverables
from app.filing.templates.calculate.sources import NON_LIFE_LINES, FilingSources, column_code, merged_line, row_code
from app.filing.templates.calculate.year_flows import CLAIMS_PAID, booked
from app.language import N_

# The lines of each sheet of S.29.04.
_LIFE_SHEETS = {"37": (30, 31, 32, 34, 36), "38": (29, 33, 35)}
_SHEETS = {str(line): tuple(one for one in range(1, 29) if merged_line(one) == line) for line in NON_LIFE_LINES}
_SHEETS |= _LIFE_SHEETS
_AFTER, _DURING, _PRIOR = PERIODS = ("C0030", "C0040", "C0050")

_BRIDGE = N_("From the bridge of the best estimate since the previous year-end.")
_PREVIOUS = N_("From the previous year-end's closing.")
_REST = N_("The total, less the other parts.")
_NOT_SPLIT = N_("The accounts do not split it by period of cover, and Margelle puts it all in the year.")

_Term = tuple[int, Form | None, str, str]


def _sum(terms: Iterable[_Term]) -> TemplateCell:
    cells = ((sign, form, row, column) for sign, form, row, column in terms if form and (row, column) in form.entries)
    found = added((sign, form.address(row, column), form.entries[row, column]) for sign, form, row, column in cells)
    return found or known(0, N_("The closing has no such business."))


def _less(whole: TemplateCell, part: TemplateCell) -> TemplateCell:
    if whole.number is None or part.number is None:
        return unknown(whole.how if whole.number is None else part.how)
    return TemplateCell(whole.number - part.number + 0.0, _REST, whole.figures, whole.cells, whole.rows)


def _names(sources: FilingSources, lines: Sequence[int]) -> list[str]:
    """Of both years. A segment that has changed its line goes with the new one."""
    before = last_year(sources)
    segments = (*(before.sources.undertaking.segments if before else ()), *sources.undertaking.segments)
    return [name for name, line in {one.name: one.line.number for one in segments}.items() if line in lines]


def _bridges(before: LastYear, names: Iterable[str]) -> Bridges:
    return Bridges.total(before.comparison.gross[name] for name in names)


def flows_by_line(sources: FilingSources) -> Iterator[Form]:
    before = last_year(sources)
    for sheet, lines in _SHEETS.items():
        if not (names := _names(sources, lines)):
            continue
        form, members = sources.form("S.29.04.01", sheet), sources.in_lines(lines)
        _premiums_and_expenses(form, sources, members)
        _claims(form, sources, members)
        form.fill("R0110", "C0030..C0050", unknown(NO_LAST_YEAR))
        if before:
            claims, premiums = _bridges(before, names)
            new = claims.incurred + claims.paid_current
            changes = (
                sum(premiums) - premiums.opening - premiums.scope,
                new,
                sum(claims) - claims.opening - claims.scope - new,
            )
            for column, change in zip(PERIODS, changes, strict=True):
                form.put("R0110", column, known(change, _BRIDGE))
        form.fill("R0120", "C0030..C0050", known(0, NOT_APPLIED))
        is_linked = (members & sources.in_lines([31])).any()
        nothing = known(0, N_("The closing has no such business."))
        form.fill("R0130", "C0030..C0050", unknown(TO_TYPE) if is_linked else nothing)
        form.add_up()
        yield form


def _premiums_and_expenses(form: Form, sources: FilingSources, members: Mask) -> None:
    accounts = sources.find("S.05.01.01")
    if form.sheet in _LIFE_SHEETS:
        columns = [column_code(210 + 10 * (line - 29)) for line in _LIFE_SHEETS[form.sheet]]
        written, spent = [1410], [1910, 2110, 2210, 2310]
    else:
        columns = [column_code(10 + 10 * NON_LIFE_LINES.index(int(form.sheet)))]
        written, spent = [110, 120, 130], [first + step for first in (610, 810, 910, 1010) for step in (0, 10, 20)]
    premiums, expenses = (
        _sum((1, accounts, row_code(row), column) for row in rows for column in columns) for rows in (written, spent)
    )
    segments = (one for one, is_in in zip(sources.undertaking.segments, members, strict=True) if is_in)
    form.put("R0080", _AFTER, known(sum(one.premiums.unearned for one in segments), N_("The unearned premiums.")))
    form.put("R0080", _PRIOR, known(0, _NOT_SPLIT))
    form.fill("R0100", f"{_AFTER} {_PRIOR}", known(0, _NOT_SPLIT))
    for row, whole in (("R0080", premiums), ("R0100", expenses)):
        form.put(row, _DURING, _less(whole, _sum((1, form, row, column) for column in (_AFTER, _PRIOR))))


def _claims(form: Form, sources: FilingSources, members: Mask) -> None:
    triangles, paid = sources.find("S.19.01.01", form.sheet), booked(sources, members, CLAIMS_PAID)
    current = triangles.copy_of("R0250", "C0170") if triangles else None
    if paid.value is None and triangles:
        paid = triangles.copy_of("R0260", "C0170") or paid
    form.put("R0090", _AFTER, known(0, N_("No claim is paid on cover that has not begun.")))
    form.put("R0090", _DURING, current or unknown(N_("No triangle splits these payments by accident year. Type it.")))
    form.put("R0090", _PRIOR, _less(paid, form.entries["R0090", _DURING]))


def provisions_variation(sources: FilingSources) -> Iterator[Form]:
    form = sources.form("S.29.03.01")
    for step, lines in ((0, range(29, 37)), (10, range(1, 29))):
        if not _names(sources, lines):
            continue
        sheets = [sheet for sheet, own in _SHEETS.items() if own[0] in lines]
        by_line = [found for sheet in sheets if (found := sources.find("S.29.04.01", sheet))]
        estimate, ceded, flows, excess = (column_code(first + step) for first in (50, 70, 100, 120))
        _best_estimate(form, sources, estimate, lines, by_line)
        for row, source in (("R0310", "R0080"), ("R0320", "R0090"), ("R0330", "R0100")):
            form.put(row, flows, _sum((1, one, source, column) for one in by_line for column in PERIODS))
        why = N_("The closing does not know what was received from reinsurers and paid to them. Type it.")
        form.put("R0350", flows, unknown(why))
        margins = _recoverables_and_margin(form, sources, ceded, lines)
        form.add_up()
        gross = _sum(((1, form, "R0340", flows), (1, form, "R0150", estimate), (-1, form, "R0270", estimate)))
        value = None if gross.number is None or margins is None else gross.number - margins
        how = N_("The technical flows, less the rise of the best estimate and of the risk margin.")
        entry = TemplateCell(value, how, ("risk_margin",), gross.cells)
        form.put("R0360", excess, unknown(NO_LAST_YEAR if margins is None else gross.how) if value is None else entry)
        form.put(
            "R0370", excess, _sum(((1, form, "R0350", flows), (1, form, "R0290", ceded), (-1, form, "R0280", ceded)))
        )
        if not step:
            form.put("R0300", "C0090", _sum((1, one, "R0130", column) for one in by_line for column in PERIODS))
    yield form


def _best_estimate(form: Form, sources: FilingSources, column: str, lines: range, by_line: list[Form]) -> None:
    form.fill("R0150 R0170 R0210..R0250", column, unknown(NO_LAST_YEAR))
    form.fill("R0160 R0180", column, known(0, NOT_APPLIED))
    if before := last_year(sources):
        names = _names(sources, lines)
        (claims, premiums), surprise = _bridges(before, names), _paid_beyond_expected(before, sources, names)
        form.put("R0150", column, known(claims.opening + premiums.opening, _PREVIOUS))
        for row, amount in (
            ("R0170", claims.scope + premiums.scope),
            ("R0210", claims.unwinding),
            ("R0220", claims.paid_prior + surprise),
            ("R0230", claims.experience - surprise),
            ("R0240", claims.assumptions),
            ("R0250", claims.curve),
        ):
            form.put(row, column, known(amount, _BRIDGE))
    for row, period in (("R0190", _AFTER), ("R0200", _DURING)):
        form.put(row, column, _sum((1, one, "R0110", period) for one in by_line))
    form.put("R0270", column, gross_estimate(sources, sources.in_lines(lines)))


def _paid_beyond_expected(before: LastYear, sources: FilingSources, names: Sequence[str]) -> float:
    """The bridge takes out what was paid, and the template what was projected."""
    total, later = 0.0, {one.name: one for one in sources.undertaking.segments}
    for one in before.sources.undertaking.segments:
        if one.name in names and one.name in later and (one.payments.any() or later[one.name].payments.any()):
            origins = before.comparison.payments.get(one.name, ())
            total += (1 + one.claims_expense_ratio) * sum(origin.actual - origin.expected for origin in origins)
    return total


def _recoverables_and_margin(form: Form, sources: FilingSources, column: str, lines: range) -> float | None:
    """Fills the recoverables at both dates, and gives the rise of the risk margin."""
    members = sources.in_lines(lines)
    form.put("R0290", column, recoverables(sources, members))
    if (before := last_year(sources)) is None:
        form.put("R0280", column, unknown(NO_LAST_YEAR))
        return None
    earlier, scale = before.sources, before.comparison.scale
    owed = earlier.undertaking.best_estimate.recoverables[earlier.in_lines(lines), 0].sum()
    form.put("R0280", column, known(scale * owed, _PREVIOUS))
    was, now = earlier.margin(earlier.in_lines(lines)), sources.margin(members)
    return None if was is None or now is None else now - scale * was


# The row of S.23.01 that each row repeats.
_ITEMS = dict(zip(range(10, 120, 10), (10, 30, 40, 50, 70, 90, 110, 130, 140, 160, 180), strict=True))
_RESERVE = {"R0130": "R0700", "R0140": "R0710", "R0150": "R0720", "R0160": "R0730", "R0170": "R0740"}
_CAPITAL = ("R0010", "R0020", "R0030", "R0040", "R0050", "R0060", "R0070", "R0110")


def excess_variation(sources: FilingSources) -> Iterator[Form]:
    if (funds := sources.find("S.23.01.01")) is None:
        return
    form, provisions = sources.form("S.29.01.01"), sources.find("S.29.03.01")
    for row, source in _ITEMS.items():
        form.put(row_code(row), "C0010", funds.copy_of(row_code(source), "C0010"))
        form.put(row_code(row), "C0020", opening_funds(sources, row_code(source), "C0010"))
    form.add_up()
    how = N_("This year's amount less the previous year-end's.")
    for own, origin in _RESERVE.items():
        now, was = funds.number(origin, "C0060"), opening_funds(sources, origin, "C0060").number
        form.put(own, "C0030", known(None if now is None or was is None else now - was, how, why=NO_LAST_YEAR))
    form.put("R0180", "C0030", form.copy_of("R0080", "C0030"))
    form.put("R0190", "C0030", _sum([(1, sources.find("S.29.02.01"), "R0060", "C0010")]))
    form.put(
        "R0200", "C0030", _sum((1, provisions, row, one) for row in ("R0360", "R0370") for one in ("C0120", "C0130"))
    )
    form.put("R0210", "C0030", _sum((1, form, row, "C0030") for row in _CAPITAL))
    form.put("R0220", "C0030", known(_deferred_tax_change(sources), how, why=NO_LAST_YEAR))
    why = N_("Type the year's amount from the accounts, negative where it lowers own funds.")
    form.fill("R0230 R0240", "C0030", unknown(why))
    form.add_up()
    yield form


def _deferred_tax_change(sources: FilingSources) -> float | None:
    before, sheet = last_year(sources), sources.find("S.02.01.01")
    if before is None or sheet is None:
        return None
    total = 0.0
    for sign, row in ((1, "R0040"), (-1, "R0780")):
        now, was = sheet.number(row, "C0010"), before.amount(before.balance_sheet, row, "C0010")
        if now is None or was is None:
            return None
        total += sign * (now - was)
    return total
