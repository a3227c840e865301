"""The cells that she types. Figures are inside the lock and are renewed; answers are outside it and are carried."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.forms import Address, Form, Line, Option, TemplateCell, unknown
from app.filing.templates.calculate.layouts import Position, Slot, layout, version_at, versions
from app.filing.templates.calculate.returns import base_of
from app.filing.templates.calculate.values import NUMBER, parsed, plain, sheet_headers, sheet_name
from app.filing.templates.inputs import DOES_NOT_APPLY, TEMPLATE_ANSWERS, TEMPLATE_CELLS, TO_RENEW
from app.language import N_, _
from app.model.closing import UNIT, Closing
from app.model.display import decimal_mark
from app.model.errors import InputError
from app.model.fields import Rate
from app.model.parsing import is_dash
from app.model.percentages import with_percent_signs
from app.model.tables import Declaration, Row, Table

RATIO = Rate("value", "", "", minimum=-20, maximum=20)  # its bounds only tell a fraction from a percentage
_AGAIN = unknown(N_("It was typed for an earlier period. Type this period's, or a dash if it no longer applies."))
_NOTHING = TemplateCell(None, "", typed=True)
_CODES = ("s2c_dim:UI", "s2c_dim:RF")  # of an asset and of a reinsurer, the same in every template

ByForm = dict[tuple[str, str], dict[Position, TemplateCell]]  # by template and sheet


class Finding(NamedTuple):
    address: Address
    text: str  # in the language of the moment


@dataclass(frozen=True)
class Typed:
    figures: ByForm = field(default_factory=lambda: defaultdict(dict))  # of closed tables: totals rest on them
    others: ByForm = field(default_factory=lambda: defaultdict(dict))  # laid over the filled forms
    unplaced: list[Finding] = field(default_factory=list)  # there is no such cell
    unread: list[Finding] = field(default_factory=list)  # the cell cannot hold that value


def typed_cells(tables: Iterable[Table], version: str) -> Typed:
    typed = Typed()
    for table in tables:
        for index, row in enumerate(table.filled()):
            given = Address(row["template"], str(row["sheet"] or ""), row["row"], row["column"])
            try:
                address, slot = _placed(given, version)
            except InputError as error:
                # What is carried from an earlier period may belong to another version.
                is_figure = table.declaration is TEMPLATE_CELLS and row["value"] != TO_RENEW
                if is_figure and not _is_of_another_version(given, version):
                    typed.unplaced.append(Finding(given, error.text))
                continue
            key, position = (address.template, address.sheet), (address.row, address.column)
            if row["value"] in (TO_RENEW, DOES_NOT_APPLY):
                typed.others[key].setdefault(position, _AGAIN if row["value"] == TO_RENEW else _NOTHING)
                continue
            try:
                entry = TemplateCell(parsed(slot, row["value"]), N_("Typed."), rows={table.name: (index,)}, typed=True)
            except InputError as error:
                typed.unread.append(Finding(address, error.text))
                continue
            is_figure = table.declaration is TEMPLATE_CELLS and ":" not in address.row
            (typed.figures if is_figure else typed.others)[key][position] = entry
    return typed


def _is_of_another_version(address: Address, version: str) -> bool:
    holding = [one for one in versions() if address.template in data_model(one).templates]
    having = [one for one in holding if layout(address.template, one).slot(address.row, address.column)]
    return bool(having) and version not in having


def _placed(address: Address, version: str) -> tuple[Address, Slot]:
    is_known = address.template in data_model(version).templates
    if not is_known or (slot := layout(address.template, version).slot(address.row, address.column)) is None:
        raise InputError(_("Version {version} has no such cell, or greys it out.").format(version=version))
    headers = sheet_headers(layout(address.template, version).tables[slot.table], address.sheet)
    if headers is None or (address.sheet and not headers):
        raise InputError(_("This template has no such sheet."))
    return home_of(address._replace(sheet=sheet_name(headers)), version), slot


def home_of(address: Address, version: str) -> Address:
    """A cell that a variant repeats is typed once, in the annual template."""
    base = base_of(address.template)
    return address._replace(template=base) if layout(base, version).slot(address.row, address.column) else address


def is_her_line(name: str) -> bool:
    return name.isdecimal()


def lay_over(form: Form, cells: dict[Position, TemplateCell]) -> list[Address]:
    """Returns the figures that are for a line which the closing does not have."""
    strays = []
    for (row, column), entry in cells.items():
        table, is_open, name = row.partition(":")
        own, lines = form.entry(row, column), form.lines.get(table, {})
        if is_open and name not in lines and not is_her_line(name):
            strays += [form.address(row, column)] * (entry.number is not None)
            continue
        if own and own.value is not None:
            if entry is _AGAIN or (entry is _NOTHING and own.number is not None and not is_open):
                continue
            if not own.typed:
                form.replaced[row, column] = own
        if is_open:
            line = lines.get(name, Line({}))
            values = {**line.values, column: entry}  # a new one, as variants share their lines
            if entry is _NOTHING:
                del values[column]
            if values:
                form.lines.setdefault(table, {})[name] = line._replace(values=values)
        elif entry is _NOTHING:
            form.entries.pop((row, column), None)
        else:
            form.entries[row, column] = entry
    return strays


def follow_corrected_codes(forms: Sequence[Form]) -> None:
    """A code that she corrects in one table is corrected in all of them."""
    keys = [
        (form, number, key)
        for form in forms
        for number, table in form.layout.open_tables.items()
        for key in table.model.keys
        if key.dimension in _CODES
    ]
    corrected = {
        (key.dimension, own.value): form.entry(row, column)
        for form, number, key in keys
        for (row, column), own in form.replaced.items()
        if column == key.code and row.startswith(f"{number}:")
    }
    for form, number, key in keys if corrected else ():
        lines = form.lines.get(number, {})
        for name, line in lines.items():
            if entry := corrected.get((key.dimension, plain(line.values.get(key.code)))):
                lines[name] = line._replace(values={**line.values, key.code: entry})


def with_typed_cell(closing: Closing, address: Address, slot: Slot, text: str) -> Closing:
    return with_typed_cells(closing, [(address, slot, text)])


def with_typed_cells(closing: Closing, cells: Iterable[tuple[Address, Slot, str]]) -> Closing:
    """An amount is typed in euros, as the template shows it. A blank text removes the cell."""
    stored = {}
    for address, slot, text in cells:
        try:
            stored[address] = _stored(closing, slot, " ".join(text.split()))
        except InputError as error:
            raise InputError(_("{place}: {text}").format(place=address, text=error.text)) from None
    return with_stored_cells(closing, stored)


def _stored(closing: Closing, slot: Slot, text: str) -> tuple[Declaration, str]:
    text = DOES_NOT_APPLY if is_dash(text) else text
    if text in ("", TO_RENEW, DOES_NOT_APPLY):
        return TEMPLATE_ANSWERS, text
    if slot.kind == "text":
        value = parsed(slot, text)
        return TEMPLATE_ANSWERS, value.code if isinstance(value, Option) else str(value)
    (text,) = with_percent_signs(RATIO, [text]) if slot.kind == "ratio" else [text]
    return TEMPLATE_CELLS, stored_number(closing, slot, float(str(NUMBER.parse(text, decimal_mark()))))


def stored_number(closing: Closing, slot: Slot, number: float) -> str:
    if slot.type == "integer" and not number.is_integer():
        raise InputError(_("This cell takes a whole number."))
    text = NUMBER.store(number / closing[UNIT] if slot.kind == "amount" else number)
    return text + "0" * (text[-4:-3] == ".")  # three decimals could be read back as thousands


def with_stored_cells(closing: Closing, stored: dict[Address, tuple[Declaration, str]]) -> Closing:
    version = version_at(closing.valuation_date)
    stored = {home_of(address, version): one for address, one in stored.items()}
    for declaration in (TEMPLATE_CELLS, TEMPLATE_ANSWERS):
        before = closing[declaration].rows
        rows = [row for row in before if _address_of(row) not in stored]
        rows += [_row_of(address, text) for address, (own, text) in stored.items() if own is declaration and text]
        if rows != list(before):
            closing = closing.with_rows(declaration, rows)
    return closing


def _address_of(row: Row) -> Address:
    return Address(*(str(row.get(key, "")) for key in ("template", "sheet", "row", "column")))


def _row_of(address: Address, text: str) -> Row:
    sheet: dict[str, str | int] = {"sheet": int(address.sheet) if address.sheet.isdecimal() else address.sheet}
    own = {"template": address.template, "row": address.row, "column": address.column, "value": text}
    return {**own, **sheet} if address.sheet else own
