"""What the actuarial function's opinions rest on. The opinions themselves are hers."""

import re

from app.filing.documents import wording
from app.filing.documents.drafts.risks import catastrophe_cover
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import CLOSED, RECOMMENDATIONS
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import in_thousands, strong, table, taken
from app.filing.documents.wording import listed, money, percent, points, quoted, sentences
from app.language import _
from app.model.acceptance import Acceptance
from app.model.display import show_date
from app.model.feature import following

# A warning states what it found, then tells her what to do about it.
_AFTER_FIRST_SENTENCE = re.compile(r"(?<=[.?])\s+(?=[A-ZÀ-Ý«“])")


def data_quality(facts: Facts) -> Drafted:
    checks = facts.rows("data_quality")
    found = [f"{quoted(one['label'])} ({wording.number(one['findings'])})" for one in checks if one["findings"]]
    if checks:
        run = _("The data went through automatic checks of completeness, plausibility and consistency.")
        one = _("Only the check {names} gave findings.")
        several = _("The checks {names} gave findings.")
        none = _("These found nothing.")
        yield sentences(run, (several if len(found) > 1 else one if found else none).format(names=listed(found)))
    items = {one["key"]: getattr(one["verdict"], "key", "") for one in facts.rows("reconciliation")}
    compared = [one for one in facts.rows("reconciliation") if items[one["key"]] not in ("other", "")]
    if not compared:
        return
    apart = [
        f"{quoted(one['label'])} ({money(one['gap'], signed=True)})"
        for one in compared
        if items[one["key"]] != "agrees" and one["gap"] is not None
    ]
    agreed = _("They were reconciled with the books, and every item compared agrees within the tolerance.")
    differing = _("They were reconciled with the books. A gap beyond the tolerance remains on {items}.")
    if apart or all(items[one["key"]] == "agrees" for one in compared):
        yield differing.format(items=listed(apart)) if apart else agreed
    columns = {"item": "", "books": "", "closing": _("Data used"), "gap": ""}
    others = {key: None for key, verdict in items.items() if verdict in ("other", "")}
    yield from taken(facts, "reconciliation", in_thousands(_("Reconciliation to the books")), columns, others)


def limitations(facts: Facts) -> Drafted:
    return _limitations(facts, facts.results.accepted)


def public_limitations(facts: Facts) -> Drafted:
    """The studies that follow the closing, the ORSA among them, are confidential and move no published figure."""
    studies = (facts.results.studies.get(one.name) for one in following(facts.closing))
    private = [notice for study in studies if study for notice in study.notices]
    return _limitations(facts, [one for one in facts.results.accepted if one.notice not in private])


def _limitations(facts: Facts, acceptances: list[Acceptance]) -> Drafted:
    items = []
    for accepted in acceptances:
        first = _AFTER_FIRST_SENTENCE.split(facts.closing.catalogue.describe(accepted.notice))[0]
        reason = accepted.reason.strip()
        text = _("{finding} Reason for accepting it: {reason}")
        items.append(
            text.format(
                finding=first.rstrip(f" ?.{wording.NO_BREAK}") + ".",
                reason=reason if reason[-1:] in ".!?" else f"{reason}.",
            )
        )
    if entered := [
        quoted(", ".join(map(_, one.labels)))
        for one in facts.figures.values()
        if one.entered and one.name.startswith(("scr", "mcr", "risk_margin", "own_funds.eligible"))
    ]:
        items.append(
            _("These amounts were determined outside the calculation, and are taken as they are: {names}.").format(
                names=listed(entered)
            )
        )
    if facts.notes("unconfirmed_parameters"):
        items.append(
            _(
                "Some regulatory parameters were taken from secondary sources, and have not been checked against the "
                "Official Journal."
            )
        )
    if facts.comparison and any(one.code == "previous_figures_differ" for one in facts.comparison.notices):
        items.append(
            _("The figures of the previous closing were computed again, and differ from those that were approved then.")
        )
    if items := list(dict.fromkeys(items)):
        yield (
            _("The results are subject to the following limitations:")
            if len(items) > 1
            else _("The results are subject to the following limitation:")
        )
        yield from (f"- {item}" for item in items)
    elif not facts.results.unexplained:
        yield _("The checks on the calculation leave no limitation to report.")


def _pricing(facts: Facts) -> dict[str, tuple[float, float, float]]:
    """By segment: next year's premiums, and their expected claims with handling, and other expenses."""
    found = {}
    for one in facts.valuation.assessment.undertaking.segments:
        is_yearly = one.is_yearly_cover or not one.line.is_life  # a year's premiums say nothing of a lifelong cover
        if is_yearly and (premiums := one.premiums.next * facts.scale) > 0 and one.premiums.loss_ratio:
            claims = premiums * one.premiums.loss_ratio * (1 + one.claims_expense_ratio)
            found[one.name] = premiums, claims, premiums * one.premiums.expense_ratio
    return found


