"""The pages that a hurried reader stops at: the board's, the members' and the actuarial function's own summary."""

from app.filing.documents.drafts import business, opinions, orsa, provisions, resilience, solvency
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.wording import sentences
from app.language import _


def board_solvency(facts: Facts) -> Drafted:
    yield from solvency.position(facts)
    yield from orsa.planned_breaches(facts)
    yield solvency.against_target(facts)
    yield from solvency.key_figures(facts)


def board_changes(facts: Facts) -> Drafted:
    yield sentences(business.premiums(facts), business.year_result(facts))
    yield from solvency.changes(facts)


def board_threats(facts: Facts) -> Drafted:
    yield from (solvency.main_risks(facts), resilience.worst_sensitivity(facts))
    yield from (orsa.central(facts), orsa.stressed(facts))
    yield from orsa.coverage_chart(facts)


def board_decisions(facts: Facts) -> Drafted:
    points = []
    if facts.has("coverage.mcr") and facts["coverage.mcr"] < 1:
        points.append(
            _(
                "The supervisor must be told at once that the MCR is not covered, and be given a short-term finance "
                "scheme within one month (Article 139 of the Directive)."
            )
        )
    if facts.has("coverage.scr") and facts["coverage.scr"] < 1:
        points.append(
            _(
                "The supervisor must be told at once that the SCR is not covered, and be given a recovery plan within "
                "two months (Article 138 of the Directive)."
            )
        )
    if facts.target and min(facts["orsa.central.lowest"], facts.get("coverage.scr") or 0) < facts.target:
        points.append(_("Coverage is under its target at one year-end at least."))
    if points := [*points, *filter(None, [orsa.limits_exceeded(facts)])]:
        yield _("The figures call for the board's attention as follows.")
        yield from (f"- {point}" for point in points)
    yield from orsa.alternatives(facts)


def for_members(facts: Facts) -> Drafted:
    """Article 292: no term of art goes unexplained."""
    yield from solvency.breaches(facts)
    yield _(
        "This report tells members whether their mutual is in a position to keep its promises. It is published "
        "each year under the European Solvency II rules."
    )
    if facts.has("coverage.scr"):
        text = _(
            "The law requires the mutual to hold enough own funds to withstand a year so bad that it would come "
            "once in two hundred. This amount, the solvency capital requirement (SCR), is {scr} at {day}. The "
            "mutual has {funds} to meet it. The ratio of the two, called coverage, must be at least 100 %: it is "
            "{ratio}."
        )
        yield text.format(
            scr=facts.cite("scr.total"),
            day=facts.cite("date"),
            funds=facts.cite("own_funds.eligible"),
            ratio=facts.stated("coverage.scr"),
        )
    yield solvency.headlines(facts)
    yield sentences(business.premiums(facts), business.year_result(facts))
    if facts.has("technical_provisions"):
        text = _("Technical provisions measure what the mutual owes under its contracts. They come to {amount}.")
        yield text.format(amount=facts.stated("technical_provisions"))
    yield solvency.main_risks(facts)
    yield from solvency.key_figures(facts)


def for_supervisor(facts: Facts) -> Drafted:
    yield from solvency.position(facts)
    yield from orsa.planned_breaches(facts)
    yield sentences(business.premiums(facts), business.year_result(facts))
    yield from (
        provisions.total(facts),
        solvency.main_risks(facts),
        sentences(orsa.central(facts), orsa.stressed(facts)),
    )
    yield from solvency.key_figures(facts)


def actuarial(facts: Facts) -> Drafted:
    yield from solvency.breaches(facts)
    text = _(
        "This report gives an account of the work of the actuarial function on the closing at {day}, as Article "
        "48 of the Solvency II Directive and Article 272 of Delegated Regulation (EU) 2015/35 require."
    )
    yield from (text.format(day=facts.cite("date")), provisions.total(facts), opinions.sufficiency(facts))
    yield from solvency.key_figures(facts)


def risk_management(facts: Facts) -> Drafted:
    yield from solvency.position(facts)
    yield from (solvency.main_risks(facts), orsa.central(facts))
    yield from resilience.rules_of_2027(facts)
