"""Technical provisions: their amounts, their methods, their uncertainty, and how earlier estimates turned out."""

from app.closing.curve.inputs import CURVE_SOURCE
from app.closing.periods.calculate.comparison import Payments
from app.closing.reserving.inputs.choices import CHOICES
from app.filing.documents import wording
from app.filing.documents.drafts.business import booked_provisions
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import Line, figures_table, in_thousands, strong, table, taken
from app.filing.documents.wording import explained, listed, money, percent, quoted, sentences
from app.language import N_, _
from app.model.exhibits import Row

_MARGIN_METHODS = {
    "modules": N_("by projecting each module of the SCR with its own driver (EIOPA's first simplification)"),
    "proportional": N_("by running the SCR off in proportion to the obligations (EIOPA's second simplification)"),
    "duration": N_("from the duration of the obligations (EIOPA's third simplification)"),
    "percentage": N_("as a percentage of the best estimate (EIOPA's fourth simplification)"),
    "full": N_("by simulating the run-off of the triangles, the other risks being projected module by module"),
}
_PARTS = {
    "best_estimate.claims": N_("the provision for claims"),
    "best_estimate.premiums": N_("the premium provision"),
    "best_estimate.life": N_("life obligations and annuities"),
    "risk_margin": N_("the risk margin"),
}
_SMALL_GAP = 0.02  # of the expected payments: under it, they are said to be close


def total(facts: Facts) -> str:
    if not facts.has("technical_provisions"):
        return ""
    text = _("Technical provisions, gross of reinsurance, come to {amount}.")
    causes = [(_(phrase), facts.change(name) or 0.0) for name, phrase in _PARTS.items()]
    return sentences(
        text.format(amount=facts.stated("technical_provisions")),
        explained(facts.change("technical_provisions") or 0, causes),
    )


def amounts(facts: Facts) -> Drafted:
    if not facts.has("technical_provisions"):
        return
    yield total(facts)
    parts = _("They are made of a best estimate of {estimate} and a risk margin of {margin}.")
    negative = _(
        "The premium provision is negative ({amount}): on the contracts to which the mutual is already bound, the "
        "premiums to come exceed the expected claims and expenses."
    )
    is_negative = wording.rounded(facts["best_estimate.premiums"]) < 0
    ceded = _("The amounts recoverable from reinsurers are {amount}, after the adjustment for their default.")
    yield sentences(
        parts.format(estimate=facts.cite("best_estimate.gross"), margin=facts.cite("risk_margin")),
        negative.format(amount=facts.cite("best_estimate.premiums")) if is_negative else "",
        ceded.format(amount=facts.cite("best_estimate.recoverables"))
        if facts.is_material("best_estimate.recoverables")
        else "",
    )
    labels = {
        "best_estimate.claims": _("Provision for claims"),
        "best_estimate.premiums": _("Premium provision"),
        "best_estimate.life": _("Life obligations and annuities"),
        "best_estimate.gross": _("Gross best estimate"),
        "risk_margin": _("Risk margin"),
        "technical_provisions": _("Technical provisions"),
        "best_estimate.recoverables": _("Recoverable from reinsurers"),
    }
    yield from figures_table(facts, _("Technical provisions"), labels, ("best_estimate.gross", "technical_provisions"))
    columns = dict.fromkeys(("line", "best_estimate", "risk_margin", "technical_provisions"), "")
    yield from taken(facts, "risk_margin.by_line", in_thousands(_("Technical provisions by line of business")), columns)


def methods(facts: Facts) -> Drafted:
    yield _(
        "The best estimate is the present value of the expected cash flows of the contracts, computed by "
        "homogeneous risk group."
    )
    used = (
        (_reserved(facts), _("Outstanding claims are estimated from development triangles.")),
        (facts.rows("large_claims.register"), _("Large claims are valued apart from the others.")),
        (
            facts.is_material("best_estimate.claimants"),
            _("Incapacity and invalidity claims in payment are valued claimant by claimant, with continuance tables."),
        ),
        (facts.rows("annuities"), _("Annuities are valued one by one, with a mortality table.")),
        (facts.rows("policies"), _("Life policies are projected with their premiums, benefits and expenses.")),
        (
            facts.is_material("best_estimate.premiums"),
            _(
                "The premium provision applies expected loss and expense ratios to the premiums within the contract "
                "boundaries."
            ),
        ),
    )
    yield from (f"- {text}" for is_used, text in used if is_used)
    source = facts.closing[CURVE_SOURCE]
    curve = _("Cash flows are discounted on the following curve: {source}.").format(source=source) if source else ""
    is_adjusted = facts.valuation.assessment.undertaking.adjusted_discounting is not None
    adjustment = (
        _("The volatility adjustment is applied.") if is_adjusted else _("No volatility adjustment is applied.")
    )
    yield sentences(curve, adjustment, *facts.notes("curve_smith_wilson", "table_built_in"))
    if facts.has("risk_margin"):
        method = _(_MARGIN_METHODS[facts.valuation.assessment.choices.method])
        yield _("The risk margin is estimated {method}.").format(method=method)


