"""The ORSA, read from its figures and exhibits by name, so that a closing without one simply has less to say."""

from collections.abc import Iterator
from dataclasses import replace

from app.filing.documents import wording
from app.filing.documents.description import Passage
from app.filing.documents.drafts.solvency import against_target, breaches, position
from app.filing.documents.facts import Facts, Record
from app.filing.documents.outline import Drafted
from app.filing.documents.tables import in_thousands, table, taken
from app.filing.documents.wording import coverage, listed, money, percent, quoted, sentences
from app.language import _
from app.model.exhibits import ChartExhibit


def _by_year(record: Record) -> dict[str, float]:
    return {key: value for key, value in record.items() if key.isdigit() and isinstance(value, int | float)}


def _planned(facts: Facts, key: str) -> dict[str, float]:
    """At each year-end of the plan, without today."""
    return dict(list(_by_year(facts.row("orsa.compliance", key)).items())[1:])


def _stresses(facts: Facts) -> list[Record]:
    """The worst first."""
    return sorted(
        (one for one in facts.rows("orsa.stresses") if one["key"] != "central" and _by_year(one)),
        key=lambda one: one["lowest"],
    )


def planned_breaches(facts: Facts) -> Iterator[Passage]:
    texts = {
        "mcr_coverage": _(
            "Under the business plan, the MCR is not covered at the end of {year}: its coverage is then {ratio}."
        ),
        "coverage": _(
            "Under the business plan, the SCR is not covered at the end of {year}: its coverage is then {ratio}."
        ),
    }
    for key, text in texts.items():
        if failing := [(year, ratio) for year, ratio in _planned(facts, key).items() if ratio < 1]:
            yield Passage(text.format(year=failing[0][0], ratio=coverage(failing[0][1])), "alert")


def central(facts: Facts) -> str:
    if facts.target is None or not (ratios := _planned(facts, "coverage")):
        return ""
    last, lowest = list(ratios)[-1], min(ratios, key=ratios.__getitem__)
    text = _("Under the business plan, the coverage of the SCR is {ratio} at the end of {year}.").format(
        ratio=coverage(ratios[last]), year=last
    )
    low = _("Its lowest point is {ratio}, at the end of {year}.").format(
        ratio=facts.cite("orsa.central.lowest"), year=lowest
    )
    under = [year for year, ratio in ratios.items() if ratio < facts.target]
    verdict = (
        _("It is under the target of {target} at the end of {years}.")
        if under
        else _("The target of {target} is met at every year-end.")
    )
    return sentences(
        text, low if lowest != last else "", verdict.format(target=coverage(facts.target), years=listed(under))
    )


def _scenarios(stresses: list[Record]) -> str:
    text = _("the scenarios {names}") if len(stresses) > 1 else _("the scenario {names}")
    return text.format(names=listed(quoted(one["label"]) for one in stresses)) if stresses else ""


def stressed(facts: Facts) -> str:
    if facts.target is None or not (stresses := _stresses(facts)):
        return ""
    worst = stresses[0]
    ratios = _by_year(worst)
    text = _("The most severe scenario studied is {name}: it brings coverage to {ratio} at the end of {year}.")
    text = text.format(
        name=quoted(worst["label"]), ratio=coverage(worst["lowest"]), year=min(ratios, key=ratios.__getitem__)
    )
    uncovered = _scenarios([one for one in stresses if one["lowest"] < 1])
    under = _scenarios([one for one in stresses if 1 <= one["lowest"] < facts.target])
    minimum = min(_by_year(facts.row("orsa.compliance", "stressed_mcr")).values(), default=1)
    capital = _("Keeping to the target in every scenario would take {amount} more of own funds.")
    return sentences(
        _("The MCR is not covered in at least one adverse scenario.") if minimum < 1 else "",
        _("The SCR is not covered in {names}.").format(names=uncovered) if uncovered else "",
        text,
        _("The SCR stays covered, but the target is missed, in {names}.").format(names=under) if under else "",
        capital.format(amount=money(max(one["shortfall"] or 0 for one in stresses)))
        if uncovered or under
        else _("The target is met in every scenario."),
    )


