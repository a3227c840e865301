"""The three assessments of Article 45, and the tolerances and limits by risk."""

from functools import partial
from operator import sub
from typing import Any

from app.closing.rules.risks import RISKS, risk_name
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, Kind, Row, TableExhibit, Term, in_unit, row, series
from app.studies.orsa.calculate.assessments import Orsa
from app.studies.orsa.exhibits.projection import by_year, rules_row, yearly
from app.studies.orsa.exhibits.stresses import verdict
from app.studies.orsa.figures import DEVIATION, NEEDS
from app.studies.orsa.inputs.settings import OPINIONS
from app.studies.orsa.inputs.tables import ASSUMPTIONS, LIMITED, OTHER_RISKS, VIEWS


def _with_opinion(orsa: Orsa, key: str, note: str) -> str:
    return "\n".join(filter(None, [note, orsa.closing[OPINIONS[key]]]))


def needs_table(orsa: Orsa, unit: str) -> TableExhibit:
    standings, count = orsa.central.standings, len(orsa.years)
    funds, scrs = [one.own_funds for one in standings], [one.scr for one in standings]
    others, added = orsa.closing[OTHER_RISKS].filled(), orsa.modules.added
    rows = [
        yearly("scr", _("SCR"), scrs, "orsa.central.scr", indent=1),
        yearly("volatilities", _("Your own volatilities"), [*map(sub, orsa.own_scrs, scrs)], indent=1),
        *([yearly("charges", _("Your own charges"), [added] * count, indent=1)] if added else []),
        *(yearly(one["name"], one["name"], [one["amount"]] * count, indent=1) for one in others),
        yearly("needs", _(NEEDS), orsa.needs, "orsa.needs", strong=True),
        yearly("own_funds", _("Eligible own funds"), funds, "orsa.central.own_funds"),
        yearly("surplus", _("Surplus"), [*map(sub, funds, orsa.needs)], strong=True),
    ]
    note = _("The risks outside the formula are added without diversification, at today's amounts.")
    return by_year("needs", in_unit(_(NEEDS), unit), orsa.years, rows, _with_opinion(orsa, "needs", note))


def other_risks_table(orsa: Orsa, unit: str) -> TableExhibit | None:
    rows = [row(one["name"], one["amount"], one["response"]) for one in orsa.closing[OTHER_RISKS].filled()]
    columns = [
        Column("name", _("Risk"), "text"),
        Column("amount", _("Capital set aside")),
        Column("response", _("Response"), "text"),
    ]
    return TableExhibit("other_risks", in_unit(_("Risks outside the formula"), unit), columns, rows) if rows else None


def compliance_table(orsa: Orsa, unit: str) -> TableExhibit:
    standings, ratios, judged = orsa.central.standings, partial(yearly, kind="percent"), partial(verdict, orsa)
    coverages, minimums = [one.coverage for one in standings], [one.minimum_coverage for one in standings]
    rows = [
        rules_row(standings),
        yearly("provisions", _("Technical provisions"), [one.best_estimate + one.risk_margin for one in standings]),
        ratios("coverage", _("SCR coverage"), coverages, "orsa.central.coverage", strong=True),
        ratios("mcr_coverage", _("MCR coverage"), minimums, "orsa.central.mcr_coverage"),
        yearly("verdict", _("As planned"), [*map(judged, coverages, minimums)]),
    ]
    if orsa.stresses:
        by_date = list(zip(*(course.standings[1:] for course in orsa.stresses.values()), strict=True))
        coverages = [min(one.coverage for one in stressed) for stressed in by_date]
        minimums = [min(one.minimum_coverage for one in stressed) for stressed in by_date]
        rows += [
            ratios("stressed", _("SCR coverage, worst stress"), [None, *coverages], strong=True),
            ratios("stressed_mcr", _("MCR coverage, worst stress"), [None, *minimums]),
            yearly("stressed_verdict", _("Under stress"), [None, *map(judged, coverages, minimums)]),
        ]
    if orsa.futures:
        chances = orsa.chances(orsa.futures)["scr"][0]
        rows.append(ratios("chance", _("Chance of not covering the SCR"), [None, *chances]))
    note = _("The target coverage is {target}.").format(target=show_percent(orsa.target, 0))
    title = in_unit(_("Continuous compliance"), unit)
    return by_year("compliance", title, orsa.years, rows, _with_opinion(orsa, "compliance", note))


