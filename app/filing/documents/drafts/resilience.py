"""What shocks and the rules of 2027 would do to coverage."""

from app.closing.analyses.inputs import SENSITIVITIES
from app.filing.documents import wording
from app.filing.documents.description import Passage
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import in_thousands, strong, table
from app.filing.documents.wording import coverage, explained, points, quoted, sentences
from app.language import N_, _

_OF_2027 = {
    "cost_of_capital": N_("the lower cost of capital in the risk margin"),
    "taper": N_("the tapering of the risk margin"),
    "extrapolation": N_("the new extrapolation of the curve"),
    "interest": N_("the new interest rate shocks"),
    "market_correlation": N_("the new correlation of rates and spreads"),
    "equity": N_("the wider symmetric adjustment"),
    "concentration": N_("the new treatment of local authorities"),
    "non_proportional": N_("the new allowance for non-proportional reinsurance"),
    "geography": N_("the new geographical diversification"),
    "default": N_("the new treatment of loans and collateral"),
    "other": N_("the other changes of the review"),
    "natural": N_("the new natural catastrophe parameters"),
    "man_made": N_("the new man-made catastrophe scenarios"),
}
_SHOCKS = {
    "rates.down": N_("a fall of {size} basis points in interest rates"),
    "rates.up": N_("a rise of {size} basis points in interest rates"),
    "equities.down": N_("a fall of {size} % in equities"),
    "equities.up": N_("a rise of {size} % in equities"),
    "loss_ratio.down": N_("a loss ratio lower by {size} % of premiums"),
    "loss_ratio.up": N_("a loss ratio higher by {size} % of premiums"),
    "reserves.down": N_("a fall of {size} % in claims reserves"),
    "reserves.up": N_("a rise of {size} % in claims reserves"),
}


def _shock(facts: Facts, key: str) -> str:
    kind = key.partition(".")[0]
    size = facts.closing[SENSITIVITIES[kind]] * (10_000 if kind == "rates" else 100)
    return _(_SHOCKS[key]).format(size=wording.number(size, 0 if round(size, 6).is_integer() else 1))


def worst_sensitivity(facts: Facts) -> str:
    shocked = [one for one in facts.rows("sensitivities") if one["key"] in _SHOCKS and one["coverage"] is not None]
    if not shocked or not facts.has("coverage.scr"):
        return ""
    worst = min(shocked, key=lambda one: one["coverage"])
    fall = wording.whole_percents(facts["coverage.scr"]) - wording.whole_percents(worst["coverage"])
    if fall <= 0:
        return _("None of the instantaneous shocks tested lowers the coverage of the SCR by a point.")
    text = _(
        "Of the instantaneous shocks tested, the worst is {shock}: it would bring the coverage of the SCR down to "
        "{ratio}, a fall of {points}."
    )
    uncovered = _("The SCR would then no longer be covered.") if worst["coverage"] < 1 <= facts["coverage.scr"] else ""
    return sentences(
        text.format(shock=_shock(facts, worst["key"]), ratio=coverage(worst["coverage"]), points=points(fall)),
        uncovered,
    )


def sensitivities(facts: Facts) -> Drafted:
    rows, lines = facts.rows("sensitivities"), []
    if len(rows) < 2 or any(one["coverage"] is None for one in rows):
        return
    yield sentences(
        _("Each shock is applied alone at the closing date, and the whole closing is computed again."),
        worst_sensitivity(facts),
    )
    for one in rows[1:]:
        change = wording.whole_percents(one["coverage"]) - wording.whole_percents(rows[0]["coverage"])
        lines.append(
            (
                one["label"],
                one["risk_margin"],
                one["own_funds"],
                one["scr"],
                coverage(one["coverage"]),
                wording.number(change, signed=True),
            )
        )
    base = strong(
        _("Before any shock"),
        rows[0]["risk_margin"],
        rows[0]["own_funds"],
        rows[0]["scr"],
        coverage(rows[0]["coverage"]),
        None,
    )
    header = (
        _("Shock"),
        _("Risk margin"),
        _("Eligible own funds"),
        _("SCR"),
        _("SCR coverage"),
        _("Change, in points"),
    )
    yield from table(in_thousands(_("Sensitivities")), header, [base, *lines])


def rules_of_2027(facts: Facts) -> Drafted:
    other = facts.valuation.compared_figures.get("coverage.scr")
    if other is None or not facts.has("coverage.scr"):
        yield _("The effect of the revised rules could not be measured on this closing.")
        return
    old, new = (facts["coverage.scr"], other.value) if facts.is_before_2027 else (other.value, facts["coverage.scr"])
    change = wording.whole_percents(new) - wording.whole_percents(old)
    if facts.is_before_2027:
        text = _(
            "The revised Solvency II rules apply from 30 January 2027. On the same data, they would give a "
            "coverage of the SCR of {new}, against {old} under today's rules{change}."
        )
    else:
        text = _(
            "This closing follows the revised Solvency II rules. They give a coverage of the SCR of {new}, "
            "against {old} under the earlier rules on the same data{change}."
        )
    moved = _(", a rise of {points}") if change > 0 else _(", a fall of {points}")
    steps = [one for one in facts.rows("walk_2027")[1:-1] if one["coverage"] is not None]
    causes = [
        (_(_OF_2027[one["key"]]) if one["key"] in _OF_2027 else quoted(one["label"]), 100 * one["coverage"])
        for one in steps
    ]
    if new < 1 <= old and facts.is_before_2027:
        yield Passage(_("Under the rules of 2027, the SCR would no longer be covered."), "alert")
    yield sentences(
        text.format(
            new=facts.cite("2027.coverage.scr"),
            old=coverage(old),
            change=moved.format(points=points(abs(change))) if change else "",
        ),
        explained(change, causes, in_points=True),
    )
    if facts.rows("walk_2027.unconfirmed"):
        yield _("This estimate rests in part on parameters that have not been checked against the Official Journal.")