def limits_exceeded(facts: Facts) -> str:
    over = [quoted(one["label"]) for one in facts.rows("orsa.limits") if getattr(one["verdict"], "key", "") == "over"]
    text = (
        _("The limits set for {risks} are exceeded during the plan.")
        if len(over) > 1
        else _("The limit set for {risks} is exceeded during the plan.")
    )
    return text.format(risks=listed(over)) if over else ""


def _needs(facts: Facts) -> str:
    if not facts.has("orsa.needs.0", "own_funds.eligible"):
        return ""
    text = _("Overall solvency needs are assessed at {needs}, for an SCR of {scr} and eligible own funds of {funds}.")
    surplus = _by_year(facts.row("orsa.needs", "surplus"))
    short = [year for year, amount in surplus.items() if amount < 0]
    verdict = (
        _("Own funds fall short of them at the end of {years}.")
        if short
        else _("Own funds cover them throughout the plan.")
    )
    return sentences(
        text.format(
            needs=facts.cite("orsa.needs.0"), scr=facts.cite("scr.total"), funds=facts.cite("own_funds.eligible")
        ),
        verdict.format(years=listed(short)) if surplus else "",
    )


def _deviation(facts: Facts) -> str:
    if not facts.has("orsa.deviation"):
        return ""
    deviation, rules = facts["orsa.deviation"], facts.valuation.assessment.rules
    if not round(deviation, 3):
        return _("The volatilities measured on the mutual's own data leave the SCR unchanged.")
    higher = _("With the volatilities measured on the mutual's own data, the SCR would be {share} higher.")
    lower = _("With the volatilities measured on the mutual's own data, the SCR would be {share} lower.")
    threshold = rules.parameters["deviation.presumed"].value
    assert isinstance(threshold, float)
    if deviation < 0:
        verdict = _("Taken together, these volatilities show no understatement by the standard formula.")
    elif deviation >= threshold:
        verdict = _("The gap reaches the threshold of {threshold} from which it is presumed significant.")
    else:
        verdict = _("The gap is under the threshold of {threshold} from which it is presumed significant.")
    return sentences(
        (higher if deviation > 0 else lower).format(share=percent(abs(deviation))),
        verdict.format(threshold=percent(threshold, 0)),
    )


def _higher_charges(facts: Facts) -> str:
    modules = [one for one in facts.rows("orsa.modules") if one["standard"] is not None and one["own"] is not None]
    higher = [
        f"{quoted(one['label'])} ({money(one['own'] - one['standard'], signed=True)})"
        for one in modules
        if one["own"] > one["standard"]
    ]
    text = _("The mutual's own assessment is above the standard charge for {risks}.")
    return text.format(risks=listed(higher)) if higher else ""


def coverage_chart(facts: Facts) -> Drafted:
    if isinstance(chart := facts.exhibits.get("orsa.coverage"), ChartExhibit):
        yield replace(chart, note="", x_title="")


def conclusion(facts: Facts) -> Drafted:
    yield from (*breaches(facts), *planned_breaches(facts))
    yield from (one for one in position(facts) if isinstance(one, str))
    yield from (
        sentences(
            against_target(facts) if facts.target and (facts.get("coverage.scr") or 0) < facts.target else "",
            central(facts),
        ),
        stressed(facts),
    )
    yield from (_needs(facts), sentences(_deviation(facts), _higher_charges(facts)), limits_exceeded(facts))
    yield from coverage_chart(facts)


def appetite(facts: Facts) -> Drafted:
    yield sentences(against_target(facts), limits_exceeded(facts))
    unlimited = {one["key"]: None for one in facts.rows("orsa.limits") if one["limit"] is None}
    columns = {
        "risk": "",
        "today": _("At the closing"),
        "peak": "",
        "limit": _("Limit set"),
        "use": "",
        "verdict": _("Standing"),
    }
    yield from taken(facts, "orsa.limits", in_thousands(_("Capital by risk, against its limit")), columns, unlimited)


