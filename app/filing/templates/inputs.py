"""The input tables that only the templates read."""

import re
from functools import partial

from app.closing.undertaking.lines import LINE_OF_BUSINESS
from app.filing.templates.identifiers import is_lei
from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Amount, Field, Flag, Integer, Value, Year
from app.model.parsing import Cell, cell_text, fold
from app.model.tables import SEGMENT, Declaration, Row, Table

NO_CODE = "None"  # as the templates write it
TO_RENEW, DOES_NOT_APPLY = "?", "(none)"  # as the value of a typed cell; a file's dash is a blank
_CODES = {
    "template": (r"([A-Z]+(?:\.\d\d){3})(?:\.\d\d)?", "S.17.01.01"),
    "row": (r"([A-Z]?R\d{4})", "R0450"),
    "column": (r"((?:[A-Z]?R\d{4})?[A-Z]?C\d{4}|R\d{4})", "C0020"),
}
# Rows of S.01.02 that hold for one filing: its day, whether it is regular, whether it is the first, and mergers.
OF_ONE_FILING = ("R0080", "R0081", "R0090", "R0100", "R0210", "R0290")


class LegalEntityIdentifier(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        code = re.sub(r"\s", "", cell_text(cell)).upper().removeprefix("LEI/")
        if fold(code) in ("none", "aucun"):
            return NO_CODE
        if not is_lei(code):
            text = _("“{text}” is not an LEI: its length or its check digits are wrong. Correct it, or write None.")
            raise InputError(text.format(text=cell_text(cell)[:60]))
        return code

    def expects(self) -> str:
        return _("an LEI, or None")


class TemplateCode(Field):
    """The code of a template, a row or a column. A table's code stands for its template's."""

    def _parse(self, cell: Cell, mark: str | None) -> Value:
        if self.key == "row" and re.fullmatch(r"\d\d:.+", line := cell_text(cell).strip()):
            return line
        if match := re.fullmatch(_CODES[self.key][0], cell_text(cell).strip().upper()):
            return match[1]
        text = _("“{text}” is not known here. Expected: {expected}.")
        raise InputError(text.format(text=cell_text(cell)[:60], expected=self.expects()))

    def expects(self) -> str:
        return _("a code such as {example}").format(example=_CODES[self.key][1])


class SheetName(Field):
    def _parse(self, cell: Cell, mark: str | None) -> Value:
        text = " ".join(cell_text(cell).split())
        return int(float(text.replace(",", "."))) if re.fullmatch(r"[0-9]{1,4}([.,]0+)?", text) else text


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
    Integer(
        "related_line",
        N_("Related line"),
        N_("For S.16.01: the number of the non-life line that these annuities stem from, if several could."),
        minimum=1,
        maximum=12,
    ),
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
    N_("For S.12.01 and S.16.01: what the closing does not know of a life segment."),
    _LIFE,
    ("segment",),
)
COUNTERPARTY_CODES = Declaration(
    "counterparty_codes",
    N_("Counterparty codes"),
    N_("The issuers, banks and reinsurers that the return names."),
    (
        Field("name", N_("Name"), N_("As the template shows it."), required=True),
        LegalEntityIdentifier("lei", N_("LEI"), N_("Its legal entity identifier, or None."), required=True),
        Field("country", N_("Country"), N_("Of a reinsurer: two letters, such as FR.")),
        Field("reinsurer_type", N_("Type of reinsurer"), N_("The number of its answer in S.31.01.")),
        Field("rating", N_("Rating"), N_("Of a reinsurer, as its agency writes it.")),
        Field("rating_agency", N_("Rating agency"), N_("S&P, Fitch, Moody's France, or its name in S.31.01.")),
    ),
    ("name",),
    on_roll="kept",
)
_ADDRESS = (
    TemplateCode("template", N_("Template"), N_("Such as S.17.01.01."), required=True),
    SheetName("sheet", N_("Sheet"), N_("The number of the line of business, then any other header as Z0030=EUR.")),
    TemplateCode("row", N_("Row"), N_("Such as R0450. In an open table, its number and a line: 01:3."), required=True),
    TemplateCode("column", N_("Column"), N_("Such as C0020."), required=True),
)


def _to_renew(table: Table) -> list[Row]:
    return [{**row, "value": TO_RENEW} for row in _carried(table)]


def _carried(table: Table) -> list[Row]:
    return [row for row in table.rows if row.get("template") != "S.01.02.01" or row.get("row") not in OF_ONE_FILING]


TEMPLATE_CELLS = Declaration(
    "template_cells",
    N_("Typed cells"),
    N_("Any figure of a template. It fills an empty cell, or replaces Margelle's value with a warning."),
    (
        *_ADDRESS,
        Field("value", N_("Value"), N_("An amount in the closing's unit, a ratio or a text."), required=True),
    ),
    ("template", "sheet", "row", "column"),
    on_roll="kept",
    next_year=_to_renew,
)
TEMPLATE_ANSWERS = Declaration(
    "template_answers",
    N_("Typed answers"),
    N_("The texts, codes, dates and answers of the templates. They are carried, and a lock leaves them open."),
    (
        *_ADDRESS,
        Field("value", N_("Value"), N_("A text, a date or an answer. (none) if it does not apply."), required=True),
    ),
    ("template", "sheet", "row", "column"),
    in_lock=False,
    on_roll="kept",
    next_year=_carried,
    shared_with_studies=True,
)
LEI = LegalEntityIdentifier(
    "lei", N_("LEI"), N_("The undertaking's legal entity identifier."), in_lock=False, listed="never"
)
QUARTERLY_EXEMPTION = Flag(
    "quarterly_exemption",
    N_("Exempt from quarterly reporting"),
    N_("By the supervisor's decision. The quarterly return then holds the MCR alone."),
    default=False,
    in_lock=False,
    listed="never",
)
SMALL_AND_NON_COMPLEX = Flag(
    "small_and_non_complex",
    N_("Small and non-complex undertaking"),
    N_("If it is classified so. From 2027 it reports less, above all in the first and third quarters."),
    default=False,
    in_lock=False,
    listed="never",
)
FILER = (LEI, QUARTERLY_EXEMPTION, SMALL_AND_NON_COMPLEX)
DECLARATIONS = (YEAR_ACCOUNTS, CLAIMS_HISTORY, LIFE_DETAILS, COUNTERPARTY_CODES, TEMPLATE_CELLS, TEMPLATE_ANSWERS)
