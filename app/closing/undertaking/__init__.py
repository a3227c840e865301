"""Who closes, at what date and under which rules, and the lines of business that it may write."""

from app.closing.rules.inputs import RULE_SET
from app.closing.undertaking import pages
from app.closing.undertaking.businesses import WRITES
from app.closing.undertaking.checklist import waived_inputs
from app.closing.undertaking.messages import UndertakingNotices
from app.model.closing import UNDERTAKING, UNIT, VALUATION_DATE
from app.model.feature import Feature

FEATURE = Feature(
    "undertaking",
    (UNDERTAKING, VALUATION_DATE, UNIT, RULE_SET, *WRITES.values()),
    UndertakingNotices,
    calculate=waived_inputs,
    step=pages.STEP,
)
