"""Margelle's own consistency checks, inside each template and between them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.filing.templates.calculate.forms import Address, Form, TemplateCell, added
from app.filing.templates.calculate.returns import family_of
from app.filing.templates.calculate.sources import NON_LIFE_LINES, FilingSources, column_code, row_code
from app.language import N_
from app.model.closing import UNIT

_HEALTH, _NON_LIFE = "C0020..C0040 C0140", "C0050..C0130 C0150..C0170"
_PROVISIONS = N_("The balance sheet holds the provisions of S.12.01 and S.17.01")
_RECOVERABLES = N_("The balance sheet holds the recoverables of S.12.01 and S.17.01")
_FUNDS = N_("Own funds agree with the balance sheet")
_REQUIREMENTS = N_("The SCR and the MCR are the same everywhere")
_CHARGES = N_("Each charge agrees with its detail")
_ACCOUNTS = N_("The accounts agree with the premiums of the capital calculation")
_LINEAR = N_("The linear MCR is the sum of its terms")

# Each side adds up cells, given as template:rows:columns.
_EQUAL = (
    (_PROVISIONS, "02.01:R0540:C0010", f"17.01:R0260 R0300:{_NON_LIFE}"),
    (_PROVISIONS, "02.01:R0550:C0010", f"17.01:R0280 R0310:{_NON_LIFE}"),
    (_PROVISIONS, "02.01:R0580:C0010", f"17.01:R0260 R0300:{_HEALTH}"),
    (_PROVISIONS, "02.01:R0590:C0010", f"17.01:R0280 R0310:{_HEALTH}"),
    (_PROVISIONS, "02.01:R0510:C0010", "17.01:R0320:C0180"),
    (_PROVISIONS, "02.01:R0610:C0010", "12.01:R0200:C0210"),
    (_PROVISIONS, "02.01:R0650 R0690:C0010", "12.01:R0200:C0150"),
    (_RECOVERABLES, "02.01:R0290:C0010", f"17.01:R0330:{_NON_LIFE}"),
    (_RECOVERABLES, "02.01:R0300:C0010", f"17.01:R0330:{_HEALTH}"),
    (_RECOVERABLES, "02.01:R0320:C0010", "12.01:R0020 R0080:C0210"),
    (_RECOVERABLES, "02.01:R0330 R0340:C0010", "12.01:R0020 R0080:C0150"),
    (_FUNDS, "02.01:R1000:C0010", "23.01:R0700:C0060"),
    (_FUNDS, "02.01:R0870:C0010", "23.01:R0140:C0010"),
    (_FUNDS, "23.01:R0130:C0010", "23.01:R0760:C0060"),
    (_REQUIREMENTS, "25.01:R0200:C0100", "25.01:R0100:C0040 + 25.01:R0120..R0160:C0100"),
    (_REQUIREMENTS, "25.01:R0220:C0100", "23.01:R0580:C0010"),
    (_REQUIREMENTS, "25.01:R0220:C0100", "28.01:R0310:C0070 + 28.02:R0310:C0130"),
    (_REQUIREMENTS, "23.01:R0600:C0010", "28.01:R0400:C0070 + 28.02:R0400:C0130"),
    (_LINEAR, "28.01:R0300:C0070", "28.01:R0010 R0200:C0010 C0040"),
    (_LINEAR, "28.02:R0500:C0140", "28.02:R0010 R0200:C0010 C0070"),
    (_LINEAR, "28.02:R0500:C0150", "28.02:R0010 R0200:C0020 C0080"),
    (_CHARGES, "25.01:R0010:C0040", "26.01:R0800:C0080"),
    (_CHARGES, "25.01:R0020:C0040", "26.02:R0400:C0080"),
    (_CHARGES, "25.01:R0030:C0040", "26.03:R0900:C0080"),
    (_CHARGES, "25.01:R0040:C0040", "26.04:R1700:C0280"),
    (_CHARGES, "25.01:R0050:C0040", "26.05:R0700:C0160"),
    (_CHARGES, "25.01:R0130:C0100", "26.06:R0340:C0020"),
    (_CHARGES, "25.01:R0150:C0100", "25.01:R0640:C0130"),
    (_CHARGES, "26.05:R0500:C0160", "27.01:R0210:C0030"),
    (_CHARGES, "26.04:R1540:C0260", "27.01:R0300:C0030"),
    (_CHARGES, "26.05:R0700:C0160", "26.05:R0300 R0400 R0500 R0600:C0100 C0150 C0160"),
    (_CHARGES, "26.04:R1700:C0280", "26.04:R0800 R1400 R1540 R1600:C0080 C0240 C0260 C0280"),
    (_ACCOUNTS, "26.06:R0200..R0220:C0020", "05.01:R0210..R0230 R1510:C0200 C0300"),
)
_ROUNDING = 1e-4  # of accounts that were typed
_LAST_YEAR = 31


@dataclass(frozen=True)
class Check:
    """`found` should equal `expected`. Either is None where it rests on an empty cell."""

    label: str  # untranslated
    address: Address
    found: float | None
    expected: float | None
    tolerance: float

    @property
    def status(self) -> str:
        if self.found is None or self.expected is None:
            return "unknown"
        return "passed" if abs(self.found - self.expected) <= self.tolerance else "failed"


def consistency_checks(forms: Sequence[Form], sources: FilingSources) -> list[Check]:
    euro = 1 / sources.closing[UNIT]
    by_code = {(family_of(form.layout.code).removeprefix("S."), form.sheet): form for form in forms}

    def side(text: str) -> TemplateCell | None:
        terms = []
        for part in text.split(" + "):
            template, rows, columns, *sheet = part.split(":")
            if form := by_code.get((template, "".join(sheet))):
                terms += list(form.terms(tuple((1, position) for position in form.layout.cells(rows, columns))))
        total = added(terms)
        return total and TemplateCell(total.value, total.how, cells=tuple(address for _sign, address, _entry in terms))

    checks = [check for form in by_code.values() for check in _totals(form, euro)]
    for label, left, right in (*_EQUAL, *_by_line(sources)):
        found, expected = side(left), side(right)
        if found and expected:
            slack = _ROUNDING * abs(expected.number or 0) if label == _ACCOUNTS else 0
            checks.append(Check(label, found.cells[0], found.number, expected.number, euro + slack))
    checks += _discounted_flows(by_code, sources, euro)
    checks += _bounds(by_code, euro)
    return checks


def _totals(form: Form, euro: float) -> Iterator[Check]:
    """A total that was filled from its terms would prove nothing."""
    for position, terms in form.layout.totals:
        if position in form.entries and position not in form.added_up and (total := form.total(terms)):
            label = N_("Each total is the sum of its terms")
            yield Check(label, form.address(*position), form.number(*position), total.number, euro)


def _by_line(sources: FilingSources) -> Iterator[tuple[str, str, str]]:
    label = N_("The triangles hold the claims provisions of S.17.01")
    for line in sources.non_life:
        step = NON_LIFE_LINES.index(line)
        column, row = column_code(20 + 10 * step), row_code(20 + 10 * step)
        for own, cell in (("R0160", "R0260:C0360"), ("R0240", "R0460:C0960"), ("R0250", "R0660:C1560")):
            yield label, f"19.01:{cell}:{line}", f"17.01:{own}:{column}"
        minimum = f"28.01:{row}:C0030 + 28.02:{row}:C0040 C0060"
        yield _ACCOUNTS, minimum, f"05.01:R0200:{column_code(10 + 10 * step)}"


def _discounted_flows(forms: dict[tuple[str, str], Form], sources: FilingSources, euro: float) -> Iterator[Check]:
    flows, provisions = forms.get(("18.01", "")), forms.get(("17.01", ""))
    if not flows or not provisions:
        return
    discounting, own_flows = sources.undertaking.valuation_discounting, sources.undertaking.flows
    factors = discounting.factors.tolist()
    # S.18.01 is by year, but monthly and quarterly payments are discounted at their own dates.
    gains = (discounting.at(own_flows.dates).factors - discounting.factors) * sources.in_lines(range(1, 29))[:, None]
    gained = {
        "R0060": 0.0,
        "R0160": (own_flows.modelled * gains).sum(),
        "R0330": (own_flows.ceded_modelled * gains).sum(),
    }
    signs = {"R0060": (1, 1, -1, -1), "R0160": (0, 0, 0, 0, 1, 1, -1, -1), "R0330": (*[0] * 8, 1)}
    for row, own in signs.items():
        cells = [
            (sign, year, flows.number(row_code(10 * year), column_code(10 * number)))
            for year in range(1, _LAST_YEAR + 1)
            for number, sign in enumerate(own, start=1)
            if sign
        ]
        # The last row has no single date, and so no discount factor.
        undated = min(_LAST_YEAR, len(factors) + 1)
        unknown = any(amount is None or (amount and year >= undated) for _sign, year, amount in cells)
        terms = (sign * amount * factors[year - 1] for sign, year, amount in cells if amount)
        value = None if unknown else sum(terms, float(gained[row]))
        label = N_("Discounting S.18.01 gives the best estimate of S.17.01")
        yield Check(label, provisions.address(row, "C0180"), provisions.number(row, "C0180"), value, euro)


def _bounds(forms: dict[tuple[str, str], Form], euro: float) -> Iterator[Check]:
    """Amounts that cannot be negative."""
    for key, rows, columns in (
        ("02.01", "R0860", "C0010"),
        ("05.01", "R0110..R0300 R1410..R1600", "C0200 C0300"),
        ("12.01", "R0100", "C0020..C0210"),
        ("17.01", "R0280", "C0020..C0180"),
    ):
        if form := forms.get((key, "")):
            for position in form.layout.cells(rows, columns):
                if (value := form.number(*position)) is not None:
                    label = N_("Premiums, margins and debts are not negative")
                    yield Check(label, form.address(*position), value, max(value, 0.0), euro)
