"""A return of a closing: the templates that are due, filled and checked."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from app.closing.periods.calculate.locking import lock_differences
from app.closing.rules.rule_sets import in_force
from app.closing.solvency.valuation import Valuation
from app.filing.templates.calculate import accounts, capital, catastrophe, market, provisions, review, underwriting
from app.filing.templates.calculate.checks import Check, consistency_checks
from app.filing.templates.calculate.claims import claims_by_line
from app.filing.templates.calculate.content import content, is_reported, settle
from app.filing.templates.calculate.data_model import data_model
from app.filing.templates.calculate.fillers import FILLERS
from app.filing.templates.calculate.forms import Address, Form, TemplateCell, added
from app.filing.templates.calculate.general import SUBMISSION, general_information, identify
from app.filing.templates.calculate.kept import EARLIER, LOCKED, as_locked, kept_bytes, kept_return
from app.filing.templates.calculate.layouts import layout, version_at
from app.filing.templates.calculate.public import public_annex
from app.filing.templates.calculate.questions import climate_risks, policies_and_customers
from app.filing.templates.calculate.records import Difference, Record, Return, differences, records_of
from app.filing.templates.calculate.returns import (
    ANNUAL,
    ANSWER_COLUMN,
    GENERAL,
    QUARTERLY,
    ReturnKind,
    base_of,
    return_kinds,
    usual_module,
)
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.calculate.typed import Finding, Typed, follow_corrected_codes, lay_over, typed_cells
from app.filing.templates.calculate.values import headers_of, sheet_headers, sheet_name
from app.filing.templates.inputs import CLAIMS_HISTORY, TEMPLATE_ANSWERS, TEMPLATE_CELLS
from app.language import _
from app.model.closing import UNIT, Closing
from app.model.display import show_exactly, show_number
from app.model.results import Results

_SUBMISSION_DATE = Address(GENERAL, "", "R0080", ANSWER_COLUMN)


@dataclass(frozen=True, eq=False)
class Filing:
    results: Results
    version: str
    kind: ReturnKind
    forms: Sequence[Form]  # those that are reported, then the public annex
    beneath: Sequence[Form]  # those that they repeat, and those that are not due
    checks: Sequence[Check]
    warnings: Sequence[str]  # on the inputs, in the language of the moment
    unread: Sequence[Finding]  # typed values that their cells cannot hold

    @property
    def closing(self) -> Closing:
        return self.results.closing

    @property
    def reported(self) -> list[Form]:
        return [form for form in self.forms if not form.public]

    @cached_property
    def _by_code(self) -> dict[tuple[str, str], Form]:
        return {(form.layout.code, form.sheet): form for form in (*self.beneath, *reversed(self.forms))}

    def form(self, address: Address) -> Form:
        return self._by_code[address.template, address.sheet]

    def entry(self, address: Address) -> TemplateCell | None:
        form = self._by_code.get((address.template, address.sheet))
        return form.entry(address.row, address.column) if form else None

    @cached_property
    def gaps(self) -> list[review.Gap]:
        return [gap for form in self.reported for gap in review.gaps(form)]

    @cached_property
    def unwritable(self) -> list[Finding]:
        """What not even a draft can hold."""
        return [*self.unread, *review.wrong_answers(self.reported)]

    @cached_property
    def faults(self) -> list[Finding]:
        """What the supervisor would refuse."""
        forms = self.reported
        return [*self.unwritable, *review.wrong_identifiers(forms), *review.contradictions(forms, self.kind.is_annual)]

    def records(self, forms: Sequence[Form] | None = None) -> Iterator[Record]:
        return _records(self.reported if forms is None else forms, self.closing)

    def as_return(self) -> Return:
        model, code = data_model(self.version), self.entry(Address(GENERAL, "", "R0020", ANSWER_COLUMN))
        reported = frozenset(model.templates[form.layout.code][0].indicator for form in self.reported)
        lei = str(code.value or "").removeprefix("LEI/") if code else ""
        return Return(self.version, self.kind.module, self.closing.valuation_date, lei, reported, self.records)

    @cached_property
    def corrections(self) -> list[Difference]:
        """Since the return was first locked, or since the lock before this one."""
        closing = self.closing
        kept = kept_return(closing, EARLIER if closing.lock and EARLIER in closing.kept else LOCKED)
        if kept is None or kept.version != self.version or self.kind.content not in kept.templates:
            return []
        forms, _left_out = _assembled(kept.forms, _typed(kept.closing, kept.version), self.kind, kept.closing)
        changes = differences(_records(forms, kept.closing), self.records())
        return [one for one in changes if one.address != _SUBMISSION_DATE]

    @property
    def is_unmarked_correction(self) -> bool:
        entry = self.entry(Address(GENERAL, "", SUBMISSION, ANSWER_COLUMN))
        return bool(entry and not entry.typed and self.corrections)


def _records(forms: Iterable[Form], closing: Closing) -> Iterator[Record]:
    return (record for form in forms for record in records_of(form, closing[UNIT]))


def _typed(closing: Closing, version: str) -> Typed:
    return typed_cells((closing[TEMPLATE_CELLS], closing[TEMPLATE_ANSWERS]), version)


def fill_templates(results: Results, module: str = ANNUAL) -> Filing:
    results[Valuation]
    closing, kind = results.closing, return_kinds()[module]
    kept = kept_return(closing, LOCKED) if closing.lock else None
    if kept and closing.lock and kept.locked != closing.lock.when.isoformat():
        kept = None
    version = kept.version if kept else version_at(closing.valuation_date)
    typed = _typed(closing, version)
    sources = FilingSources(results, version, typed.figures)
    filled = _filled(sources, [kind])
    if kept:
        filled = as_locked(filled, kept, kind.bases(version))
    reported, strays = _assembled(filled, typed, kind, closing)
    due = {base_of(form.layout.code) for form in reported}
    public = public_annex([one for one in filled if one.layout.code in due], version) if kind.is_annual else ()
    unread = [one for one in typed.unread if base_of(one.address.template) in due]
    left_out = _("The typed cell {cell} is left out. {reason}")
    warnings = [left_out.format(cell=one.address, reason=one.text) for one in (*typed.unplaced, *unread, *strays)]
    warnings += _review(sources, kind, [form for form in filled if form.layout.code in due])
    if lock_differences(results) and not (kept and kind.content in kept.templates):
        text = _("This version computes figures that differ from the locked ones, and the templates mix both.")
        warnings.append(text)
    checks = _in_return(consistency_checks(filled, sources), reported)
    return Filing(results, version, kind, [*reported, *public], filled, checks, warnings, unread)


def with_return_kept(results: Results, closing: Closing) -> Closing:
    """For a closing that has just been locked. What an earlier lock kept stays, to show what was corrected."""
    day = closing.valuation_date
    version, is_annual = version_at(day), usual_module(day) == ANNUAL
    kinds = [kind for kind in return_kinds().values() if is_annual or not kind.is_annual]
    forms = _filled(FilingSources(results, version, _typed(closing, version).figures), kinds)
    templates = {template for kind in kinds for template in kind.bases(version)}
    earlier = {EARLIER: closing.kept[LOCKED]} if LOCKED in closing.kept else {}
    return replace(closing, kept={**earlier, LOCKED: kept_bytes(closing, version, templates, forms)})


def _own_funds(sources: FilingSources) -> Form:
    life, non_life = sources.find("S.12.01.01"), sources.find("S.17.01.01")
    life_profits = added(life.terms(((1, ("R0370", "C0150")), (1, ("R0370", "C0210"))))) if life else None
    return accounts.own_funds(sources, life_profits, non_life.copy_of("R0500", "C0180") if non_life else None)


def _one(filler: Callable[[FilingSources], Form]) -> Callable[[FilingSources], Iterable[Form]]:
    return lambda sources: (filler(sources),)


_CORE = {
    "S.02.01.01": _one(accounts.balance_sheet),
    "S.05.01.01": _one(accounts.premiums_claims_expenses),
    "S.12.01.01": _one(provisions.life_provisions),
    "S.17.01.01": _one(provisions.non_life_provisions),
    "S.18.01.01": _one(provisions.cash_flows),
    "S.19.01.01": claims_by_line,
    "S.23.01.01": _one(_own_funds),
    "S.25.01.01": _one(capital.solvency_capital),
    "S.26.01.01": _one(market.market_risk),
    "S.26.02.01": _one(market.default_risk),
    "S.26.03.01": _one(underwriting.life_risk),
    "S.26.04.01": _one(underwriting.health_risk),
    "S.26.05.01": _one(underwriting.non_life_risk),
    "S.26.06.01": _one(capital.operational_risk),
    "S.27.01.01": _one(catastrophe.catastrophe_risk),
    "S.28.01.01": _one(capital.minimum_capital),  # or S.28.02
    "S.06.04.01": _one(climate_risks),
    "S.14.02.01": policies_and_customers,
    GENERAL: _one(general_information),
}


def _filled(sources: FilingSources, kinds: Sequence[ReturnKind]) -> list[Form]:
    """All that the closing and her figures give, before her answers."""
    wanted = {template for kind in kinds for template in kind.bases(sources.version)}
    for template, filler in (*_CORE.items(), *FILLERS.items()):
        if template in wanted:
            sources.filled += [form for form in filler(sources) if form.is_computed]
    for template, sheet in sources.typed:
        if template in wanted and not sources.find(template, sheet) and all(template != one.content for one in kinds):
            sources.filled.append(form := sources.form(template, sheet))
            form.add_up()
    return [*sources.filled, *(content(sources, kind) for kind in kinds)]


def _assembled(
    filled: list[Form], typed: Typed, kind: ReturnKind, closing: Closing
) -> tuple[list[Form], list[Finding]]:
    """Lays her answers over `filled`, and gives the forms that are reported, with the typed figures that are not."""
    forms = {(form.layout.code, form.sheet): form for form in filled}
    answers = forms[kind.content, ""]
    version = answers.layout.version
    identify(forms[GENERAL, ""], closing)
    strays, bases = [], kind.bases(version)
    for key, cells in typed.others.items():
        if key[0] in bases and key[0] != kind.content:
            if key not in forms:
                filled.append(forms.setdefault(key, Form(layout(key[0], version), key[1])))
            strays += lay_over(forms[key], cells)
    follow_corrected_codes(filled)
    held = {form.layout.code for form in filled if form.entries or any(form.lines.values())}
    settle(answers, kind, version, closing, held)
    lay_over(answers, typed.others.get((kind.content, ""), {}))
    reported, reasons = [answers], [Finding(at, _("The closing has no such line.")) for at in strays]
    for template, row in sorted(kind.rows(version).items(), key=lambda pair: (pair[0][0] == "E", base_of(pair[0]))):
        own = [form for form in filled if form.layout.code == base_of(template)]
        if is_reported(answers, row):
            reported += [_variant(form, template, typed) for form in own or [_blank(base_of(template), version)]]
        elif kind.is_annual:
            figures = (
                form.address(*at) for form in own for at in typed.figures.get((form.layout.code, form.sheet), ())
            )
            reasons += [Finding(at, _("S.01.01 does not say that this template is reported.")) for at in figures]
    return reported, reasons


def _blank(template: str, version: str) -> Form:
    """On its first sheet."""
    own = layout(template, version)
    if any(sheet_headers(table, "") is not None for table in own.tables.values()):
        return Form(own)
    needed = [header for header in headers_of(own) if not header.optional]
    return Form(own, sheet_name({one: one.answers.answers[0].code if one.answers else "1" for one in needed}))


def _variant(base: Form, template: str, typed: Typed) -> Form:
    if template == base.layout.code:
        return base
    own, key = layout(template, base.layout.version), (template, base.sheet)
    entries = {position: entry for position, entry in base.entries.items() if position in own.slots}
    lines = {number: dict(lines) for number, lines in base.lines.items()}
    form = Form(own, base.sheet, entries=entries, lines=lines, column_notes=base.column_notes)
    lay_over(form, {**typed.figures.get(key, {}), **typed.others.get(key, {})})
    return form


def _in_return(checks: Iterable[Check], reported: Sequence[Form]) -> list[Check]:
    forms, found = {(base_of(form.layout.code), form.sheet): form for form in reported}, []
    for check in checks:
        template, sheet, row, column = check.address
        if (form := forms.get((template, sheet))) and form.layout.slot(row, column):
            found.append(replace(check, address=form.address(row, column)))
    return found


def _review(sources: FilingSources, kind: ReturnKind, forms: Sequence[Form]) -> Iterator[str]:
    closing = sources.closing
    day = closing.valuation_date
    if kind.is_annual and (day.month, day.day) != (12, 31):
        yield _("These are the annual templates, and the valuation date is not 31 December.")
    if not kind.is_annual and (day.month, day.day) not in ((3, 31), (6, 30), (9, 30), (12, 31)):
        yield _("These are the quarterly templates, and the valuation date does not end a quarter.")
    if sources.assessment.rules.name != in_force(day):
        yield _("These templates do not follow the rules in force at the valuation date.")
    if kind.module not in (ANNUAL, QUARTERLY):
        yield _("Margelle computes none of the ECB's own rows and columns. Type those that apply.")
    replaces = _("The typed cell {cell} replaces Margelle's {value}. The closing's own figures do not follow it.")
    for form in forms:
        for position, own in form.replaced.items():
            slot, entry = form.layout.slot(*position), form.entry(*position)
            # A description, a code or an answer of hers changes no figure.
            is_figure = own.number is not None or (entry and TEMPLATE_CELLS.name in entry.rows)
            if slot and is_figure and (entry is None or own.value != entry.value):
                value = own.value if own.number is None else show_exactly(round(own.number, 4))
                if own.number is not None and slot.kind == "amount":
                    value = f"{show_number(own.number * closing[UNIT])} €"
                yield replaces.format(cell=form.address(*position), value=value)
    non_life = set(sources.names(sources.in_lines(range(1, 29))))
    for index, row in enumerate(closing[CLAIMS_HISTORY].filled()):
        if not row["origin"] <= row["year"] <= day.year or row["segment"] not in non_life:
            text = _("Row {row} of the earlier estimates is left out: check its segment and its two years.")
            yield text.format(row=index + 1)
