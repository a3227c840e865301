"""Whose closing it is and at what date, from the titles of her files."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from app.closing.gathering.pieces import Piece
from app.closing.gathering.questions import Answer, Answers, Question
from app.files.recognition.hints import titles
from app.language import _
from app.model.closing import UNDERTAKING, UNIT, VALUATION_DATE, Closing
from app.model.display import show_date
from app.model.overrides import read_overrides

SETTINGS = {one.key: one for one in (UNDERTAKING, VALUATION_DATE, UNIT)}


def files_date(pieces: Sequence[Piece]) -> date | None:
    """The one that most of her own files bear, else most of the others. Of two, the later."""
    for is_published in (False, True):
        dated = {(one.path, one.day) for one in pieces if one.day and bool(one.published) == is_published}
        if counts := Counter(day for _path, day in dated):
            return max(counts, key=lambda day: (counts[day], day))
    return None


def _undertaking(pieces: Sequence[Piece]) -> str | None:
    """The first line of several files."""
    firsts = {(one.path, title) for one in pieces if not one.published for title in titles(one.sheet)[:1]}
    counts = Counter(title for _path, title in sorted(firsts))
    return next((title for title, count in counts.most_common(1) if count > 1), None)


def stated(answers: Answers) -> dict[str, object]:
    return dict(read_overrides({key: answers[key] for key in SETTINGS if key in answers}, SETTINGS))


def with_heading(closing: Closing, pieces: Sequence[Piece], answers: Answers) -> tuple[Closing, list[Question]]:
    """What she has set stays, unless she answers otherwise."""
    day, due = files_date(pieces), closing[VALUATION_DATE]
    found = {UNDERTAKING: closing[UNDERTAKING] or _undertaking(pieces), VALUATION_DATE: due or day}
    closing = closing.with_settings(found).with_settings(stated(answers))  # type: ignore[arg-type]
    if not (day and due) or day == due or VALUATION_DATE.key in answers:
        return closing, []
    text = _("These files are dated {day}, and this closing {due}. Which is the valuation date?")
    choices = tuple(Answer(show_date(one), {VALUATION_DATE.key: one.isoformat()}) for one in (due, day))
    return closing, [Question(VALUATION_DATE.key, text.format(day=show_date(day), due=show_date(due)), choices)]
