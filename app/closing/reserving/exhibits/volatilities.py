"""The undertaking's own volatilities, beside the standard ones."""

from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.reserving.calculate.volatilities import VOLATILITY_METHODS, risk_of
from app.closing.reserving.messages import ReservingNotices
from app.closing.undertaking.lines import LINES
from app.engine.notices import Notice
from app.language import _
from app.model.exhibits import Column, TableExhibit, Term, row
from app.model.results import Results


def volatilities_table(results: Results) -> TableExhibit | None:
    reserved, rules, rows = reserved_so_far(results), reserved_so_far(results).rules, []
    if rules is None:
        return None
    for segment, by_method in reserved.volatilities.items():
        name = LINES[int(str(results.closing.segment(segment)["lob"]))].risk_segment
        for method, found in by_method.items():
            risk, label = risk_of(method), Term(method, _(VOLATILITY_METHODS[method]))
            standard = rules[f"{risk}_sigma.{name}"]
            if isinstance(found, Notice):
                rows.append(row(segment, label, None, None, None, standard, None, ReservingNotices.describe(found)))
                continue
            used = reserved.chosen_volatilities.get(segment, {}).get(risk) is found
            credibility, blended = found.credibility(name, rules), found.blended(risk, name, rules)
            figures = (found.years, found.sigma, credibility, standard, blended)
            rows.append(row(segment, label, *figures, Term("used", _("in the SCR")) if used else None, strong=used))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("method", _("Method"), "text"),
        Column("years", _("Years"), "integer"),
        Column("measured", _("Measured"), "percent"),
        Column("credibility", _("Credibility"), "percent"),
        Column("standard", _("Standard"), "percent"),
        Column("specific", _("After credibility"), "percent"),
        Column("status", _("Status"), "text"),
    ]
    note = _("Your own volatility (Annex XVII) needs the supervisor's approval before it enters the SCR.")
    return TableExhibit("volatilities", _("Specific volatilities"), columns, rows, note) if rows else None
