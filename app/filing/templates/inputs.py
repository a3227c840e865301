"""The input tables that only the templates read."""

import re
from functools import partial

from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Amount, Field, Flag, Value, Year
from app.model.parsing import Cell, cell_text, fold
from app.model.tables import SEGMENT, Declaration

NO_CODE = "None"  # as the templates write it


class LegalEntityIdentifier(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        code = re.sub(r"\s", "", cell_text(cell)).upper().removeprefix("LEI/")
        if fold(code) in ("none", "aucun"):
            return NO_CODE
        # ISO 17442: with its letters as numbers, it leaves 1 when divided by 97.
        if not re.fullmatch(r"[A-Z0-9]{18}[0-9]{2}", code) or int("".join(str(int(one, 36)) for one in code)) % 97 != 1:
            text = _("“{text}” is not an LEI: its length or its check digits are wrong. Correct it, or write None.")
            raise InputError(text.format(text=cell_text(cell)[:60]))
        return code

    def expects(self) -> str:
        return _("an LEI, or None")


class TemplateCode(Field):
    """The code of a template, a row or a column. A table's code stands for its template's."""

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        pattern = r"(S(?:\.\d\d){3})(?:\.\d\d)?" if self.key == "template" else rf"({self.key[0].upper()}\d{{4}})"
        if match := re.fullmatch(pattern, cell_text(cell).strip().upper()):
            return match[1]
        text = _("“{text}” is not known here. Expected: {expected}.")
        raise InputError(text.format(text=cell_text(cell)[:60], expected=self.expects()))

    def expects(self) -> str:
        example = {"template": "S.17.01.01", "row": "R0450", "column": "C0020"}[self.key]
        return _("a code such as {example}").format(example=example)


_CEDED = N_("The reinsurers' share.")
_GROSS_EXPENSES = N_("Of the year, gross of reinsurance.")
_GROSS_PREMIUMS = N_("Gross. Blank takes those of the table of premiums.")
_calendar_year = partial(Year, required=True, minimum=1900, maximum=2200)

_ACCOUNTS = (
    LINE_OF_BUSINESS,
    Amount("written", N_("Written premiums"), _GROSS_PREMIUMS, loose_names=("cotisations émises",)),
    Amount("written_ceded", N_("Written premiums, ceded"), _CEDED, is_charge=True),
    Amount("earned", N_("Earned premiums"), _GROSS_PREMIUMS, loose_names=("cotisations acquises",)),
    Amount("earned_ceded", N_("Earned premiums, ceded"), _CEDED, is_charge=True),
    Amount(
        "claims",
        N_("Claims incurred"),
        N_("Payments and the change in provisions, gross, without expenses."),
        loose_names=("charge de sinistres", "charge de prestations"),
        is_charge=True,
    ),
    Amount("claims_ceded", N_("Claims incurred, ceded"), _CEDED),
    Amount("administration", N_("Administrative expenses"), _GROSS_EXPENSES, is_charge=True),
    Amount("investment", N_("Investment expenses"), _GROSS_EXPENSES, is_charge=True),
    Amount("claims_management", N_("Claims management expenses"), _GROSS_EXPENSES, is_charge=True),
    Amount("acquisition", N_("Acquisition expenses"), _GROSS_EXPENSES, is_charge=True),
    Amount("overheads", N_("Overheads"), _GROSS_EXPENSES, is_charge=True),
    Amount("commissions", N_("Reinsurance commissions"), N_("Shown as the reinsurers' share of acquisition expenses.")),
    Amount("other", N_("Other technical balance"), N_("Other technical expenses less other technical income.")),
    Amount("surrenders", N_("Surrenders"), N_("Paid in the year, for a life line.")),
)

_HISTORY = (
    SEGMENT,
    _calendar_year(
        "origin", N_("Accident year"), N_("The calendar year."), loose_names=("survenance", "exercice de survenance")
    ),
    _calendar_year(
        "year",
        N_("Closing year"),
        N_("The year at whose end it stood."),
        loose_names=("année d'inventaire", "exercice d'inventaire", "année d'arrêté"),
    ),
    Amount(
        "best_estimate",
        N_("Undiscounted best estimate"),
        N_("Of claims, gross, as reported at that closing."),
        loose_names=("BE non actualisé",),
    ),
    Amount("best_estimate_ceded", N_("Best estimate, ceded"), _CEDED),
    Amount(
        "case_reserves",
        N_("Case reserves"),
        N_("Gross. Blank takes incurred less paid, from the triangles."),
        loose_names=("provisions dossier",),
    ),
    Amount("case_reserves_ceded", N_("Case reserves, ceded"), _CEDED),
    Amount("recoveries", N_("Recoveries received"), N_("From reinsurers, during that year.")),
)

_PRESENT_VALUE = N_("The present value that is in the gross best estimate.")
_LIFE = (
    SEGMENT,
    Flag("options", N_("Options or guarantees"), N_("For lines 29, 31 and 32: whether the contracts have any.")),
    Amount("surrender_value", N_("Surrender value"), N_("0 if the contracts cannot be surrendered."), minimum=0),
    Amount("expenses", N_("Future expenses"), _PRESENT_VALUE, minimum=0),
    Amount("premiums", N_("Future premiums"), _PRESENT_VALUE, minimum=0),
    Amount("profits", N_("Profit in future premiums"), N_("Article 260, gross of reinsurance."), minimum=0),
)

YEAR_ACCOUNTS = Declaration(
    "accounts",
    N_("Accounts by line"),
    N_("The year's statutory accounts, for S.05.01. A blank is unknown; write 0 for nothing."),
    _ACCOUNTS,
    ("lob",),
    quarterly=True,
)
CLAIMS_HISTORY = Declaration(
    "claims_history",
    N_("Earlier estimates"),
    N_("What each accident year held at each closing, for S.19.01. Margelle computes this year's best estimate."),
    _HISTORY,
    ("segment", "origin", "year"),
)
LIFE_DETAILS = Declaration(
    "life_details",
    N_("Life details"),
    N_("For S.12.01, on life segments whose cash flows were computed elsewhere."),
    _LIFE,
    ("segment",),
)
COUNTERPARTY_CODES = Declaration(
    "counterparty_codes",
    N_("Counterparty codes"),
    N_("For S.26.02, which names the ten largest counterparties."),
    (
        Field("name", N_("Name"), N_("As the template shows it."), required=True),
        LegalEntityIdentifier("lei", N_("LEI"), N_("Its legal entity identifier, or None."), required=True),
    ),
    ("name",),
    on_roll="kept",
)
TEMPLATE_CELLS = Declaration(
    "template_cells",
    N_("Typed cells"),
    N_("Any cell of an annual template. It fills an empty cell, or replaces Margelle's value with a warning."),
    (
        TemplateCode("template", N_("Template"), N_("Such as S.17.01.01."), required=True),
        Year("sheet", N_("Sheet"), N_("For S.19.01 only: the number of the line."), minimum=1, maximum=28),
        TemplateCode("row", N_("Row"), N_("Such as R0450."), required=True),
        TemplateCode("column", N_("Column"), N_("Such as C0020."), required=True),
        Field("value", N_("Value"), N_("An amount in the closing's unit, a ratio or a text."), required=True),
    ),
    ("template", "sheet", "row", "column"),
    next_year=lambda _table: (),
)
DECLARATIONS = (YEAR_ACCOUNTS, CLAIMS_HISTORY, LIFE_DETAILS, COUNTERPARTY_CODES, TEMPLATE_CELLS)
