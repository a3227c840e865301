"""Coverage, own funds and the capital requirements: where they stand, why they moved, and what 2027 does."""

from collections.abc import Iterator

from app.closing.accounts.items import ASSETS, LIABILITIES
from app.closing.analyses.inputs import SENSITIVITIES
from app.filing.documents import wording
from app.filing.documents.description import Passage
from app.filing.documents.facts import Facts
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import bridge_chart, dates, figures_table, in_thousands, strong, table, taken
from app.filing.documents.wording import coverage, explained, listed, money, percent, points, sentences
from app.filing.templates.calculate.layouts import translated
from app.language import N_, _
from app.model.documents import Tiles
from app.model.exhibits import Row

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
    "diversification": N_("the diversification between risks"),
    "carried": N_("the SCR carried from an earlier closing"),
    "adjustment": N_("the capacity to absorb losses"),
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
_OF_2027 = {
    "cost_of_capital": N_("the lower cost of capital in the risk margin"),
    "taper": N_("the tapering of the risk margin"),
    "extrapolation": N_("the new extrapolation of the curve"),
    "interest": N_("the new interest rate shocks"),
    "market_correlation": N_("the new correlation of rates and spreads"),
    "equity": N_("the wider symmetric adjustment"),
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
    )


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
        (_(phrases[one["key"]]) if one["key"] in phrases else wording.quoted(one["label"]), one[column])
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


def _charges(facts: Facts, when: str = "") -> dict[str, float]:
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
    now, before = _charges(facts), _charges(facts, "previous.")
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
        (_(_OF_2027[one["key"]]) if one["key"] in _OF_2027 else wording.quoted(one["label"]), 100 * one["coverage"])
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


def own_funds(facts: Facts) -> Drafted:
    if not facts.has("own_funds.eligible"):
        return
    yield own_funds_moved(facts)
    if facts.has("own_funds.eligible.tier1") and facts["own_funds.eligible"] > 0:
        share = facts["own_funds.eligible.tier1"] / facts["own_funds.eligible"]
        whole = _("They are all unrestricted tier 1, the highest quality.")
        part = _("Unrestricted tier 1, the highest quality, makes up {share} of them.")
        yield whole if share > 1 - 1e-9 else part.format(share=percent(share))
    tiers = {
        "tier1": _("Tier 1, unrestricted"),
        "tier1_restricted": _("Tier 1, restricted"),
        "tier2": _("Tier 2"),
        "tier3": _("Tier 3"),
    }
    totals = {
        "own_funds": ("own_funds.available", _("Available own funds")),
        "own_funds.eligible": ("own_funds.eligible", _("Eligible to cover the SCR")),
        "own_funds.eligible_mcr": ("own_funds.eligible_mcr", _("Eligible to cover the MCR")),
    }
    labels = {}
    for prefix, (name, label) in totals.items():
        labels |= {name: label} | {f"{prefix}.{tier}": title for tier, title in tiers.items()}
    yield from figures_table(facts, _("Own funds by tier"), labels, [name for name, _label in totals.values()])
    yield from _from_statutory_equity(facts)


def _from_statutory_equity(facts: Facts) -> Drafted:
    steps = {
        _("Revaluation of assets"): 0.0,
        _("Revaluation of technical provisions"): 0.0,
        _("Deferred taxes"): 0.0,
        _("Revaluation of other liabilities"): 0.0,
    }
    assets, provisions, taxes, others = steps
    items = [one for one in facts.rows("balance_sheet") if one["key"] in ASSETS or one["key"] in LIABILITIES]
    if not facts.has("balance_sheet.excess") or not any(one["statutory"] for one in items):
        return
    equity = 0.0
    for one in items:
        sign, step = (1, assets) if one["key"] in ASSETS else (-1, others)
        if one["key"].startswith(("provisions.", "deferred_tax")):
            step = provisions if one["key"].startswith("provisions.") else taxes
        equity += sign * (one["statutory"] or 0)
        steps[step] += sign * ((one["solvency"] or 0) - (one["statutory"] or 0))
    text = _(
        "Statutory equity is {equity}, and the excess of assets over liabilities under Solvency II is "
        "{excess}. The following table leads from one to the other."
    )
    yield text.format(equity=money(equity), excess=facts.cite("balance_sheet.excess"))
    excess, eligible = facts["balance_sheet.excess"], facts["own_funds.eligible"]
    lines = [
        strong(_("Statutory equity"), equity),
        *steps.items(),
        strong(_("Excess of assets over liabilities"), excess),
        (_("Subordinated debt, other items and limits"), eligible - excess),
        strong(_("Eligible own funds"), eligible),
    ]
    title = in_thousands(_("From statutory equity to eligible own funds"))
    yield from table(title, (_("Item"), _("Amount")), lines)


