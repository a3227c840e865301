"""The exhibits of the SCR and the MCR."""

from collections.abc import Iterator

from app.closing.investments.exhibits import market_exhibits
from app.closing.rules.risks import RISKS, diversification_term, risk_term
from app.closing.solvency.figures import children
from app.closing.solvency.valuation import Valuation
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.closing.underwriting.exhibits import underwriting_exhibits
from app.engine.capital.aggregation import BRANCHES, unrecognised
from app.engine.capital.premium_reserve import risk_segments
from app.language import N_, _
from app.model.display import show_article
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, waterfall
from app.model.summaries import parameters_table, source

LINEAR_TERMS = {
    **RISK_SEGMENT_LABELS,
    "annuities": N_("Annuities from non-life contracts"),
    "discretionary": N_("Future discretionary benefits"),
    "capital_at_risk": N_("Capital at risk"),
}


def capital_exhibits(valuation: Valuation, unit: str) -> list[Exhibit]:
    assessment = valuation.assessment
    whole: list[Exhibit] = [] if assessment.stopped else [_build_up(valuation, unit), _minimum_capital(valuation, unit)]
    modules = [
        _premium_and_reserve(valuation, unit),
        *underwriting_exhibits(assessment.underwriting, unit),
        *market_exhibits(assessment.market, unit),
    ]
    replaced = tuple(f"scr.{risk}." for risk in assessment.undertaking.entered if risk not in BRANCHES)
    replaced += ("scr.default.",) * ("scr.default" not in valuation.figures)
    computed = [one for one in modules if not f"{one.name}.".startswith(replaced)]
    return [_tree(valuation, unit), *whole, *computed, parameters_table(assessment.rules.used)]


def _tree(valuation: Valuation, unit: str) -> TableExhibit:
    figures, computed = valuation.figures, valuation.assessment.computed.charges

    def rows(risk: str, depth: int) -> Iterator[Row]:
        figure = figures.get(f"scr.{risk}")
        if figure is None:
            stopped = Term("stopped", _("not computed"))
            yield row(risk_term(risk), None, stopped, show_article(RISKS[risk][1]), indent=depth)
        else:
            given = source(figure) if figure.value or figure.entered else Term("none", _("none"))
            cells = (risk_term(risk), figure.value, given, show_article(figure.article))
            yield row(*cells, strong=depth < 3, indent=depth, figure=figure.name)
        if figure and figure.entered:
            return
        amounts = {child: figures[f"scr.{child}"].value for child in children(risk) if f"scr.{child}" in figures}
        for child in children(risk):
            is_main = depth == 0 or child in BRANCHES["basic"]
            if is_main or amounts.get(child) != 0 or figures[f"scr.{child}"].entered or child in computed:
                yield from rows(child, depth + 1)
        denied = figures.get(f"scr.{unrecognised(risk)}")
        added = denied.value if denied else 0.0
        if figure and risk in BRANCHES and sum(map(bool, amounts.values())) > 1:
            effect = figure.value - sum(amounts.values()) - added
            yield row(diversification_term(), effect, None, None, indent=depth + 1)
        if figure and denied:
            term, article = Term("unrecognised_reinsurance", _(denied.labels[-1])), show_article(denied.article)
            yield row(term, denied.value, source(denied), article, indent=depth + 1, figure=denied.name)

    columns = [
        Column("risk", _("Risk"), "text"),
        Column("charge", _("Charge")),
        Column("source", _("Source"), "text"),
        Column("article", _("Article"), "text"),
    ]
    return TableExhibit("scr", in_unit(_("SCR by module"), unit), columns, list(rows("total", 0)))


def _build_up(valuation: Valuation, unit: str) -> ChartExhibit:
    requirement = valuation.assessment.own.requirement

    def if_any(risk: str) -> list[tuple[Term, float]]:
        return [(risk_term(risk), amount)] if (amount := valuation.figures[f"scr.{risk}"].value) else []

    steps: list[tuple[Term, float | None]] = [
        *((risk_term(module), requirement.today(module)) for module in BRANCHES["basic"]),
        (diversification_term(), float(requirement.diversification()[0])),
        *if_any("intangibles"),
        (risk_term("basic"), None),
        (risk_term("operational"), requirement.today("operational")),
        *if_any("adjustment"),
        (risk_term("total"), None),
    ]
    return waterfall("scr.build_up", _("From modules to the SCR"), steps, _("Risk"), in_unit(_("Charge"), unit))


def _premium_and_reserve(valuation: Valuation, unit: str) -> TableExhibit:
    assessment = valuation.assessment
    rows = [
        row(
            Term(part.name, _(RISK_SEGMENT_LABELS[part.name])),
            part.premium_volume[0],
            part.premium_sigma,
            part.reserve_volume[0],
            part.reserve_sigma,
            part.deviation[:, 0].sum(),
            figure=f"scr.{module}.premium_reserve.{part.name}",
        )
        for module in ("health", "non_life")
        for part in risk_segments(assessment.own.volumes, module, assessment.rules)
    ]
    columns = [
        Column("segment", _("Risk segment"), "text"),
        Column("premium_volume", _("Premium volume")),
        Column("premium_sigma", _("Premium σ"), "percent"),
        Column("reserve_volume", _("Reserve volume")),
        Column("reserve_sigma", _("Reserve σ"), "percent"),
        Column("deviation", _("σ × volume")),
    ]
    note = _("Net of reinsurance. The premium σ includes the factor for non-proportional reinsurance.")
    return TableExhibit("scr.premium_reserve", in_unit(_("Premium and reserve"), unit), columns, rows, note)


def _minimum_capital(valuation: Valuation, unit: str) -> TableExhibit:
    minimum = valuation.assessment.minimum
    rows = [
        row(Term(t.name, _(LINEAR_TERMS[t.name])), t.provisions, t.on_provisions, t.premiums, t.on_premiums, t.amount)
        for t in minimum.terms
    ]
    for key, label, amount in (
        ("mcr.linear", _("Linear MCR"), minimum.linear),
        ("corridor_floor", _("Floor of the corridor"), minimum.corridor_floor),
        ("corridor_cap", _("Cap of the corridor"), minimum.corridor_cap),
        ("mcr.absolute_floor", _("Absolute floor"), minimum.absolute_floor),
        ("mcr", _("MCR"), minimum.amount),
    ):
        figure = key if key in valuation.figures else ""
        rows.append(row(Term(key, label), *[None] * 4, amount, strong=key in ("mcr", "mcr.linear"), figure=figure))
    columns = [
        Column("term", _("Risk segment"), "text"),
        Column("provisions", _("Net best estimate")),
        Column("alpha", "α", "percent"),
        Column("premiums", _("Net written premiums")),
        Column("beta", "β", "percent"),
        Column("amount", _("Amount")),
    ]
    return TableExhibit("mcr", in_unit(_("MCR"), unit), columns, rows)
