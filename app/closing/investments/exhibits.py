"""The exhibits of market risk, down to the charge of each asset."""

from collections.abc import Iterator
from math import nan

import numpy as np

from app.closing.investments.calculate import Market
from app.closing.investments.figures import DIRECTIONS
from app.closing.investments.inputs.asset_list import AssetList
from app.closing.investments.inputs.codes import EURO
from app.closing.investments.inputs.tables import ASSET_LIST, ISSUER_STATUSES, TREATMENTS
from app.closing.investments.inputs.treatment import SUB_MODULES
from app.closing.investments.messages import COLUMN_TO_CHECK, InvestmentNotices
from app.closing.rules.risks import RISKS
from app.engine.capital.market.module import MarketRisk
from app.engine.capital.market.portfolio import UNRATED, Shocked
from app.engine.capital.market.spread import goes_by_solvency
from app.language import N_, _
from app.model.display import show_percent
from app.model.exhibits import ChartExhibit, Column, Exhibit, Row, TableExhibit, Term, in_unit, row, series, total

NAMES_SHOWN = 20  # at least; every name that bears a charge is shown

_TREATMENTS = {
    **TREATMENTS,
    "sovereign": N_("Government bond outside the EEA"),
    "structured": N_("Bond and type 2 equity"),
    "securitisation": N_("Securitisation"),
    "derivative": N_("Derivative"),
    "offset": N_("Cash side of a derivative"),
    "stated": N_("The manager's SCR"),
    "short": N_("Negative value"),
    "coins": N_("Notes and coins"),
    "deposit": N_("Deposits to cedants"),
}
_STATUSES = {"strategic": TREATMENTS["strategic"], "long_term": TREATMENTS["long_term"], "lost": TREATMENTS["hedge"]}
_TO_CHECK = {
    **{code: ASSET_LIST.column(key).label for code, key in COLUMN_TO_CHECK.items()},
    InvestmentNotices.fund_not_looked_through: N_("Look-through"),
}


def market_exhibits(market: Market, unit: str) -> list[Exhibit]:
    """A stopped sub-module has no exhibit, and an empty column in that of the assets."""
    if market.assets is None or market.risk is None:
        return []
    assets, risk = market.assets, market.risk
    computed = [name for name in SUB_MODULES if f"market.{name}" in market.charges]
    buildings = {Term("property", _("Property")): risk.property.shocks["property"]}
    currencies = {Term(code, code): shocked for code, shocked in risk.currency.shocks.items()}
    exhibits: dict[str, list[Exhibit]] = {
        "interest": [_interest(risk, unit), _shocked_curves(risk)],
        "equity": [_equity(risk, unit)],
        "property": [_falls("property", unit, buildings, risk.property.charge)],
        "spread": [_falls("spread", unit, dict(_spread_classes(assets, risk)), risk.spread.charge)],
        "concentration": [_concentration(risk, unit)],
        "currency": [_falls("currency", unit, currencies, risk.currency.charge)],
    }
    return [*(exhibit for name in computed for exhibit in exhibits[name]), _lines(assets, risk, computed, unit)]


def _title(name: str, unit: str) -> str:
    return in_unit(f"{_(RISKS['market'][0])} › {_(RISKS[f'market.{name}'][0])}", unit)


def _charge(name: str, blanks: int, amount: float) -> Row:
    return row(Term("charge", _("Charge")), *[None] * blanks, amount, strong=True, figure=f"scr.market.{name}")


def _interest(risk: MarketRisk, unit: str) -> TableExhibit:
    interest = risk.interest
    ceded, base = interest.recoverables, Term("base", _("Before the shock"))
    whole = {name: Shocked.together(parts.values()) for name, parts in interest.by_currency.items()}
    rows = [row(base, whole["up"].assets - ceded["base"], ceded["base"], whole["up"].liabilities, None)]
    several = len(interest.by_currency["up"]) > 1
    for name, one in whole.items():
        cells = (one.assets_after - ceded[name], ceded[name], one.liabilities_after, interest.shocks[name].loss)
        rows.append(row(Term(name, _(DIRECTIONS[name])), *cells, figure=f"scr.market.interest.{name}"))
        for code, part in interest.by_currency[name].items() if several else ():
            term = Term(f"{name}.{code or EURO}", code or EURO)
            own = (None, None) if code else (ceded[name], part.liabilities_after)
            rows.append(row(term, part.assets_after - (own[0] or 0.0), *own, part.loss, indent=1))
    columns = [
        Column("scenario", _("Shock"), "text"),
        Column("bonds", _("Bonds and loans")),
        Column("recoverables", _("Recoverables")),
        Column("best_estimate", _("Gross best estimate")),
        Column("loss", _("Loss")),
    ]
    note = _("Spreads, the volatility adjustment and the risk margin do not move. A gain is negative.")
    if several:
        note += " " + _("A gain in one currency offsets no loss in another.")
    rows.append(_charge("interest", 3, interest.charge))
    return TableExhibit("scr.market.interest", _title("interest", unit), columns, rows, note)


def _shocked_curves(risk: MarketRisk) -> ChartExhibit:
    curves, labels = risk.interest.curves, {"base": N_("Before the shock"), **DIRECTIONS}
    lines = [
        series(name, _(labels[name]), one.rates, "line" if name == "base" else "dashed") for name, one in curves.items()
    ]
    maturities = curves["base"].maturities.tolist()
    return ChartExhibit("curve.shocks", _("Shocked curves"), maturities, lines, _("Maturity"), _("Rate"), "rate")


