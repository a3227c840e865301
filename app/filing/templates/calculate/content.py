"""S.01.01: which templates are due. What the closing cannot tell is asked, and never assumed."""

from collections.abc import Callable
from functools import cached_property

from app.filing.templates.calculate.forms import Form, TemplateCell, unknown
from app.filing.templates.calculate.layouts import Slot
from app.filing.templates.calculate.returns import ANSWER_COLUMN, ReturnKind, base_of, due_rules, family_of
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.calculate.values import answer_of, as_option
from app.filing.templates.inputs import QUARTERLY_EXEMPTION, SMALL_AND_NON_COMPLEX
from app.language import N_
from app.model.closing import Closing

_REPORTED, _NOT_DUE, _EXEMPTED = "1", "3", "6"
_ALWAYS = N_("It is always due.")
_CALLED_FOR = N_("The closing holds what it reports.")
_ASK = N_("The closing cannot tell whether it is due. Choose the answer.")
_ABSENT = {
    "ring_fencing": N_("Margelle computes no ring-fenced fund and no matching adjustment."),
    "internal_model": N_("Margelle computes the standard formula."),
    "transitional": N_("Margelle applies no transitional measure."),
    "pension_product": N_("Margelle values no pan-European personal pension product."),
    "funds": N_("The list of assets holds no fund."),
    "structured_products": N_("The list of assets holds no structured product."),
    "derivatives": N_("The list of assets holds no derivative."),
    "participations": N_("The balance sheet holds no participation."),
    "life": N_("No segment is on a life or an SLT health line."),
    "annuities": N_("No segment holds annuities from non-life contracts."),
    "non_life": N_("No segment is on a non-life line."),
    "accepted_reinsurance": N_("No segment is on a line of accepted reinsurance."),
    "volatility_adjustment": N_("The curve has no volatility adjustment."),
    "risk": N_("The closing has no such risk."),
    "one_activity": N_("The closing has both life and non-life activity."),
    "both_activities": N_("The closing has only one of life and non-life activity."),
    "reinsurance": N_("The closing cedes nothing."),
}
_THRESHOLD = 0.1  # Article 23 of Implementing Regulation 2023/894
_SMALL_IS_EXEMPT = ("S.06.04", "S.27.02", "S.27.03")
_ALWAYS_QUARTERLY = ("S.01.02", "S.28.01", "S.28.02")


class _Business:
    """Each test is None where the closing cannot tell."""

    def __init__(self, sources: FilingSources) -> None:
        self.sources = sources

    @cached_property
    def _categories(self) -> set[str]:
        return {str(row.get("cic", ""))[-2:-1] for row in self.sources.closing.table("assets").rows}

    def _holds(self, categories: str) -> bool | None:
        return bool(self._categories & set(categories)) if self._categories else None

    def _writes(self, *numbers: int) -> bool:
        return bool(self.sources.in_lines(numbers).any())

    def _is_filled(self, template: str) -> bool:
        return any(form.layout.code == template and form.is_computed for form in self.sources.filled)

    def _amounts(self, rows: str) -> list[float | None]:
        sheet = self.sources.find("S.02.01.01")
        entries = [sheet.entries.get((row, "C0010")) for row in rows.split()] if sheet else []
        return [entry.number for entry in entries if entry]

    def _has_amount(self, rows: str) -> bool | None:
        amounts = self._amounts(rows)
        return any(amounts) or (None if None in amounts else False)

    def has(self, need: str, template: str) -> bool | None:
        sources = self.sources
        tests: dict[str, Callable[[], bool | None]] = {
            "": lambda: True,
            "funds": lambda: self._holds("4"),
            "structured_products": lambda: self._holds("56"),
            "derivatives": lambda: self._holds("ABCDEF"),
            "participations": lambda: self._has_amount("R0090"),
            "life": lambda: self._writes(*range(29, 37)),
            "annuities": lambda: self._writes(33, 34) or self._is_filled(template),
            "non_life": lambda: bool(sources.non_life),
            "accepted_reinsurance": lambda: self._writes(*range(13, 29), 35, 36),
            "volatility_adjustment": lambda: bool(sources.undertaking.adjusted_discounting),
            "risk": lambda: self._is_filled(template),
            "one_activity": lambda: self._is_filled(template),
            "both_activities": lambda: self._is_filled(template),
            "reinsurance": lambda: bool(sources.closing.table("reinsurance").rows) or self._cedes(),
        }
        return tests[need]() if need in tests else False

    def _cedes(self) -> bool | None:
        return any(one.ceded_share for one in self.sources.undertaking.segments) or self._has_amount("R0270")

    def is_above_threshold(self) -> bool | None:
        """For non-life and for life apart, which can only make it due more often."""
        for ceded, gross in (("R0280", "R0540 R0580"), ("R0310 R0340", "R0630 R0670 R0710")):
            recoverables, estimates = self._amounts(ceded), self._amounts(gross)
            if None in (*recoverables, *estimates):
                return None
            if sum(filter(None, recoverables)) > _THRESHOLD * abs(sum(filter(None, estimates))):
                return True
        return False