def sufficiency(facts: Facts) -> str:
    if not (pricing := _pricing(facts)):
        return ""
    premiums, claims, expenses = map(sum, zip(*pricing.values(), strict=True))
    text = _(
        "On the assumptions of the closing, the {amount} of premiums of the coming year have a combined ratio of "
        "{ratio}, before reinsurance and investment income."
    )
    ratios = {name: (own[1] + own[2]) / own[0] for name, own in pricing.items()}
    short = [f"{quoted(name)} ({percent(ratio)})" for name, ratio in ratios.items() if round(ratio, 3) > 1]
    if not short:
        verdict = _("Premiums cover the expected claims and expenses in every segment.")
    elif len(short) == 1:
        verdict = _("Premiums do not cover the expected claims and expenses in the segment {names}.")
    else:
        verdict = _("Premiums do not cover the expected claims and expenses in the segments {names}.")
    return sentences(
        text.format(amount=money(premiums), ratio=percent((claims + expenses) / premiums)),
        verdict.format(names=listed(short)),
    )


def underwriting(facts: Facts) -> Drafted:
    if not (pricing := _pricing(facts)):
        return
    yield sufficiency(facts)

    def cells(premiums: float, claims: float, expenses: float) -> tuple[float | str, ...]:
        return premiums, *(percent(part / premiums) for part in (claims, expenses, claims + expenses))

    lines = [(name, *cells(*own)) for name, own in pricing.items()]
    total = strong(_("Total"), *cells(*map(sum, zip(*pricing.values(), strict=True))))
    header = (
        _("Segment"),
        _("Expected premiums"),
        _("Claims with their handling"),
        _("Other expenses"),
        _("Combined ratio"),
    )
    note = _("Segments that are valued from a loss ratio.")
    yield from table(in_thousands(_("Sufficiency of next year's premiums")), header, [*lines, total], note)


def reinsurance(facts: Facts) -> Drafted:
    effects = facts.rows("reinsurance.effects")
    if not effects and not facts.is_material("best_estimate.ceded"):
        yield _("The closing takes no reinsurance into account.")
        return
    text = _("The amounts recoverable from reinsurers come to {amount}.").format(
        amount=facts.stated("best_estimate.recoverables")
    )
    reinsurers = [
        one
        for one in facts.rows("reinsurance.by_reinsurer")
        if one["key"] != "total" and (one["recoverables"] or 0) > 0
    ]
    if len(reinsurers) > 1:
        first = max(reinsurers, key=lambda one: one["recoverables"])
        share = percent(first["recoverables"] / sum(one["recoverables"] for one in reinsurers), 0)
        text = sentences(
            text, _("The largest reinsurer, {name}, owes {share} of them.").format(name=first["label"], share=share)
        )
    yield text
    columns = dict.fromkeys(("reinsurer", "default_adjustment", "recoverables", "deposit", "collateral"), "")
    yield from taken(facts, "reinsurance.by_reinsurer", in_thousands(_("Amounts recoverable, by reinsurer")), columns)
    if not effects:
        return
    whole = effects[-1]  # all the treaties together, or the only one
    if whole["scr"] is not None and whole["coverage"] is not None and whole["cost"] > 0:
        cost = _(
            "Next year's programme cedes {premium} of premiums. Its expected cost, after commissions and "
            "recoveries, is {cost}."
        )
        scr = (
            _("Without it, the SCR would be {amount} higher.")
            if whole["scr"] >= 0
            else _("Without it, the SCR would be {amount} lower.")
        )
        ratio = _("Its effect on coverage, own funds included, is {points}.")
        yield sentences(
            cost.format(premium=money(whole["premium"]), cost=money(whole["cost"])),
            scr.format(amount=money(abs(whole["scr"]))),
            ratio.format(points=points(whole["coverage"], signed=True)),
            catastrophe_cover(facts),
        )
    lines = [
        (
            one["label"],
            one["premium"],
            one["cost"],
            one["scr"],
            None if one["coverage"] is None else wording.number(one["coverage"], signed=True),
        )
        for one in effects
    ]
    header = (_("Treaty"), _("Premiums ceded"), _("Expected cost"), _("SCR saved"), _("Effect on coverage, in points"))
    note = _("Each treaty is measured by its absence, so the effects do not add up.")
    yield from table(
        in_thousands(_("Cost and effect of the treaties")),
        header,
        [*lines[:-1], strong(*lines[-1])],
        note if len(lines) > 1 else "",
    )


def recommendations(facts: Facts) -> Drafted:
    year, rows = facts.closing.valuation_date.year, facts.closing[RECOMMENDATIONS].filled()
    earlier = [row for row in rows if row["year"] and row["year"] < year]

    def line(row: dict[str, object]) -> tuple[str, ...]:
        shown = {key: RECOMMENDATIONS.column(key).show(value) for key, value in row.items() if value is not None}
        return tuple(shown.get(key, "") for key in ("recommendation", "year", "owner", "due", "state", "follow_up"))

    header = [_(column.label) for column in RECOMMENDATIONS.columns]
    yield from table(
        _("Recommendations of this report"),
        header,
        [line(row) for row in rows if row not in earlier],
        texts=len(header),
    )
    if earlier:
        still = [row for row in earlier if row["state"] not in CLOSED]
        late = [row for row in still if row["due"] and row["due"] < facts.closing.valuation_date]
        text = _(
            "Earlier recommendations followed up: {count}. Still open: {open}. Past their deadline at {day}: {late}."
        )
        yield text.format(
            count=len(earlier), open=len(still), late=len(late), day=show_date(facts.closing.valuation_date)
        )
        yield from table(_("Follow-up of earlier recommendations"), header, map(line, earlier), texts=len(header))
