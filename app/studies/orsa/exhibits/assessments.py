"""The three assessments of Article 45, and the tolerances and limits by risk."""

from app.closing.rules.inputs import RULE_SETS
from app.closing.rules.risks import RISKS
from app.language import _
from app.model.display import show_number, show_percent
from app.model.exhibits import ChartExhibit, Column, TableExhibit, Term, in_unit, row, series
from app.studies.orsa.calculate.orsa import Orsa
from app.studies.orsa.exhibits.projection import by_year, yearly
from app.studies.orsa.exhibits.stresses import verdict
from app.studies.orsa.figures import DEVIATION, NEEDS
from app.studies.orsa.inputs.settings import OPINIONS
from app.studies.orsa.inputs.tables import LIMITED, OTHER_RISKS


def _with_opinion(orsa: Orsa, key: str, note: str) -> str:
    return "\n".join(filter(None, [note, orsa.closing[OPINIONS[key]]]))


def needs_table(orsa: Orsa, unit: str) -> TableExhibit:
    standings, count = orsa.central.standings, len(orsa.years)
    funds = [one.own_funds for one in standings]
    others = orsa.closing[OTHER_RISKS].filled()
    rows = [
        yearly("scr", _("SCR"), [one.scr for one in standings], "orsa.central.scr", indent=1),
        yearly(
            "volatilities",
            _("Your own volatilities"),
            [own - one.scr for own, one in zip(orsa.own_scrs, standings, strict=True)],
            indent=1,
        ),
        *(yearly(one["name"], one["name"], [one["amount"]] * count, indent=1) for one in others),
        yearly("needs", _(NEEDS), orsa.needs, "orsa.needs", strong=True),
        yearly("own_funds", _("Eligible own funds"), funds, "orsa.central.own_funds"),
        yearly(
            "surplus",
            _("Surplus"),
            [held - needed for held, needed in zip(funds, orsa.needs, strict=True)],
            strong=True,
        ),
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
    standings = orsa.central.standings
    rows = [
        yearly("rules", _("Rules"), [Term(one.rules, _(RULE_SETS[one.rules])) for one in standings]),
        yearly("provisions", _("Technical provisions"), [one.best_estimate + one.risk_margin for one in standings]),
        yearly(
            "coverage",
            _("SCR coverage"),
            [one.coverage for one in standings],
            "orsa.central.coverage",
            kind="percent",
            strong=True,
        ),
        yearly(
            "mcr_coverage",
            _("MCR coverage"),
            [one.minimum_coverage for one in standings],
            "orsa.central.mcr_coverage",
            kind="percent",
        ),
        yearly("verdict", _("As planned"), [verdict(orsa, one.coverage, one.minimum_coverage) for one in standings]),
    ]
    if orsa.stresses:
        by_date = list(zip(*(course.standings[1:] for course in orsa.stresses.values()), strict=True))
        lowest = [min(one.coverage for one in stressed) for stressed in by_date]
        minimums = [min(one.minimum_coverage for one in stressed) for stressed in by_date]
        rows += [
            yearly("stressed", _("SCR coverage, worst stress"), [None, *lowest], kind="percent", strong=True),
            yearly("stressed_mcr", _("MCR coverage, worst stress"), [None, *minimums], kind="percent"),
            yearly(
                "stressed_verdict",
                _("Under stress"),
                [None, *(verdict(orsa, *pair) for pair in zip(lowest, minimums, strict=True))],
            ),
        ]
    if orsa.futures:
        chances = orsa.chances(orsa.futures)["scr"][0]
        rows.append(yearly("chance", _("Chance of not covering the SCR"), [None, *chances], kind="percent"))
    note = _("The target coverage is {target}.").format(target=show_percent(orsa.target, 0))
    return by_year(
        "compliance",
        in_unit(_("Continuous compliance"), unit),
        orsa.years,
        rows,
        _with_opinion(orsa, "compliance", note),
    )


def profile_table(orsa: Orsa, unit: str) -> TableExhibit:
    profile, funds = orsa.profile, orsa.central.standings[0].own_funds
    cases = [("closing", _("As in the closing"), profile.scr)]
    if profile.is_measured:
        cases.append(("blended", _("Your own volatilities, after credibility"), profile.blended_scr))
        cases.append(("unblended", _("Your own volatilities alone"), profile.unblended_scr))
    rows = [
        row(
            Term(key, label),
            scr,
            scr / profile.scr - 1,
            funds / scr,
            strong=key == "blended",
            figures={2: "orsa.deviation"} if key == "blended" else {},
        )
        for key, label, scr in cases
    ]
    columns = [
        Column("case", "", "text"),
        Column("scr", _("SCR")),
        Column("deviation", _(DEVIATION), "percent"),
        Column("coverage", _("SCR coverage"), "percent"),
    ]
    note = _(
        "A rise of {presumed} is presumed significant, and one of {certain} is (Article 279). "
        "Only premium and reserve risks are measured here: the other assumptions of the formula need your own view."
    ).format(presumed=show_percent(profile.presumed, 0), certain=show_percent(profile.certain, 0))
    return TableExhibit(
        "profile",
        in_unit(_("Risk profile against the standard formula"), unit),
        columns,
        rows,
        _with_opinion(orsa, "profile", note),
    )


def _risk(key: str) -> Term:
    return Term(key, _("Premium risk") if key == "premium" else _("Reserve risk"))


def volatilities_table(orsa: Orsa) -> TableExhibit:
    rows = [
        row(
            one.segment,
            _risk(one.risk),
            one.standard,
            *((one.own.sigma, one.own.years, one.credibility, one.blended) if one.own else [None] * 4),
        )
        for one in orsa.profile.departures
    ]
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
    return (
        ChartExhibit("sigmas", title, names, bars, "", _("Volatility"), "percent", horizontal=True) if names else None
    )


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
        rows.append(
            row(
                Term(risk, _(RISKS[risk][0])),
                charges[0],
                max(charges),
                tolerances.of(risk),
                limit,
                use,
                state,
                indent=depth,
                strong=not depth,
            )
        )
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
