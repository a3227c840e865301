"""Completes a return from an earlier file. Nothing that the closing computes, or that she has typed, is replaced."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.filing import Filing
from app.filing.templates.calculate.forms import Address, Form
from app.filing.templates.calculate.layouts import Slot, layout
from app.filing.templates.calculate.records import Record, Return, identities
from app.filing.templates.calculate.returns import GENERAL, base_of
from app.filing.templates.calculate.typed import is_her_line, stored_number, with_stored_cells
from app.filing.templates.identifiers import is_lei
from app.filing.templates.inputs import LEI, OF_ONE_FILING, TEMPLATE_ANSWERS, TEMPLATE_CELLS, TO_RENEW
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.model.tables import Declaration


class Taken(NamedTuple):
    closing: Closing
    answers: int
    figures: int


def taken_from(filing: Filing, earlier: Return, with_figures: bool) -> Taken:
    """Without `with_figures`, each figure that the file gave and the closing lacks is marked as one to type."""
    closing = filing.closing
    if closing[LEI] and closing[LEI] != earlier.lei:
        raise InputError(_("This return is that of another undertaking: its LEI is {lei}.").format(lei=earlier.lei))
    stored: dict[Address, tuple[Declaration, str]] = {}
    for address, slot, text in _wanted(filing, earlier):
        if slot.kind == "text":
            if slot.answers is None or slot.answers.find(text):
                stored[address] = TEMPLATE_ANSWERS, text
        elif with_figures:
            stored[address] = TEMPLATE_CELLS, stored_number(closing, slot, float(text))
        elif filing.entry(address) is None:
            stored[address] = TEMPLATE_ANSWERS, TO_RENEW
    closing = with_stored_cells(closing, stored)
    counts = Counter(own for own, text in stored.values() if text != TO_RENEW)
    closing = closing.with_settings({LEI: earlier.lei}) if is_lei(earlier.lei) else closing
    return Taken(closing, counts[TEMPLATE_ANSWERS], counts[TEMPLATE_CELLS])


def _wanted(filing: Filing, earlier: Return) -> Iterator[tuple[Address, Slot, str]]:
    forms = {(form.layout.code, form.sheet): form for form in filing.beneath}
    computed = {code for (code, _sheet), form in forms.items() if _is_margelles(form)}
    rows = {identity: record.row for identity, record in identities(filing.records(filing.beneath))}
    for identity, record in identities(earlier.records()):
        template, base = record.table.template, base_of(record.table.template)
        if template not in data_model(filing.version).templates:
            continue
        own = layout(template, filing.version)
        row = (record.table.keys and rows.get(identity)) or _new_row(record, forms.get((base, record.sheet)))
        for column, text in record.texts.items() if row else ():
            address, slot = Address(template, record.sheet, row, column), own.slot(row, column)
            entry = filing.entry(address) or filing.entry(address._replace(template=base))
            if slot is None or (entry and entry.value is not None) or _is_of_one_filing(address, record):
                continue
            # In what Margelle fills, a figure that it leaves out does not apply.
            is_hers = base not in computed or is_her_line(row.partition(":")[2])
            if (entry and not entry.left_out) or is_hers or (slot.kind == "text" and record.table.keys):
                yield address, slot, text


def _is_margelles(form: Form) -> bool:
    names = (name for lines in form.lines.values() for name in lines)
    cells = (one for one in form.entries.values() if not one.typed and one.value is not None)
    return not all(map(is_her_line, names)) or any(not one.cells for one in cells)


def _new_row(record: Record, form: Form | None) -> str:
    """A table that has lines already takes no other: they would be of assets that were sold, or be there twice."""
    return "" if record.table.keys and form and form.lines.get(record.table.number) else record.row


def _is_of_one_filing(address: Address, record: Record) -> bool:
    numbers = [key.code for key in record.table.keys if key.numbers_lines]
    return address.column in numbers or (address.template == GENERAL and address.row in OF_ONE_FILING)
