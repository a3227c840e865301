"""Where coverage stands, and why own funds and the SCR moved."""

from collections.abc import Iterator

from app.filing.documents import wording
from app.filing.documents.description import Passage
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import bridge_chart, dates, figures_table
from app.filing.documents.wording import coverage, explained, listed, money, percent, quoted, sentences
from app.language import N_, _
from app.model.documents import Tiles

MODULES = {
    "health": N_("health underwriting risk"),
    "non_life": N_("non-life underwriting risk"),
    "life": N_("life underwriting risk"),
    "market": N_("market risk"),
    "default": N_("counterparty default risk"),
    "intangibles": N_("the risk on intangible assets"),
    "operational": N_("operational risk"),
}
_OF_THE_SCR = MODULES | {
    "diversification": N_("the change in diversification"),
    "carried": N_("the SCR carried from an earlier closing"),
    "adjustment": N_("the change in the capacity to absorb losses"),
}
_OF_OWN_FUNDS = {
    "equity": N_("the change in statutory equity"),
    "investments": N_("the change in unrealised gains and losses"),
    "provisions": N_("the gap between booked provisions and the best estimate"),
    "risk_margin": N_("the change in the risk margin"),
    "taxes": N_("deferred taxes"),
    "other": N_("other revaluations"),
    "items": N_("subordinated debt and other own-fund items"),
    "limits": N_("the limits on eligibility"),
    "rules": N_("the change of rules"),
}
_ON_A_CHART = {
    "equity": N_("Statutory equity"),
    "investments": N_("Unrealised gains"),
    "provisions": N_("Valuation of provisions"),
    "items": N_("Other own funds"),
}


def breaches(facts: Facts) -> Iterator[Passage]:
    """They come first wherever solvency is spoken of, and no text of hers replaces them."""
    requirements = (
        (
            "coverage.mcr",
            "mcr",
            _(
                "At {day}, the minimum capital requirement (MCR) is not covered: its coverage is {ratio}, and "
                "{amount} of eligible own funds are lacking."
            ),
        ),
        (
            "coverage.scr",
            "scr.total",
            _(
                "At {day}, the solvency capital requirement (SCR) is not covered: its coverage is {ratio}, and "
                "{amount} of eligible own funds are lacking."
            ),
        ),
        (
            "coverage.mcr.life",
            "mcr.notional.life",
            _(
                "At {day}, the notional MCR of the life activity is not covered: its coverage is {ratio}, and "
                "{amount} are lacking."
            ),
        ),
        (
            "coverage.mcr.non_life",
            "mcr.notional.non_life",
            _(
                "At {day}, the notional MCR of the non-life activity is not covered: its coverage is {ratio}, and "
                "{amount} are lacking."
            ),
        ),
    )
    for ratio, requirement, text in requirements:
        if facts.has(ratio, requirement) and facts[ratio] < 1:
            lacking = money(max((1 - facts[ratio]) * facts[requirement], 1))
            yield Passage(text.format(day=facts.day, ratio=coverage(facts[ratio]), amount=lacking), "alert")


def position(facts: Facts) -> Drafted:
    yield from (alerts := list(breaches(facts)))
    if not facts.has("coverage.scr", "coverage.mcr"):
        return
    cite = facts.cite
    covered = _("At {day}, the mutual meets its capital requirements.").format(day=cite("date"))
    amounts = _("Its eligible own funds come to {funds}, for a solvency capital requirement (SCR) of {scr}.")
    if alerts:
        amounts = _("Eligible own funds come to {funds}, for an SCR of {scr}.")
    yield sentences(
        "" if alerts else covered,
        amounts.format(funds=cite("own_funds.eligible"), scr=cite("scr.total")),
        _("The coverage of the SCR stands at {ratio}.").format(ratio=facts.stated("coverage.scr")),
        _("The minimum capital requirement (MCR), of {mcr}, has a coverage of {ratio}.").format(
            mcr=cite("mcr"), ratio=cite("coverage.mcr")
        ),
        _tighter_activity(facts),
    )


def _tighter_activity(facts: Facts) -> str:
    """A composite must cover two notional MCRs, and one of them may be far tighter than the whole."""
    life, other = facts.get("coverage.mcr.life"), facts.get("coverage.mcr.non_life")
    if life is None or other is None or min(life, other) < 1:
        return ""
    if life <= other:
        text = _("The notional MCR of the life activity, taken alone, has a coverage of {ratio}.")
    else:
        text = _("The notional MCR of the non-life activity, taken alone, has a coverage of {ratio}.")
    return text.format(ratio=facts.cite("coverage.mcr.life" if life <= other else "coverage.mcr.non_life"))


def against_target(facts: Facts) -> str:
    if facts.target is None or not facts.has("coverage.scr"):
        return ""
    margin = facts["own_funds.eligible"] - facts.target * facts["scr.total"]
    if margin < 0:
        text = _("Coverage is under the target of {target}, which would take {amount} more of own funds.")
    else:
        text = _("The target coverage of {target} is met, with {amount} of own funds to spare.")
    return text.format(target=coverage(facts.target), amount=money(abs(margin)))