def requirements(facts: Facts) -> Drafted:
    if not facts.has("scr.total", "scr.basic", "mcr"):
        return
    basis = _("The SCR is computed with the standard formula, and remains subject to the supervisor's assessment.")
    yield scr_moved(facts)
    yield sentences(basis, _simplifications(facts))
    if own := [wording.quoted(one.name) for one in facts.valuation.assessment.undertaking.segments if one.volatilities]:
        yield _("Volatilities specific to the mutual replace the standard ones for {segments}.").format(
            segments=listed(own)
        )
    yield from _scr_table(facts)
    yield sentences(_("The MCR comes to {amount}.").format(amount=facts.stated("mcr")), _minimum_basis(facts))
    columns = {
        "term": _("Component"),
        "provisions": _("Net best estimate, or capital at risk"),
        "premiums": _("Net written premiums"),
        "amount": "",
    }
    yield from taken(facts, "mcr", in_thousands(_("Calculation of the MCR")), columns)
    if facts.has("coverage.mcr.life", "coverage.mcr.non_life"):
        text = _(
            "The mutual writes both life and non-life business. The notional MCR is {life} in life, with a "
            "coverage of {life_ratio}, and {other} in non-life, with a coverage of {other_ratio}."
        )
        names = {
            "life": "mcr.notional.life",
            "life_ratio": "coverage.mcr.life",
            "other": "mcr.notional.non_life",
            "other_ratio": "coverage.mcr.non_life",
        }
        yield text.format(**{key: facts.cite(name) for key, name in names.items()})


def _scr_table(facts: Facts) -> Drafted:
    known = {one["key"]: one["label"] for one in facts.rows("scr")}
    labels = {
        key: known[key] for key in ("market", "default", "life", "health", "non_life", "intangibles") if key in known
    }
    labels |= {
        "diversification": _("Diversification"),
        "basic": _("Basic SCR"),
        "operational": _("Operational risk"),
        "adjustment": _("Losses absorbed by deferred taxes and provisions"),
        "carried": _("Carried, less computed"),
        "total": _("SCR"),
    }
    now, before = _charges(facts), _charges(facts, "previous.") if facts.has("previous.scr.basic") else {}
    lines = []
    for key, label in labels.items():
        change = (
            wording.number(wording.rounded(now[key]) - wording.rounded(before[key]), signed=True) if before else None
        )
        lines.append(Row([label, now[key], before.get(key), change], strong=key in ("basic", "total")))
    return table(in_thousands(_("SCR by module")), ["", *dates(facts), _("Change")], lines)


def _simplifications(facts: Facts) -> str:
    """Those that the public template declares."""
    forms = (form for form in facts.filing.forms if form.layout.code == "S.25.01.21")
    cells = (cell.value for form in forms for (_row, column), cell in form.entries.items() if column == "C0120")
    options = [one for value in cells for one in (value if type(value) is tuple else [value]) if one]
    if not (names := [name for one in options if (name := translated(one)) != _("None")]):
        return ""
    text = _("The following simplified calculations are used: {names}.")
    return text.format(names=listed(name.split("–")[-1].strip() for name in names))


def _minimum_basis(facts: Facts) -> str:
    if not facts.has("mcr.linear", "mcr.absolute_floor"):
        return ""
    if facts["mcr"] == facts["mcr.absolute_floor"]:
        return _("It is the absolute floor that the law sets.")
    if facts["mcr"] > facts["mcr.linear"]:
        return _("It is the floor of the corridor that ties it to the SCR.")
    if facts["mcr"] < facts["mcr.linear"]:
        return _("It is the cap of the corridor that ties it to the SCR.")
    return _("It results from the linear formula.")


def duration_based(_facts: Facts) -> Drafted:
    yield _("The SCR is computed without the duration-based equity risk sub-module.")


def internal_model(_facts: Facts) -> Drafted:
    yield _("The SCR is computed with the standard formula, and with no internal model.")


def compliance(facts: Facts) -> Drafted:
    yield from (alerts := list(breaches(facts)))
    if not alerts and facts.has("coverage.scr", "coverage.mcr"):
        text = _("At {day}, the coverage of the SCR is {scr} and that of the MCR {mcr}.")
        yield text.format(day=facts.cite("date"), scr=facts.cite("coverage.scr"), mcr=facts.cite("coverage.mcr"))
