"""What was written and paid in the year, by segment."""

from app.closing.books.inputs import TRIAL_BALANCE
from app.engine.arrays import Mask
from app.filing.templates.calculate.forms import TemplateCell, known, unknown
from app.filing.templates.calculate.sources import FilingSources
from app.language import N_

PREMIUMS_WRITTEN, CLAIMS_PAID = ("premiums",), ("claims_paid", "annuities_paid", "surrenders")


def booked(sources: FilingSources, members: Mask, headings: tuple[str, ...]) -> TemplateCell:
    if not (sources.books and sources.books.shared.has_result):
        return unknown(N_("The closing has no books to give it. Type it."))
    names = sources.names(members)
    shares = (one for one in sources.books.shared.shares if one.heading in headings)
    own = [one for one in shares if one.segment and one.segment.name in names]
    sign, rows = -1 if headings == PREMIUMS_WRITTEN else 1, tuple(sorted({one.account.row for one in own}))
    how = N_("From these accounts of the books, by the mapping and the sharing keys.")
    return known(sign * sum(one.amount for one in own), how, rows={TRIAL_BALANCE.name: rows})