def _falls(name: str, unit: str, shocks: dict[Term, Shocked], charge: float, note: str = "") -> TableExhibit:
    rows = [
        row(term, one.assets, one.loss / one.assets if one.assets else None, one.assets_after, one.loss)
        for term, one in shocks.items()
    ]
    columns = [
        Column("class", _("Exposure"), "text"),
        Column("before", _("Before the shock")),
        Column("shock", _("Shock"), "percent"),
        Column("after", _("After the shock")),
        Column("loss", _("Loss")),
    ]
    return TableExhibit(f"scr.market.{name}", _title(name, unit), columns, [*rows, _charge(name, 3, charge)], note)


def _equity(risk: MarketRisk, unit: str) -> TableExhibit:
    def label(name: str) -> str:
        kind, _dot, status = name.partition(".")
        return " › ".join(_(text) for text in (TREATMENTS[kind], _STATUSES.get(status)) if text)

    shocks = {Term(name, label(name)): shocked for name, shocked in risk.equity.shocks.items()}
    note = _("The shocks include the symmetric adjustment. The charge is after diversification between the types.")
    return _falls("equity", unit, shocks, risk.equity.charge, note)


def _spread_classes(assets: AssetList, risk: MarketRisk) -> Iterator[tuple[Term, Shocked]]:
    portfolio = assets.portfolio
    classes: dict[Term, list[Shocked]] = {}
    groups = portfolio.grouped("credit", "step", "standing")
    for (credit, step, standing), members in sorted(groups.items(), key=lambda item: item[0][:2]):
        if not credit:
            continue
        key, quality = ("unrated", _("unrated")) if step == UNRATED else (step, _("step {step}").format(step=step))
        if standing and goes_by_solvency(credit, step, standing):
            key, quality = standing.status, _(ISSUER_STATUSES[standing.status])
            if (ratio := standing.solvency_ratio) is not None:
                key, quality = f"{key}.{ratio:g}", f"{quality} › {show_percent(ratio)}"
        shocked = Shocked.losing(portfolio.values[members], risk.spread.losses[members])
        classes.setdefault(Term(f"{credit}.{key}", f"{_(_TREATMENTS[credit])} › {quality}"), []).append(shocked)
    return ((term, Shocked.together(parts)) for term, parts in classes.items())


def _concentration(risk: MarketRisk, unit: str) -> TableExhibit:
    concentration = risk.concentration
    kinds = {**_TREATMENTS, "ordinary": ""}
    rows = []
    for rank, one in enumerate(concentration.names):
        if one.charge or rank < NAMES_SHOWN:
            kind = Term(one.kind, _(kinds[one.kind]))
            over = (None, None) if one.kind == "exempt" else (one.threshold, one.excess)
            rows.append(row(one.name, kind, one.step, one.exposure, *over, one.factor, one.charge))
    rows.append(row(Term("base", _("Calculation base")), None, None, concentration.base, *[None] * 4, strong=True))
    columns = [
        Column("name", _("Single name"), "text"),
        Column("kind", _("Treatment"), "text"),
        Column("step", _("Credit step"), "integer"),
        Column("exposure", _("Exposure")),
        Column("threshold", _("Threshold"), "percent"),
        Column("excess", _("Excess exposure")),
        Column("factor", _("Factor"), "percent"),
        Column("charge", _("Charge")),
    ]
    note = _("Every name over its threshold, then the largest others. The charge is the root of the sum of squares.")
    rows.append(_charge("concentration", 6, concentration.charge))
    return TableExhibit("scr.market.concentration", _title("concentration", unit), columns, rows, note)


def _lines(assets: AssetList, risk: MarketRisk, computed: list[str], unit: str) -> TableExhibit:
    modules, values = risk.sub_modules(), assets.portfolio.values
    losses = np.array(
        [np.where(modules[name].exposed & (name in computed), modules[name].losses, nan) for name in SUB_MODULES]
    )
    numbers = np.vstack([values, risk.bonds.durations, risk.bonds.spread_durations, losses]).T
    # Not through `row`, which is too slow for a long list.
    cells = (numbers + 0.0).astype(object)
    cells[np.isnan(numbers)] = None
    treatments = {key: Term(key, _(label)) for key, label in _TREATMENTS.items()}
    rows = []
    for line, figures in zip(assets.lines, cells.tolist(), strict=True):
        holding, treatment, remarks, _stops = line.treated
        doubts = ", ".join(dict.fromkeys(_(_TO_CHECK.get(code, N_("Treatment"))) for code in remarks))
        step = None if holding.step == UNRATED else holding.step
        rows.append(Row([assets.listed_row(line.row) + 1, line.label, treatments[treatment], step, *figures, doubts]))
    sums = [modules[name].losses.sum() if name in computed else None for name in SUB_MODULES]
    rows.append(row(None, total(), None, None, values.sum(), None, None, *sums, None, strong=True))
    columns = [
        Column("row", _("Row"), "integer"),
        Column("asset", _("Asset"), "text"),
        Column("treatment", _("Treatment"), "text"),
        Column("step", _("Credit step"), "integer"),
        Column("value", _("Value")),
        Column("duration", _("Modified duration"), "factor"),
        Column("spread_duration", _("Spread duration"), "factor"),
        *(Column(name, _(RISKS[f"market.{name}"][0])) for name in SUB_MODULES),
        Column("to_check", _("To check"), "text"),
    ]
    note = _(
        "Each line's loss before any diversification, with funds looked through. That of interest rates is in the "
        "direction that bites, and before the change in liabilities."
    )
    return TableExhibit("assets.charges", in_unit(_("Charges by asset"), unit), columns, rows, note)