def methods_by_segment(facts: Facts) -> Drafted:
    yield from methods(facts)
    lines = []
    for name in _reserved(facts):
        choices = facts.rows(f"choices.{name}")
        named = [
            _("{place}: {text}").format(place=one["label"], text=one["value"])
            for one in choices
            if one["key"] in CHOICES and one["key"] != "last_sigma" and one["value"]
        ]
        judged = [one for one in choices if one["key"] not in CHOICES and one["value"]]
        count = _("Judgements on single ratios, steps or years: {count}").format(count=len(judged))
        lines.append((name, ". ".join([*named, count] if judged else named) + "."))
    yield from table(_("Reserving choices"), (_("Segment"), _("Method and choices")), lines, texts=2)
    columns = {
        "segment": "",
        "reserve": _("Reserve from the triangle"),
        "otherwise": _("Valued otherwise"),
        "expenses": "",
        "discounting": "",
        "premiums": "",
        "gross": "",
    }
    yield from taken(facts, "best_estimate.bridge", in_thousands(_("From reserves to the best estimate")), columns)


def valuation(facts: Facts) -> Drafted:
    yield from (*amounts(facts), *methods(facts), *booked_provisions(facts), _widest_error(facts))


def _reserved(facts: Facts) -> list[str]:
    return [name for name in facts.closing.segments if f"choices.{name}" in facts.exhibits]


def _errors(facts: Facts) -> dict[str, tuple[float, float]]:
    """By segment: the reserve of its triangle, and its standard error."""
    totals = {name: facts.row(f"reserves.{name}", "total") for name in _reserved(facts)}
    return {
        name: (one["reserve"], one["standard_error"])
        for name, one in totals.items()
        if one.get("standard_error") and one["reserve"] > 0
    }


def _widest_error(facts: Facts) -> str:
    if not (errors := _errors(facts)):
        return ""
    name = max(errors, key=lambda name: errors[name][1])
    reserve, error = errors[name]
    text = _(
        "The uncertainty of the reserves drawn from triangles is measured by their standard error. It is largest "
        "for {segment}: {amount}, or {share} of the reserve. This measure covers neither a break in trend nor a "
        "change in the law."
    )
    return text.format(segment=quoted(name), amount=money(error), share=percent(error / reserve))


def uncertainty(facts: Facts) -> Drafted:
    yield _widest_error(facts)
    lines = [(name, reserve, error, percent(error / reserve)) for name, (reserve, error) in _errors(facts).items()]
    header = (_("Segment"), _("Undiscounted reserve"), _("Error of prediction"), _("Share of the reserve"))
    note = _("Without the large claims that are valued apart.") if facts.rows("large_claims.register") else ""
    yield from table(in_thousands(_("Uncertainty of the reserves")), header, lines, note)
    for name in _reserved(facts):
        # Only a verdict that allows for the number of tests counts, and those are the rows in bold.
        verdicts = facts.exhibits.get(f"validation.verdicts.{name}")
        rows = zip(getattr(verdicts, "rows", ()), facts.rows(f"validation.verdicts.{name}"), strict=True)
        if rejected := [
            quoted(one["label"]) for row, one in rows if row.strong and getattr(one["verdict"], "key", "") == "rejected"
        ]:
            text = _("For {segment}, the tests of the chain ladder's assumptions lead to a rejection on {names}.")
            yield text.format(segment=quoted(name), names=listed(rejected))


def against_experience(facts: Facts) -> Drafted:
    by_segment = {name: rows for name, rows in facts.comparison.payments.items() if rows} if facts.comparison else {}
    if not by_segment:
        yield _("No earlier estimate is available to be compared with experience.")
        return

    def sums(rows: list[Payments]) -> tuple[float, float, float, float]:
        expected, actual = (facts.scale * sum(getattr(one, key) for one in rows) for key in ("expected", "actual"))
        gain = facts.scale * sum(one.ultimate_before - one.ultimate_after for one in rows)
        return expected, actual, wording.rounded(actual) - wording.rounded(expected), gain

    lines = {name: sums(rows) for name, rows in by_segment.items()}
    expected, actual, gap, gain = whole = sums([one for rows in by_segment.values() for one in rows])
    paid = _("Since {day}, {actual} have been paid on the claims that had then occurred, for {expected} expected.")
    judged = _("They are close to expectations.")
    if expected > 0 and abs(gap) > _SMALL_GAP * expected:
        judged = _("They are {share} above expectations.") if gap > 0 else _("They are {share} below expectations.")
    yield sentences(
        paid.format(day=facts.cite("previous.date"), actual=money(actual), expected=money(expected)),
        judged.format(share=percent(abs(gap) / expected)) if expected > 0 else "",
    )
    if wording.rounded(gain):
        text = (
            _("Their ultimate cost has been revised down, which gives a run-off gain of {amount}.")
            if gain > 0
            else _("Their ultimate cost has been revised up, which gives a run-off loss of {amount}.")
        )
        name = max(lines, key=lambda name: lines[name][3] * gain)
        main = _("The segment {segment} contributes most ({amount}).").format(
            segment=quoted(name), amount=money(abs(lines[name][3]))
        )
        yield sentences(text.format(amount=money(abs(gain))), main if len(lines) > 1 else "")
    header = (
        _("Segment"),
        _("Payments expected"),
        _("Payments made"),
        _("Difference"),
        _("Run-off gain (+) or loss (−)"),
    )
    rows: list[Line | Row] = [*((name, *cells) for name, cells in lines.items()), strong(_("Total"), *whole)]
    note = _("Segments that have a triangle; gross of reinsurance and undiscounted.")
    yield from table(in_thousands(_("Actual against expected")), header, rows, note)
    columns = dict.fromkeys(("cause", "gross", "ceded", "net"), "")
    yield from taken(
        facts,
        "comparison.claims",
        in_thousands(_("Change in the provision for claims, with life obligations")),
        columns,
    )
