"""What a return still lacks, and what is wrong in it besides its sums."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.filing.templates.calculate.forms import TO_TYPE, Address, Form, TemplateCell
from app.filing.templates.calculate.returns import ANSWER_COLUMN, GENERAL, family_of
from app.filing.templates.calculate.typed import Finding
from app.filing.templates.calculate.values import answer_of, identifier_fault, plain
from app.language import N_, _
from app.model.errors import InputError

_EMPTY = N_("This template is due, and holds nothing. Type or paste it, or change its answer in S.01.01.")
_NO_KEY = N_("A line needs this cell, which identifies it.")
_PREFIXED = ("LEI/", "ISIN/")
# An answer of S.01.02 that says a measure is used, and the templates that must then be reported.
_MEASURES = {"R0150": "S.01.03", "R0170": "S.22.01", "R0180": "S.22.01", "R0190": "S.22.04", "R0200": "S.22.05"}


class Gap(NamedTuple):
    """A cell that is due and empty, or the first of a column's."""

    address: Address
    reason: str  # untranslated
    cells: int = 1


def gaps(form: Form) -> Iterator[Gap]:
    if not form.entries and not any(form.lines.values()):
        first = next(iter(form.layout.slots), None)
        for number, table in form.layout.open_tables.items():
            first = first or (f"{number}:1", next(iter(table.slots)))
        yield Gap(form.address(*first or ("", "")), _EMPTY)
    for position in form.layout.slots:
        if (entry := form.entries.get(position)) and entry.value is None and not entry.left_out:
            yield Gap(form.address(*position), entry.how)
    for number in form.lines:
        yield from _gaps_in_lines(form, number)


def _gaps_in_lines(form: Form, number: str) -> Iterator[Gap]:
    keys = [key.code for key in form.layout.open_tables[number].model.keys if not (key.optional or key.numbers_lines)]
    names: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, line in form.lines[number].items():
        for column, value in line.values.items():
            if value is None:
                names[column, form.column_notes.get((number, column), ("", TO_TYPE))[1]].append(name)
            elif isinstance(value, TemplateCell) and value.value is None and not value.left_out:
                names[column, value.how].append(name)
        for key in keys:
            if key not in line.values:
                names[key, _NO_KEY].append(name)
    for (column, reason), lacking in names.items():
        yield Gap(form.address(f"{number}:{lacking[0]}", column), reason, len(lacking))


def wrong_identifiers(forms: Sequence[Form]) -> Iterator[Finding]:
    """Each code once, where it first stands."""
    seen = set()
    for form in forms:
        for row, column, text in _codes(form):
            if text not in seen:
                seen.add(text)
                if fault := identifier_fault(text):
                    yield Finding(form.address(row, column), fault)


def _codes(form: Form) -> Iterator[tuple[str, str, str]]:
    for (row, column), entry in form.entries.items():
        if isinstance(entry.value, str) and entry.value.startswith(_PREFIXED):
            yield row, column, entry.value
    for number, lines in form.lines.items():
        slots = form.layout.open_tables[number].slots
        columns = [
            key for key, slot in slots.items() if slot.type == "string" and "code" in slot.column.labels[-1].lower()
        ]
        for name, line in lines.items():
            for column in columns:
                if isinstance(text := plain(line.values.get(column)), str) and text.startswith(_PREFIXED):
                    yield f"{number}:{name}", column, text


def wrong_answers(forms: Sequence[Form]) -> Iterator[Finding]:
    """Such as a country or a currency of her files that EIOPA's list lacks. Each once in its column."""
    for form in forms:
        cells = [(*at, one.value) for at, one in form.entries.items()]
        for number, lines in form.lines.items():
            for column in (code for code, slot in form.layout.open_tables[number].slots.items() if slot.answers):
                first = {plain(line.values.get(column)): name for name, line in reversed(lines.items())}
                cells += [(f"{number}:{name}", column, value) for value, name in first.items()]
        for row, column, value in cells:
            if value is not None and (slot := form.layout.slot(row, column)) and slot.answers:
                try:
                    answer_of(slot, value)
                except InputError as error:
                    yield Finding(form.address(row, column), error.text)


def contradictions(forms: Sequence[Form], is_annual: bool) -> Iterator[Finding]:
    by_family = {family_of(form.layout.code): form for form in forms}
    if (general := by_family.get(family_of(GENERAL))) and is_annual:
        for row, family in _MEASURES.items():
            entry = general.entries.get((row, ANSWER_COLUMN))
            if entry and str(entry.value).startswith("1") and family not in by_family:
                text = _("This measure is used, and {template} is not reported.").format(template=family)
                yield Finding(general.address(row, ANSWER_COLUMN), text)
    if climate := by_family.get("S.06.04"):
        for share, reason in (("R0010", "R0030"), ("R0020", "R0040")):
            if not climate.entry(share, "C0010") and not climate.entry(reason, "C0010"):
                yield Finding(climate.address(reason, "C0010"), _("Say why this share is not reported."))
    for form in forms:
        for number in form.lines:
            yield from _repeated_lines(form, number)
    if assets := by_family.get("S.06.02"):
        yield from _undescribed(assets, "01", "C0040", assets, _("This asset is not in the second table of S.06.02."))
        if funds := by_family.get("S.06.03"):
            yield from _undescribed(funds, "01", "C0010", assets, _("This fund is not in the list of assets."))


def _repeated_lines(form: Form, number: str) -> Iterator[Finding]:
    keys = form.layout.open_tables[number].model.keys
    if any(key.numbers_lines for key in keys):
        return
    counts: Counter[tuple[str, ...]] = Counter()
    for name, line in form.lines[number].items():
        identity = tuple(str(plain(line.values.get(key.code))) for key in keys)
        counts[identity] += 1
        if counts[identity] == 2:
            yield Finding(form.address(f"{number}:{name}", keys[0].code), _("An earlier line has the same codes."))


def _undescribed(form: Form, number: str, column: str, assets: Form, text: str) -> Iterator[Finding]:
    described = {plain(line.values.get("C0040")) for line in assets.lines.get("02", {}).values()}
    for name, line in form.lines.get(number, {}).items():
        if (code := plain(line.values.get(column))) and code not in described:
            described.add(code)
            yield Finding(form.address(f"{number}:{name}", column), text)
