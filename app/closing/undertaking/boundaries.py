"""When contracts renew, and from when they bind. Each is a setting, which a column of the segments overrides."""

import re
from dataclasses import replace

from app.language import N_, _
from app.model.errors import InputError
from app.model.fields import Choice, Integer, Value
from app.model.parsing import Cell, cell_text, parse_date
from app.model.periods import month_boundary

MONTHS = {
    "january": N_("On 1 January"),
    "february": N_("On 1 February"),
    "march": N_("On 1 March"),
    "april": N_("On 1 April"),
    "may": N_("On 1 May"),
    "june": N_("On 1 June"),
    "july": N_("On 1 July"),
    "august": N_("On 1 August"),
    "september": N_("On 1 September"),
    "october": N_("On 1 October"),
    "november": N_("On 1 November"),
    "december": N_("On 1 December"),
}
RENEWALS = {**MONTHS, "continuous": N_("Throughout the year")}


class RenewalDate(Choice[str | None]):
    """Also read from a date, with or without its year. Contracts that end on 31 December renew on 1 January."""

    def find(self, cell: Cell) -> Value | None:
        text = cell_text(cell).strip()
        if re.fullmatch(r"\d\d?", text):
            return list(MONTHS)[int(text) - 1] if 1 <= int(text) <= 12 else None
        if found := super().find(cell):
            return found
        for written in (cell, f"{text}/2000", f"{text} 2000", f"1 {text} 2000"):
            try:
                return list(MONTHS)[month_boundary(parse_date(written)) % 12]
            except InputError:
                continue
        return None

    def expects(self) -> str:
        return _("a month such as january, a date such as 01/04, or continuous")


RENEWAL = RenewalDate(
    "underwriting",
    N_("Renewal date"),
    N_("Yearly contracts are recognised until they next renew. A segment may have its own date."),
    default="january",
    options=RENEWALS,
    aliases=("renewal", "souscription", "échéance", "date d'échéance", "échéance principale", "renouvellement"),
)
NOTICE_MONTHS = Integer(
    "notice_months",
    N_("Notice, in months"),
    N_("How long before a renewal you can no longer end or reprice the contract: often 2. A segment may have its own."),
    minimum=0,
    maximum=11,
    aliases=("notice", "préavis", "mois de préavis", "délai de préavis"),
)
SEGMENT_BOUNDARIES = (
    RenewalDate(
        RENEWAL.key,
        RENEWAL.label,
        N_("When this segment's contracts renew. Blank takes the setting."),
        options=RENEWALS,
        aliases=RENEWAL.aliases,
    ),
    replace(NOTICE_MONTHS, help=N_("How long before a renewal this segment binds you. Blank takes the setting.")),
)
