"""A treaty's commission, and the cells of its row that contradict one another."""

from collections.abc import Mapping
from typing import Any

from app.engine.reinsurance.programme import PROPORTIONAL
from app.engine.reinsurance.terms import Commission
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.tables import Table

_SCALE = ("highest_commission", "best_loss_ratio", "worst_loss_ratio")
COMMISSION_TERMS = ("commission", *_SCALE, "profit_commission", "reinsurer_expenses")
_INDEX = ("indexation", "index_margin")
_NEEDS = {"reinsurer_expenses": "profit_commission", "index_margin": "indexation"}


def read_commission(row: Mapping[str, Any]) -> Commission:
    rate, _highest, *others = (row[key] or 0.0 for key in COMMISSION_TERMS)
    return Commission(rate, row["highest_commission"], *others)


def refuse_contradictions(row: Mapping[str, Any], table: Table, index: int, is_valued: bool) -> None:
    unused = [*_INDEX] if row["kind"] in (*PROPORTIONAL, "stop_loss") else []
    if row["kind"] not in PROPORTIONAL:
        unused += COMMISSION_TERMS
    elif not row["perils"]:
        unused += ["expected_recoveries", *(["premium"] if is_valued else [])]
    for key in (key for key in unused if row[key]):
        text = _("This cell does not apply to this kind of treaty. Empty it, or change the kind.")
        raise InputError(text, table.place(index, key))
    for needed in (needed for key, needed in _NEEDS.items() if row[key] and row[needed] is None):
        raise Incomplete(_("The next cell needs this one. Fill it in, or empty both."), table.place(index, needed))
    if row["inception"] and row["expiry"] and row["expiry"] < row["inception"]:
        raise InputError(_("The treaty expires before its inception. Correct a date."), table.place(index, "expiry"))
    if any(row[key] is not None for key in _SCALE):
        _check_scale(row, table, index)


def _check_scale(row: Mapping[str, Any], table: Table, index: int) -> None:
    for key in (key for key in ("commission", *_SCALE) if row[key] is None):
        text = _("A sliding scale needs its lowest and highest commissions, and its two loss ratios. Fill this in.")
        raise Incomplete(text, table.place(index, key))
    if row["highest_commission"] < row["commission"]:
        text = _("The highest commission is below the lowest. Correct one of the two.")
        raise InputError(text, table.place(index, "highest_commission"))
    if row["best_loss_ratio"] >= row["worst_loss_ratio"]:
        text = _("The scale's low loss ratio must be below its high one. Correct one of the two.")
        raise InputError(text, table.place(index, "best_loss_ratio"))