def profile_table(orsa: Orsa, unit: str) -> TableExhibit:
    profile, funds = orsa.profile, orsa.central.standings[0].own_funds

    def case(key: str, label: str, scr: float, **style: Any) -> Row:
        return row(Term(key, label), scr, scr / profile.scr - 1, funds / scr, **style)

    rows = [case("closing", _("As in the closing"), profile.scr)]
    if profile.is_measured:
        label = _("Your own volatilities, after credibility")
        rows.append(case("blended", label, profile.blended_scr, strong=True, figures={2: "orsa.deviation"}))
        rows.append(case("unblended", _("Your own volatilities alone"), profile.unblended_scr))
    if orsa.modules.has_charges:
        label, figures = _("Your own volatilities and charges"), {2: "orsa.deviation.overall"}
        rows.append(case("overall", label, orsa.modules.scr, strong=True, figures=figures))
    columns = [
        Column("case", "", "text"),
        Column("scr", _("SCR")),
        Column("deviation", _(DEVIATION), "percent"),
        Column("coverage", _("SCR coverage"), "percent"),
    ]
    note = _("A rise of {presumed} is presumed significant, and one of {certain} is (Article 279).")
    note = note.format(presumed=show_percent(profile.presumed, 0), certain=show_percent(profile.certain, 0))
    title = in_unit(_("Risk profile against the standard formula"), unit)
    return TableExhibit("profile", title, columns, rows, _with_opinion(orsa, "profile", note))


def modules_table(orsa: Orsa, unit: str) -> TableExhibit:
    """Each risk with its assumption, then the fact that bears on it, and her grounds."""
    rows = []
    for one in orsa.modules.modules:
        name, assumed = Term(one.risk, risk_name(one.risk)), _(ASSUMPTIONS[one.risk])
        rows.append(row(name, one.charge, one.own_charge, None, assumed, strong=True))
        if fact := one.fact:
            kind: Kind = "percent" if fact.is_share else "amount"
            figures = {3: f"orsa.evidence.{one.risk}"}
            rows.append(row(None, None, None, fact.value, _(fact.label), kind=kind, figures=figures))
        if one.view:
            rows.append(row(Term(one.view, _(VIEWS[one.view])), None, None, None, one.grounds, indent=1))
    columns = [
        Column("risk", _("Risk"), "text"),
        Column("standard", _("Standard")),
        Column("own", _("Your own")),
        Column("fact", _("Measured")),
        Column("words", _("Assumption and evidence"), "text"),
    ]
    return TableExhibit("modules", in_unit(_("The assumptions of each module"), unit), columns, rows)


def _risk(key: str) -> Term:
    return Term(key, _("Premium risk") if key == "premium" else _("Reserve risk"))


def volatilities_table(orsa: Orsa) -> TableExhibit:
    rows = []
    for one in orsa.profile.departures:
        own = (one.own.sigma, one.own.years, one.credibility, one.blended) if one.own else (None,) * 4
        rows.append(row(one.segment, _risk(one.risk), one.standard, *own))
    columns = [
        Column("segment", _("Segment"), "text"),
        Column("risk", _("Risk"), "text"),
        Column("standard", _("Standard"), "percent"),
        Column("own", _("Your own"), "percent"),
        Column("years", _("Years"), "integer"),
        Column("credibility", _("Credibility"), "percent"),
        Column("blended", _("After credibility"), "percent"),
    ]
    note = _("By the methods of Annex XVII. A blank lacks data: premium risk needs the table of past experience.")
    return TableExhibit("volatilities", _("Your volatilities and the standard ones"), columns, rows, note)


def volatilities_chart(orsa: Orsa) -> ChartExhibit | None:
    measured = [(one, one.own) for one in orsa.profile.departures if one.own]
    names = [f"{one.segment} · {_risk(one.risk)}" for one, _own in measured]
    bars = [
        series("standard", _("Standard"), (one.standard for one, _own in measured)),
        series("own", _("Your own"), (own.sigma for _one, own in measured)),
    ]
    title = _("Your volatilities and the standard ones")
    chart = ChartExhibit("sigmas", title, names, bars, "", _("Volatility"), "percent", horizontal=True)
    return chart if names else None


def limits_table(orsa: Orsa, unit: str) -> TableExhibit:
    standings, tolerances, rows = orsa.central.standings, orsa.tolerances, []
    for risk in LIMITED:
        charges, limit = [one.charges[risk] for one in standings], tolerances.limits.get(risk)
        if not any(charges) and limit is None:
            continue
        over = next((one.day.year for one in standings if limit is not None and one.charges[risk] > limit), None)
        state = None if limit is None else Term("within", _("Within its limit"))
        state = Term("over", _("Over it in {year}").format(year=over)) if over else state
        use = max(charges) / limit if limit else None
        depth = risk.count(".") + (risk in ("health.premium_reserve", "health.lapse"))
        cells = (charges[0], max(charges), tolerances.of(risk), limit, use, state)
        rows.append(row(Term(risk, _(RISKS[risk][0])), *cells, indent=depth, strong=not depth))
    columns = [
        Column("risk", _("Risk"), "text"),
        Column("today", _("Today")),
        Column("peak", _("Peak of the plan")),
        Column("tolerance", _("Tolerance")),
        Column("limit", _("Your limit")),
        Column("use", _("Limit used"), "percent"),
        Column("verdict", _("Verdict"), "text"),
    ]
    note = _(
        "The tolerances share out the risk appetite: they are the charges of {year}, the tightest year, "
        "times {factor}. Reached all together, they bring coverage to {target}."
    ).format(
        year=tolerances.standing.day.year, factor=show_number(tolerances.factor, 2), target=show_percent(orsa.target, 0)
    )
    return TableExhibit("limits", in_unit(_("Tolerances and limits by risk"), unit), columns, rows, note)
