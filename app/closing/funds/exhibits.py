"""The funds with the state of their files, and their managers' SCR beside Margelle's."""

from collections.abc import Iterator

import numpy as np

from app.closing.funds.calculate.standing import FundCosts, HeldFund, Standing
from app.closing.investments.figures import DIRECTIONS
from app.closing.investments.inputs.tables import TREATMENTS
from app.closing.rules.risks import RISKS
from app.engine.capital.market.module import MarketRisk
from app.language import N_, _
from app.model.display import show_date
from app.model.exhibits import Column, Exhibit, Row, TableExhibit, Term, in_unit, row

_FLAWS = {
    "missing": N_("No file"),
    "partial": N_("Partly looked through"),
    "stale": N_("Another date"),
    "short": N_("Lines missing"),
    "over": N_("Over 100 %"),
    "estimated": N_("Lines approximated"),
}


def fund_exhibits(found: Standing, costs: FundCosts | None, unit: str) -> Iterator[Exhibit]:
    """The costs follow the other results by a moment."""
    if found.funds:
        yield _funds(found, costs or FundCosts({}, {}), unit)
    if (risk := found.assessment.market.risk) and (
        rows := [one for fund in found.funds for one in _compared(fund, risk)]
    ):
        columns = [
            Column("fund", _("Fund"), "text"),
            Column("risk", _("Risk"), "text"),
            Column("margelle", "Margelle"),
            Column("manager", _("Manager")),
            Column("gap", _("Difference")),
        ]
        note = _(
            "The loss on your holding under each shock, before diversification and liabilities. A manager may use "
            "another curve, another symmetric adjustment or other rules."
        )
        yield TableExhibit("funds.contributions", in_unit(_("The managers' SCR"), unit), columns, rows, note)


def _funds(found: Standing, costs: FundCosts, unit: str) -> TableExhibit:
    rows = []
    for fund in found.funds:
        flaws = ", ".join(_(_FLAWS[flaw]) for flaw in fund.flaws)
        state = Term(" ".join(fund.flaws) or "complete", flaws or _("Looked through"))
        day = fund.day and Term(fund.day.isoformat(), show_date(fund.day))
        weights = fund.opened[0].weights if fund.opened else None
        own_costs = costs.brought.get(fund), costs.without_file.get(fund)
        rows.append(row(fund.name, fund.value, *own_costs, state, day, weights, fund.code))
    columns = [
        Column("fund", _("Fund"), "text"),
        Column("value", _("Value")),
        Column("cost", _("Cost in SCR")),
        Column("without_file", _("More without the file")),
        Column("state", _("State of its file"), "text"),
        Column("date", _("Date"), "text"),
        Column("weights", _("Weights"), "percent"),
        Column("code", _("Code"), "text"),
    ]
    note = _(
        "The cost is how far the SCR would fall if the doubtful part bore no risk, so the most that a better file can "
        "save. The next column is how far it would rise if the fund were a type 2 equity. A fund that is held within "
        "another is also in the value of that one."
    )
    return TableExhibit("funds.standing", in_unit(_("Funds and their files"), unit), columns, rows, note)


def _compared(fund: HeldFund, risk: MarketRisk) -> Iterator[Row]:
    if not any(any(one.contributions.values()) for one in fund.opened):
        return
    positions = np.array([position for one in fund.opened for position in one.lines], dtype=int)

    def stated(*shocks: str) -> float | None:
        given = [one.contributions[shock] for one in fund.opened for shock in shocks if shock in one.contributions]
        return sum(given) if given else None

    def worse(*shocks: str) -> float | None:
        return max((loss for shock in shocks if (loss := stated(shock)) is not None), default=None)

    def name(key: str) -> str:
        return _(RISKS[f"market.{key}"][0])

    direction, equities = risk.interest.direction, risk.equity.losses[positions]
    is_listed = np.char.startswith(risk.equity.classes[positions], "type1.")
    spread = [one for one in (stated("spread", "structured"), worse("credit_up", "credit_down")) if one is not None]
    rates = f"{name('interest')} › {_(DIRECTIONS[direction])}"
    for key, label, losses, given in (
        ("interest", rates, risk.interest.losses[positions], stated(f"rates_{direction}")),
        ("type1", _(TREATMENTS["type1"]), equities[is_listed], stated("type1")),
        ("type2", _(TREATMENTS["type2"]), equities[~is_listed], stated("type2")),
        ("property", name("property"), risk.property.losses[positions], stated("property")),
        ("spread", name("spread"), risk.spread.losses[positions], sum(spread) if spread else None),
        ("currency", name("currency"), risk.currency.losses[positions], worse("currency_up", "currency_down")),
    ):
        if (own := float(losses.sum())) or given:
            yield row(fund.name, Term(key, label), own, given, None if given is None else own - given)
