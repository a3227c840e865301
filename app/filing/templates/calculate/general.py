"""S.01.02: who files, for which date, and with which measures."""

from datetime import date

from app.closing.extrapolation.inputs import PHASE_IN
from app.filing.templates.calculate.forms import NOT_APPLIED, Form, TemplateCell, unknown
from app.filing.templates.calculate.returns import ANSWER_COLUMN, GENERAL
from app.filing.templates.calculate.sources import FilingSources
from app.filing.templates.calculate.values import parsed
from app.filing.templates.inputs import LEI, NO_CODE, SMALL_AND_NON_COMPLEX
from app.language import N_
from app.model.closing import UNDERTAKING, Closing

_ONLY_SHE = N_("Only you can say. Your answer is carried to the next period.")
_FROM_CLOSING = N_("From the closing's inputs.")
_USUAL = N_("The usual case. If it is not yours, type another answer.")
_YES, _NO = "1", "2"
SUBMISSION = "R0210"


def _put(form: Form, row: str, text: str | None, how: str, why: str = _ONLY_SHE) -> None:
    if slot := form.layout.slots.get((row, ANSWER_COLUMN)):
        form.put(row, ANSWER_COLUMN, TemplateCell(parsed(slot, text), how) if text else unknown(why))


def general_information(sources: FilingSources) -> Form:
    form, closing, segments = sources.form(GENERAL), sources.closing, sources.undertaking.segments
    day, is_adjusted = closing.valuation_date, bool(sources.undertaking.adjusted_discounting)
    # A composite's answer depends on when and how it was authorised.
    activities = {one.life_activity for one in segments}
    kind = None if len(activities) != 1 else "2" if activities == {True} else "3"
    long_term = any(row.get("treatment") == "long_term" for row in closing.table("assets").rows)
    for row, text in (
        ("R0040", kind),
        ("R0090", day.isoformat()),
        ("R0110", "EUR"),
        ("R0130", "1"),
        ("R0140", _YES if any(one.volatilities for one in segments) else _NO),
        ("R0180", _YES if is_adjusted else _NO),
        ("R0185", None if is_adjusted else "3"),
        ("R0187", None if long_term else "3"),
        ("R0188", None if long_term else "3"),
        ("R0205", _YES if closing[PHASE_IN] else _NO),
    ):
        _put(form, row, text, _FROM_CLOSING)
    _put(form, "R0010", closing[UNDERTAKING], _FROM_CLOSING, N_("Give the undertaking's name in the first step."))
    _put(form, "R0080", date.today().isoformat(), N_("Today, or the day of the lock. Type the day on which you file."))
    for row, text in (("R0081", f"{day.year}-12-31"), ("R0100", "1"), ("R0120", "2"), (SUBMISSION, "1")):
        _put(form, row, text, _USUAL)
    for row in ("R0150", "R0170", "R0190", "R0200"):
        _put(form, row, _NO, NOT_APPLIED)
    for row in ("R0050", "R0070", "R0250", "R0255", "R0260", "R0270", "R0280"):
        _put(form, row, None, "")
    _put(form, "R0290", None, "", N_("Only you can say, for each period."))
    return form


def identify(form: Form, closing: Closing) -> None:
    """What may still change on a locked closing."""
    code = closing[LEI] not in (None, NO_CODE) and f"LEI/{closing[LEI]}"
    _put(form, "R0020", code or None, _FROM_CLOSING, N_("Give the undertaking's LEI, in the tab Filer."))
    _put(form, "R0295", _YES if closing[SMALL_AND_NON_COMPLEX] else _NO, _FROM_CLOSING)
