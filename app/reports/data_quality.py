"""The exhibits of the Data step."""

from app.closing.messages import MESSAGES, describe
from app.closing.run import Outcome
from app.language import _
from app.reports.exhibits import Column, Exhibit, TableExhibit, row


def data_exhibits(outcome: Outcome, unit: str) -> list[Exhibit]:
    rows = [row(describe(item)) for item in outcome.notices if MESSAGES[item.code].step == "data"]
    return [TableExhibit("data_quality", _("Data quality"), [Column("finding", _("Finding"), "text")], rows)]
