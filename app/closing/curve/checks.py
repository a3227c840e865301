"""Whether the curve can be used."""

from collections.abc import Iterator

from app.closing.curve.inputs import CURVE
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError


def rate_problems(closing: Closing) -> Iterator[InputError]:
    table = closing[CURVE]
    given = ["adjusted_rate" in row for row in table.rows]
    if any(given) and not all(given):
        text = _("The adjusted rate is given for some maturities only. Give it for all, or for none.")
        yield Incomplete(text, table.place(given.index(False), "adjusted_rate"))