def headlines(facts: Facts) -> Tiles:
    titles = {
        "coverage.scr": _("SCR coverage"),
        "own_funds.eligible": _("Eligible own funds"),
        "scr.total": _("SCR"),
        "technical_provisions": _("Technical provisions"),
    }
    return Tiles({title: facts.text_of(name) or "–" for name, title in titles.items()})


def key_figures(facts: Facts) -> Drafted:
    labels = {
        "technical_provisions": _("Technical provisions"),
        "own_funds.eligible": _("Eligible own funds"),
        "scr.total": _("Solvency capital requirement (SCR)"),
        "coverage.scr": _("SCR coverage"),
        "mcr": _("Minimum capital requirement (MCR)"),
        "coverage.mcr": _("MCR coverage"),
    }
    return figures_table(facts, _("Key figures"), labels, ("coverage.scr", "coverage.mcr"))


def _causes(facts: Facts, exhibit: str, column: str, phrases: dict[str, str]) -> list[tuple[str, float]]:
    return [
        (_(phrases[one["key"]]) if one["key"] in phrases else quoted(one["label"]), one[column])
        for one in facts.rows(exhibit)
        if one["key"] not in ("before", "after", "total") and one[column] is not None
    ]


def own_funds_moved(facts: Facts) -> str:
    if not facts.has("own_funds.eligible"):
        return ""
    text = _("The own funds eligible to cover the SCR come to {amount}.")
    causes = _causes(facts, "comparison.own_funds", "amount", _OF_OWN_FUNDS)
    return sentences(
        text.format(amount=facts.stated("own_funds.eligible")),
        explained(facts.change("own_funds.eligible") or 0, causes),
    )


def scr_terms(facts: Facts, when: str = "") -> dict[str, float]:
    """The terms of the SCR. `when` is "previous." for those of the previous closing."""
    charges = {key: facts.get(f"{when}scr.{key}") or 0.0 for key in (*MODULES, "basic", "adjustment", "total")}
    charges["diversification"] = charges["basic"] - sum(charges[key] for key in MODULES if key != "operational")
    computed = facts.get(f"{when}scr.computed")
    return charges | {"carried": 0.0 if computed is None else charges["total"] - computed}


def scr_moved(facts: Facts) -> str:
    if not facts.has("scr.total"):
        return ""
    text = _("The SCR comes to {amount}.").format(amount=facts.stated("scr.total"))
    if not facts.has("scr.basic", "previous.scr.basic"):
        return text
    now, before = scr_terms(facts), scr_terms(facts, "previous.")
    causes = [
        (_(phrase), wording.rounded(now[key]) - wording.rounded(before[key])) for key, phrase in _OF_THE_SCR.items()
    ]
    return sentences(text, explained(facts.change("scr.total") or 0, causes))


def changes(facts: Facts) -> Drafted:
    if not facts.earlier:
        yield _("This is the first closing presented, so no change is analysed.")
        return
    yield from (own_funds_moved(facts), scr_moved(facts))
    steps = [one for one in facts.rows("comparison.coverage") if one["key"] not in ("before", "after")]
    if not steps or not facts.has("coverage.scr", "previous.coverage.scr"):
        return
    on_scr = sum(one["points"] for one in steps if one["key"].startswith("scr."))
    main = [one for one in steps if not one["key"].startswith("scr.") and abs(one["points"]) >= 1]
    rest = sum(one["points"] for one in steps) - on_scr - sum(one["points"] for one in main)
    now, before = dates(facts)
    bars: list[tuple[str, float | None]] = [(before, 100 * facts["previous.coverage.scr"])]
    bars += [(_(_ON_A_CHART.get(one["key"], "")) or one["label"], one["points"]) for one in main]
    bars += [
        (label, size)
        for label, size in ((_("Other effects"), rest), (_("Change in the SCR"), on_scr))
        if wording.rounded(size)
    ]
    yield bridge_chart(
        _("From one coverage of the SCR to the next"), [*bars, (now, None)], _("Coverage in %, changes in points")
    )


def main_risks(facts: Facts) -> str:
    charges = {key: facts[f"scr.{key}"] for key in MODULES if facts.is_material(f"scr.{key}")}
    if not charges or not facts.has("scr.total"):
        return ""
    first, *others = sorted(charges, key=lambda key: -charges[key])
    text = _(
        "The largest risk is {risk}: it calls for {amount} of capital, or {share} of the total before diversification."
    )
    share = percent(charges[first] / sum(charges.values()), 0)
    following = [f"{_(MODULES[key])} ({facts.cite(f'scr.{key}')})" for key in others[:2]]
    then = _("Next come {risks}.") if len(following) > 1 else _("Next comes {risks}.")
    return sentences(
        text.format(risk=_(MODULES[first]), amount=facts.cite(f"scr.{first}"), share=share),
        then.format(risks=listed(following)) if following else "",
    )
