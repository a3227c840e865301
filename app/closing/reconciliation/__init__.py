"""The closing against the books: the inventory, the triangles and the premiums, then equity against own funds."""

from app.closing.reconciliation.calculate import reconciliation_results
from app.closing.reconciliation.exhibits import reconciliation_exhibits
from app.closing.reconciliation.messages import ReconciliationNotices
from app.model.feature import Feature

FEATURE = Feature(
    "reconciliation",
    (),
    ReconciliationNotices,
    calculate=reconciliation_results,
    values_closing=True,
    exhibits=reconciliation_exhibits,
    shows=("reconciliation", "reconciliation.own_funds"),
)