def content(sources: FilingSources, kind: ReturnKind) -> Form:
    form, business = sources.form(kind.content), _Business(sources)
    for template, row in kind.rows(sources.version).items():
        slot = form.layout.slots[row, ANSWER_COLUMN]
        form.put(row, ANSWER_COLUMN, _due(business, template, slot))
    return form


def _answer(slot: Slot, number: str, how: str) -> TemplateCell:
    return TemplateCell(as_option(answer_of(slot, number)), how)


def _offers(slot: Slot, number: str) -> bool:
    return bool(slot.answers and slot.answers.find(number))


def _due(business: _Business, template: str, slot: Slot) -> TemplateCell:
    rule = due_rules().get(family_of(template))
    if rule is None or (has := business.has(rule["needs"], base_of(template))) is None:
        return unknown(_ASK)
    if not has:
        return _answer(slot, rule["otherwise"], _ABSENT[rule["needs"]])
    if rule["then"] == "above_threshold" and _offers(slot, _NOT_DUE):
        if (is_above := business.is_above_threshold()) is None:
            return unknown(_ASK)
        if not is_above:
            return _answer(
                slot, _NOT_DUE, N_("Recoverables are within 10 % of the best estimate, in life and non-life.")
            )
    if rule["then"] == "ask":
        return unknown(_ASK)
    return _answer(slot, _REPORTED, _CALLED_FOR if rule["needs"] else _ALWAYS)


def settle(form: Form, kind: ReturnKind, version: str, closing: Closing, held: set[str]) -> None:
    """With her exemptions, and with the templates that hold something, which need no question."""
    for template, row in kind.rows(version).items():
        slot, there = form.layout.slots[row, ANSWER_COLUMN], form.entries.get((row, ANSWER_COLUMN))
        if there and there.value is None and base_of(template) in held:
            form.put(row, ANSWER_COLUMN, _answer(slot, _REPORTED, _CALLED_FOR))
        form.put(row, ANSWER_COLUMN, _exemption(closing, kind, family_of(template), slot))


def _exemption(closing: Closing, kind: ReturnKind, family: str, slot: Slot) -> TemplateCell | None:
    # The MCR is due each quarter whatever the exemption. From 2.10.0 it is in S.23.01.
    holds_minimum = bool(slot.answers and any("only MCR" in one.label for one in slot.answers.answers))
    if not kind.is_annual and closing[QUARTERLY_EXEMPTION] and family not in _ALWAYS_QUARTERLY and not holds_minimum:
        how = N_("You have said that the supervisor exempts you from quarterly reporting.")
        return _answer(slot, _EXEMPTED, how) if _offers(slot, _EXEMPTED) else None
    if closing[SMALL_AND_NON_COMPLEX]:
        is_light = not kind.is_annual and closing.valuation_date.month in (3, 9)
        number = "2" if family in _SMALL_IS_EXEMPT else "9" if is_light else ""
        if number and _offers(slot, number):
            return _answer(slot, number, N_("You have said that the undertaking is small and non-complex."))
    return None


def is_reported(form: Form, row: str) -> bool:
    entry = form.entries.get((row, ANSWER_COLUMN))
    if entry is None or entry.value is None:
        return False
    # Several answers say so, in words that differ from one template to the next.
    label = as_option(answer_of(form.layout.slots[row, ANSWER_COLUMN], entry.value)).label.lower()
    return label.startswith(("reported", "partially"))
