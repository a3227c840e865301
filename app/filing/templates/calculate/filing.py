"""All the templates of a closing, filled and checked."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from app.closing.periods.calculate.locking import lock_differences
from app.closing.rules.rule_sets import in_force
from app.closing.solvency.valuation import Valuation
from app.filing.templates.calculate import accounts, capital, catastrophe, market, provisions, underwriting
from app.filing.templates.calculate.checks import Check, consistency_checks
from app.filing.templates.calculate.claims import claims_by_line
from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.fillers import FILLERS
from app.filing.templates.calculate.forms import Address, Form, TemplateCell, added
from app.filing.templates.calculate.layouts import Position, Slot, layout, version_at
from app.filing.templates.calculate.public import public_annex
from app.filing.templates.calculate.sources import FilingSources, TypedCells
from app.filing.templates.inputs import CLAIMS_HISTORY, TEMPLATE_CELLS
from app.language import N_, _
from app.model.closing import UNIT, Closing
from app.model.display import decimal_mark, show_exactly, show_number
from app.model.errors import InputError
from app.model.fields import Number, Rate
from app.model.percentages import with_percent_signs
from app.model.results import Results

_NUMBER = Number("value", "", "")
RATIO = Rate("value", "", "", minimum=-20, maximum=20)  # its bounds only tell a fraction from a percentage


@dataclass(frozen=True, eq=False)
class Filing:
    results: Results
    version: str
    forms: Sequence[Form]  # the annual ones, then the public annex
    checks: Sequence[Check]
    warnings: Sequence[str]  # on the inputs, in the language of the moment

    @property
    def closing(self) -> Closing:
        return self.results.closing

    @property
    def annual(self) -> list[Form]:
        return [form for form in self.forms if not form.public]

    @cached_property
    def _by_code(self) -> dict[tuple[str, str], Form]:
        return {(form.layout.code, form.sheet): form for form in reversed(self.forms)}

    def form(self, address: Address) -> Form:
        return self._by_code[address.template, address.sheet]

    def entry(self, address: Address) -> TemplateCell | None:
        form = self._by_code.get((address.template, address.sheet))
        return form.entry(address.row, address.column) if form else None


def fill_templates(results: Results) -> Filing:
    version = version_at(results[Valuation].assessment.closing.valuation_date)
    typed, warnings = _typed_cells(results.closing, version)
    sources = FilingSources(results, version, typed)
    # A form that holds nothing but typed cells is for business that the closing does not have.
    annual = [form for form in _annual(sources) if form.replaced or not all(one.typed for one in form.entries.values())]
    sources.filled = annual
    for template, filler in FILLERS.items():
        if template in data_model(version).templates:
            annual += list(filler(sources))
    forms = [*annual, *public_annex(annual, version)]
    warnings += _review(sources, annual)
    if lock_differences(results):
        text = _("This version computes figures that differ from the locked ones, and the templates mix both.")
        warnings.append(text)
    return Filing(results, version, forms, consistency_checks(forms, sources), warnings)


def _annual(sources: FilingSources) -> Iterator[Form]:
    life, non_life = provisions.life_provisions(sources), provisions.non_life_provisions(sources)
    life_profits = added(life.terms(((1, ("R0370", "C0150")), (1, ("R0370", "C0210")))))
    yield accounts.balance_sheet(sources)
    yield accounts.premiums_claims_expenses(sources)
    yield from (life, non_life, provisions.cash_flows(sources))
    yield from claims_by_line(sources)
    yield accounts.own_funds(sources, life_profits, non_life.copy_of("R0500", "C0180"))
    yield capital.solvency_capital(sources)
    yield from (market.market_risk(sources), market.default_risk(sources))
    yield from (underwriting.life_risk(sources), underwriting.health_risk(sources), underwriting.non_life_risk(sources))
    yield capital.operational_risk(sources)
    yield catastrophe.catastrophe_risk(sources)
    yield capital.minimum_capital(sources)


def with_typed_cell(closing: Closing, address: Address, slot: Slot, text: str) -> Closing:
    """An amount is typed in euros, as the template shows it. A blank text removes the cell."""
    identity = {"template": address.template, "row": address.row, "column": address.column}
    own: dict[str, str | int] = {**identity, **({"sheet": int(address.sheet)} if address.sheet else {})}
    rows = [row for row in closing[TEMPLATE_CELLS].rows if {**own, "value": row.get("value")} != row]
    if (text := " ".join(text.split())) and slot.kind != "text":
        (text,) = with_percent_signs(RATIO, [text]) if slot.kind == "ratio" else [text]
        number = float(str(_NUMBER.parse(text, decimal_mark())))
        text = _NUMBER.store(number / closing[UNIT] if slot.kind == "amount" else number)
        text += "0" * (text[-4:-3] == ".")  # three decimals could be read back as thousands
    if text:
        rows.append({**own, "value": text})
    return closing.with_rows(TEMPLATE_CELLS, rows)


def _typed_cells(closing: Closing, version: str) -> tuple[TypedCells, list[str]]:
    typed: dict[tuple[str, str], dict[Position, TemplateCell]] = defaultdict(dict)
    warnings, templates = [], data_model(version).templates
    for index, row in enumerate(closing[TEMPLATE_CELLS].filled()):
        address = Address(row["template"], str(row["sheet"] or ""), row["row"], row["column"])
        slots = layout(address.template, version).slots if address.template in templates else {}
        try:
            if (slot := slots.get((address.row, address.column))) is None:
                raise InputError(_("Version {version} has no such cell, or greys it out.").format(version=version))
            value = row["value"] if slot.kind == "text" else float(str(_NUMBER.parse(row["value"])))
            entry = TemplateCell(value, N_("Typed."), rows={TEMPLATE_CELLS.name: (index,)}, typed=True)
            typed[address.template, address.sheet][address.row, address.column] = entry
        except InputError as error:
            warnings.append(_("The typed cell {cell} is left out. {reason}").format(cell=address, reason=error.text))
    return typed, warnings


def _review(sources: FilingSources, annual: Sequence[Form]) -> Iterator[str]:
    closing, filed = sources.closing, {(form.layout.code, form.sheet) for form in annual}
    day = closing.valuation_date
    if (day.month, day.day) != (12, 31):
        yield _("These are the annual templates, and the valuation date is not 31 December.")
    if sources.assessment.rules.name != in_force(day):
        yield _("These templates do not follow the rules in force at the valuation date.")
    for key, cells in sources.typed.items():
        for position in cells if key not in filed else ():
            reason = _("The closing has no such annual template, or no such sheet.")
            yield _("The typed cell {cell} is left out. {reason}").format(cell=Address(*key, *position), reason=reason)
    replaces = _("The typed cell {cell} replaces Margelle's {value}. The closing's own figures do not follow it.")
    for form in annual:
        for position, own in form.replaced.items():
            if own.value != form.entries[position].value:
                value = own.value if own.number is None else show_exactly(round(own.number, 4))
                if own.number is not None and form.layout.slots[position].kind == "amount":
                    value = f"{show_number(own.number * closing[UNIT])} €"
                yield replaces.format(cell=form.address(*position), value=value)
    non_life = set(sources.names(sources.in_lines(range(1, 29))))
    for index, row in enumerate(closing[CLAIMS_HISTORY].filled()):
        if not row["origin"] <= row["year"] <= day.year or row["segment"] not in non_life:
            text = _("Row {row} of the earlier estimates is left out: check its segment and its two years.")
            yield text.format(row=index + 1)
