"""Warnings as a to-do list: their order, and those that she has accepted with a reason."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from app.engine.notices import Notice
from app.language import N_, _
from app.model.catalogue import Catalogue
from app.model.closing import Closing
from app.model.fields import Day, Field
from app.model.tables import Declaration

ACCEPTED_WARNINGS = Declaration(
    "accepted_warnings",
    N_("Accepted warnings"),
    N_("Written when you accept a warning. A row holds only as long as its warning says the same."),
    (
        Field("warning", N_("Warning"), N_("Its code, and a digest of what it says."), required=True),
        Field("wording", N_("Wording when accepted"), N_("As you read it.")),
        Field("reason", N_("Reason"), N_("Why the figures stand in spite of it.")),
        Field("accepted_by", N_("Accepted by"), N_("The login of whoever accepted it.")),
        Day("accepted_on", N_("Accepted on"), N_("The day on which it was accepted.")),
    ),
    ("warning",),
    step="export",
    in_lock=False,
    on_roll="kept",
    next_year=lambda _table: (),
    shared_with_studies=True,
)

# What a notice is worth moves with any edit, and its row with any insertion. Neither changes what it says.
_INCIDENTAL = ("where", "worth", "coverage", "outcome", "remedy")


@dataclass(frozen=True)
class Acceptance:
    notice: Notice
    reason: str
    who: str
    day: date | None


def _key(notice: Notice) -> str:
    """Six digits of each amount, so that another processor's rounding is no change."""
    said = {key: detail for key, detail in notice.details.items() if key not in _INCIDENTAL}
    said |= {key: f"{detail:.6g}" for key, detail in said.items() if isinstance(detail, float)}
    source, _row, column = notice.where
    text = json.dumps([said, source, column], sort_keys=True, default=str)
    return f"{notice.code} {hashlib.sha256(text.encode()).hexdigest()[:12]}"


def can_be_accepted(catalogue: Catalogue, notice: Notice) -> bool:
    return catalogue.is_warning(notice) and not notice.blocks


def acceptance_of(closing: Closing, notice: Notice) -> Acceptance | None:
    table = closing.tables.get(ACCEPTED_WARNINGS.name)  # no figure rests on it, so the reading is not recorded
    if table is None or not can_be_accepted(closing.catalogue, notice):
        return None
    key = _key(notice)
    row = next((one for one in table.filled() if one["warning"] == key and one["reason"]), None)
    return Acceptance(notice, row["reason"], row["accepted_by"] or "", row["accepted_on"]) if row else None


def with_reason(closing: Closing, notice: Notice) -> str:
    """Its text, and her reason if she has accepted it."""
    text, found = closing.catalogue.describe(notice), acceptance_of(closing, notice)
    return _("{text} Accepted: {reason}").format(text=text, reason=found.reason) if found else text


def with_accepted(closing: Closing, acceptance: Acceptance) -> Closing:
    cells = {
        "wording": closing.catalogue.describe(acceptance.notice),
        "reason": acceptance.reason,
        "accepted_by": acceptance.who,
        "accepted_on": acceptance.day,
    }
    return closing.with_row(ACCEPTED_WARNINGS, {"warning": _key(acceptance.notice)}, cells)


def without_accepted(closing: Closing, notice: Notice) -> Closing:
    key = _key(notice)
    return closing.with_rows(
        ACCEPTED_WARNINGS, (one for one in closing[ACCEPTED_WARNINGS].rows if one.get("warning") != key)
    )


def unexplained(closing: Closing, notices: Iterable[Notice]) -> list[Notice]:
    """The warnings that she has neither mended nor accepted, the gravest first."""
    warnings = filter(closing.catalogue.is_warning, notices)
    return ranked(closing, (one for one in warnings if not acceptance_of(closing, one)))


def ranked(closing: Closing, notices: Iterable[Notice]) -> list[Notice]:
    """What blocks, then warnings by what they are worth, accepted warnings and notes. Imports come last in each."""

    def rank(notice: Notice) -> tuple[int, float, bool]:
        if notice.blocks:
            return 0, 0.0, False
        gravity = 3 if not closing.catalogue.is_warning(notice) else 2 if acceptance_of(closing, notice) else 1
        return gravity, -abs(notice.worth), bool(notice.imported_table)

    return sorted(notices, key=rank)