def method(facts: Facts) -> Drafted:
    if not (years := list(_planned(facts, "coverage"))):
        return
    text = _(
        "The closing at {day} is projected to the end of {year}. At each year-end the best estimate, the risk "
        "margin, the SCR, the MCR and own funds are computed again, on the same bases as at the closing and under "
        "the rules then in force."
    )
    yield text.format(day=facts.cite("date"), year=years[-1])
    yield from (
        f"- {note}"
        for note in facts.notes(
            "orsa_constant_structure", "orsa_symmetric_adjustment", "orsa_programme_indexed", "orsa_notional_minimums"
        )
    )
    yield from taken(facts, "orsa.plan", in_thousands(_("Assumptions of the business plan")))


def projected_results(facts: Facts) -> Drafted:
    premiums, results = (_by_year(facts.row("orsa.accounts", key)) for key in ("premiums", "result"))
    if not premiums or not results:
        return
    first, last, total = next(iter(premiums)), list(premiums)[-1], sum(results.values())
    text = _("The plan expects premiums of {first} in {start} and {last} in {end}.").format(
        first=money(premiums[first]), start=first, last=money(premiums[last]), end=last
    )
    whole = (
        _("Over the period, it gives a surplus of {amount} after tax.")
        if total >= 0
        else _("Over the period, it gives a deficit of {amount} after tax.")
    )
    losses = listed(year for year, amount in results.items() if wording.rounded(amount) < 0)
    yield sentences(
        text if first != last else "",
        whole.format(amount=money(abs(total))),
        _("The result is negative in {years}.").format(years=losses) if losses else "",
    )
    yield from taken(
        facts,
        "orsa.accounts",
        in_thousands(_("Projected result")),
        labels={"premiums": _("Premiums earned over the year")},
    )


def projected_capital(facts: Facts) -> Drafted:
    yield from planned_breaches(facts)
    yield central(facts)
    yield from taken(facts, "orsa.capital", in_thousands(_("Projected capital requirements and own funds")))


def compliance(facts: Facts) -> Drafted:
    yield from (*projected_capital(facts), *alternatives(facts))
    yield from taken(facts, "orsa.balance_sheet", in_thousands(_("Projected balance sheet")))


def stresses(facts: Facts) -> Drafted:
    yield stressed(facts)
    years = dict.fromkeys(_by_year(facts.row("orsa.stresses", "central")), "")
    columns = {"stress": _("Scenario"), **years, "lowest": "", "shortfall": _("Lacking for the target (k€)")}
    yield from taken(facts, "orsa.stresses", _("Coverage of the SCR in each scenario"), columns)
    lines = []
    for one in facts.rows("orsa.definitions"):
        shock = "" if str(one["shock"]) == one["label"] else str(one["shock"] or "")
        size = percent(one["size"]) if isinstance(one["size"], float) else ""
        lines.append((one["label"], shock, size, str(one["years"] or ""), str(one["meaning"] or "")))
    header = (_("Scenario"), _("Shock"), _("Size"), _("Years"), _("Definition"))
    yield from table(_("Definition of the scenarios"), header, lines, texts=len(header))
    yield from taken(
        facts,
        "orsa.reverse",
        _("Reverse stresses"),
        note=_("The size at which each shock, alone, brings coverage down to that level."),
    )
    idle = {one["key"]: None for one in facts.rows("orsa.actions") if not one["taken"]}
    if len(idle) < len(facts.rows("orsa.actions")):
        yield _(
            "The results above assume no management action. The following table shows what the planned actions "
            "would change."
        )
    for name in ("orsa.actions", "orsa.solutions"):
        if source := facts.exhibits.get(name):
            yield from taken(facts, name, source.title, labels=idle, note=source.note)
    if facts.has("orsa.breach.target", "orsa.breach.scr"):
        text = _(
            "In the simulated futures, the chance of being under the target at one year-end at least is {target}, "
            "and that of not covering the SCR is {scr}."
        )
        yield text.format(target=facts.cite("orsa.breach.target"), scr=facts.cite("orsa.breach.scr"))


