"""The sheets of the audit workbook, and its first one, which sets each formula's result beside Margelle's."""

from functools import partial

from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.solvency.valuation import Valuation
from app.language import _
from app.model.acceptance import with_reason
from app.model.closing import UNIT
from app.model.exhibits import in_unit, unit_name
from app.model.fingerprint import fingerprint
from app.model.results import Results
from app.model.summaries import signature
from app.writers.audit.capital import CapitalPage
from app.writers.audit.lives import lives_page
from app.writers.audit.margin import MarginPage
from app.writers.audit.page import AMOUNT, PERCENT, PLAIN, AuditBook, AuditSheet, Formula
from app.writers.audit.provisions import best_estimate_page, discount_page
from app.writers.audit.triangles import triangle_page

_TOLERANCE = "0.000001"


def audit_workbook(results: Results) -> bytes:
    valuation, workbook = results[Valuation], AuditBook()
    sheet = partial(AuditSheet, workbook)
    assessment, checks = valuation.assessment, sheet(_("Checks"))
    reservings = results[ReservedSegments].reservings
    payments = {name: triangle_page(sheet(name), name, one) for name, one in reservings.items()}
    for segment in assessment.undertaking.segments:
        # Claimants may stand in for a triangle, and a yearly one may have been brought to the date.
        if segment.name in payments and (segment.part_year or not segment.payments.any()):
            del payments[segment.name]
    discount = discount_page(sheet(_("Curve")), assessment.undertaking)
    provisions = best_estimate_page(sheet(_("Best estimate")), assessment.undertaking, discount, payments)
    live = dict(provisions.figures)
    if "scr.total" in valuation.figures:
        live |= CapitalPage(sheet(_("SCR")), valuation, provisions).figures
    if assessment.has_margin:
        live |= MarginPage(sheet(_("Risk margin")), assessment, discount).figures
    if assessment.margin:
        live["risk_margin"] = live[f"risk_margin.{assessment.choices.method}"]
        live["technical_provisions"] = f"{live['best_estimate.gross']}+{live['risk_margin']}"
    lives_page(sheet, assessment, discount)
    _checks(checks, results, live)
    return workbook.as_bytes()


def _checks(page: AuditSheet, results: Results, live: dict[str, str]) -> None:
    unit, figures = unit_name(results.closing[UNIT]), results.figures()
    page.title(in_unit(_("Audit workbook"), unit), f"{signature(results)} · {fingerprint(results.closing)}")
    page.note(_("Black cells are formulas. Blue cells are inputs, or amounts taken from Margelle as they are."))
    page.note(
        _("Each formula is stored with its result. Once editing is enabled, the spreadsheet calculates it again.")
    )
    page.header(_("Figure"), [_("By formula"), "Margelle", _("Difference"), _("Agrees"), _("Name")])
    verdict = '"{}";;[Red]"{}"'.format(_("yes"), _("no").upper())
    for name, cell in live.items():
        found, expected, gap = (page.next().near(index) for index in range(3))
        agrees = Formula(f"IF(ABS({gap})<={_TOLERANCE}*MAX(ABS({expected}),1),1,0)")
        form = PERCENT if figures[name].is_ratio else AMOUNT
        contents = [Formula(cell), figures[name].value, Formula(f"{found}-{expected}"), agrees, name]
        page.line(figures[name].label, contents, [form, form, form, verdict, PLAIN])
    for accepted in results.accepted:
        page.note(with_reason(results.closing, accepted.notice))
