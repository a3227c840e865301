"""The wording of the notices on the reconciliation."""

from app.closing.undertaking.lines import line_name
from app.language import _
from app.model.messages import Notices, warning


class ReconciliationNotices(Notices):
    step = "capital"
    formats = {"label": _, "line": line_name}

    books_not_reconciled = warning(
        "“{subject:label}”: the closing has {closing:amount}, and the books {booked:amount}."
    )
    provisions_not_valued = warning(
        "“{subject:label}”: the books hold {booked:amount}, and the closing values no claim or policy there. "
        "Own funds are too high."
    )
    typed_accounts_differ = warning(
        "The accounts by line are used as typed for S.05.01, though they differ from the books for: {lines:line}."
    )