def needs(facts: Facts) -> Drafted:
    if not (text := _needs(facts)):
        return
    yield sentences(
        text,
        _(
            "They start from the SCR, with the mutual's own measure of a risk where it has one, and add the "
            "capital set aside for risks outside the standard formula, without diversification."
        ),
    )
    yield from taken(
        facts,
        "orsa.needs",
        in_thousands(_("Overall solvency needs")),
        labels={"volatilities": _("Effect of own volatilities"), "charges": _("Effect of own assessments of a risk")},
    )
    lines = [(one["label"], str(one["response"] or ""), one["amount"]) for one in facts.rows("orsa.other_risks")]
    header = (_("Risk"), _("How it is dealt with"), _("Capital set aside"))
    yield from table(in_thousands(_("Risks that the standard formula leaves out")), header, lines, texts=2)


def alternatives(facts: Facts) -> Drafted:
    """The other plans that were put to the board, and the decisions that would keep the target."""
    if plans := [
        one
        for one in facts.rows("orsa.plans")
        if one["key"].startswith("plan.") and not one["key"].endswith(".stressed")
    ]:
        text = _("Under the plan {name}, the lowest coverage is {ratio}, against {central} under the business plan.")
        lowest = facts.cite("orsa.central.lowest")
        yield sentences(
            *(text.format(name=quoted(one["label"]), ratio=coverage(one["lowest"]), central=lowest) for one in plans)
        )
    yield from taken(facts, "orsa.plans", in_thousands(_("Plans side by side")))


def deviation(facts: Facts) -> Drafted:
    yield from (*_volatilities(facts), _higher_charges(facts))
    lines = []
    risk: Record = {}
    for one in facts.rows("orsa.modules"):  # a risk's row has its charges, and a later one her view and her grounds
        if one["standard"] is not None:
            risk = one
        elif one["key"]:
            view = ". ".join(filter(None, (one["label"], one["words"])))
            lines.append((risk["label"], view, risk["standard"], risk["own"]))
    header = (_("Risk"), _("Assessment of the standard formula"), _("Standard charge"), _("Own assessment"))
    yield from table(in_thousands(_("Assessment of each risk")), header, lines, texts=2)


def _volatilities(facts: Facts) -> Drafted:
    if not (text := _deviation(facts)):
        return
    rows = facts.rows("orsa.volatilities")
    measured = dict.fromkeys(quoted(one["label"]) for one in rows if one["own"] is not None)
    scope = _("It bears only on the premium or reserve risk of {segments}: elsewhere the standard parameters are kept.")
    yield sentences(text, scope.format(segments=listed(measured)))
    columns = {
        "segment": "",
        "risk": "",
        "standard": "",
        "own": _("Measured"),
        "years": "",
        "credibility": "",
        "blended": _("After credibility"),
    }
    yield from taken(facts, "orsa.volatilities", _("Measured and standard volatilities"), columns)


def size(facts: Facts) -> Drafted:
    scope, small = (facts.row("orsa.size", key) for key in ("scope", "small"))
    if not scope or not small:
        return

    def years(record: Record, answer: str) -> list[str]:
        return [key for key, cell in record.items() if key.isdigit() and getattr(cell, "key", "") == answer]

    outside = (
        _("By its size, the mutual would be outside the scope of Solvency II in {years}.")
        if years(scope, "no")
        else _("By its size, the mutual stays within the scope of Solvency II throughout the plan.")
    )
    simple = (
        _("It would meet the quantitative criteria of a small and non-complex undertaking in {years}.")
        if years(small, "yes")
        else _("It does not meet the criteria of a small and non-complex undertaking at any year-end.")
    )
    doubt = _("These thresholds have not been checked against the amending directive.")
    yield sentences(
        outside.format(years=listed(years(scope, "no"))), simple.format(years=listed(years(small, "yes"))), doubt
    )
    yield from taken(facts, "orsa.size", in_thousands(_("The size tests of 2027")))
