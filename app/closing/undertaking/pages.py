"""The step that says whose closing it is."""

from app.closing.rules.inputs import RULE_SET, RULE_SETS
from app.closing.rules.rule_sets import in_force, starts
from app.closing.undertaking.boundaries import NOTICE_MONTHS, RENEWAL
from app.closing.undertaking.businesses import is_business_known
from app.language import N_, _
from app.model.closing import UNDERTAKING, UNIT, VALUATION_DATE, Closing
from app.model.display import show_date
from app.model.pages import Step


def _rules_in_force(closing: Closing) -> str:
    day = closing[VALUATION_DATE]
    text = _("In force at this date: the {rules}. The 2027 rules apply to valuation dates from {start}.")
    return text.format(rules=_(RULE_SETS[in_force(day)]), start=show_date(starts("2027"))) if day else ""


STEP = Step(
    "undertaking",
    N_("Undertaking"),
    N_("Who, at what date, under which rules, and for what business?"),
    rank=1,
    is_done=lambda results: results.is_study or is_business_known(results.closing),
    settings=dict.fromkeys((UNDERTAKING, VALUATION_DATE, UNIT, RULE_SET, RENEWAL, NOTICE_MONTHS), 1),
    remark=_rules_in_force,
)
