"""What a projection takes from today's closing: its position, investments and curve, and each later date's rules."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from app.closing.accounts.calculate.balance_sheet import listed_values
from app.closing.accounts.calculate.own_funds import Solvency
from app.closing.accounts.items import ASSETS
from app.closing.investments.inputs.asset_list import AssetLine
from app.closing.rules.rule_sets import closing_rules, in_force
from app.closing.solvency.calculate import Assessment
from app.engine.arrays import Amounts
from app.engine.curves.curve import Curve, Discounting
from app.engine.orsa.accounts import YearEndPosition, excess_of_assets
from app.engine.orsa.investments import CLASSES, Investments, forward_curve
from app.engine.provisions.segment import Segment
from app.engine.rules import Rules
from app.model.closing import VALUATION_DATE
from app.model.recording import read_so_far
from app.model.tables import LONGEST_RUN_OFF, Row
from app.studies.orsa.inputs.settings import CURVE

_MATURITIES = np.arange(1.0, LONGEST_RUN_OFF + 1)


class Opening:
    """For an assessment that has its margin and its own funds."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.closing = assessment, assessment.closing
        self.segments: Sequence[Segment] = assessment.undertaking.segments
        self.investments, self.values, self.uninvested = _investments(assessment), np.zeros(0), 0.0
        sheet, market, funds = assessment.sheet, assessment.market, assessment.solvency.funds
        assert funds
        self.borrowed = self._unlisted = 0.0
        if assets := market.assets:
            self.values = assets.portfolio.values
            # The lines of a leveraged fund exceed it, whether or not its debt is one of them.
            held = sum(value for row, value in enumerate(assets.funds.values) if row not in assets.funds.parents)
            self.borrowed, self._unlisted = float(self.values.clip(0).sum()) - held, held - float(self.values.sum())
        elif sheet:
            items = (item for item, one in ASSETS.items() if one.valuation == "investment" or item == "cash")
            self.uninvested = sheet.total(dict.fromkeys(items))
        else:
            self.uninvested = funds.for_scr.total + net_provisions(assessment)
        self.total = self.total_of(self.values, self.uninvested)
        self.others = 0.0 if sheet else funds.for_scr.total + net_provisions(assessment) - self.total
        self.excess = excess_of(assessment, self.total, self.others)
        self._maturities = np.union1d(_MATURITIES, assessment.curves.given.maturities)
        self._rules: dict[tuple[date, str], Rules] = {}
        self.rests_on = read_so_far()

    def total_of(self, values: Amounts, uninvested: float) -> float:
        return float(values.sum()) + self._unlisted + uninvested

    def curve(self, rank: int, shifts: Amounts | None = None) -> Curve:
        """Of the markets, so many years on. `shifts` are by maturity, from 1 year."""
        years = rank if self.closing[CURVE] == "forward" else 0
        planned = forward_curve(self.assessment.curves.basic, years, self._maturities)
        if shifts is None:
            return planned
        by_maturity = np.interp(planned.maturities, _MATURITIES[: len(shifts)], shifts)
        return Curve(planned.maturities, planned.rates + by_maturity)

    def curve_rows(self, curve: Curve) -> Iterator[Row]:
        """As far as today's table goes, so that each date's rules extrapolate it. The adjustment is today's."""
        curves = self.assessment.curves
        times = curve.maturities[curve.maturities <= np.ceil(curves.given.maturities[-1])]
        columns = {"maturity": times, "rate": curve.spot(times)}
        if curves.adjusted:
            columns["adjusted_rate"] = columns["rate"] + curves.adjusted.spot(times) - curves.basic.spot(times)
        return (dict(zip(columns, cells, strict=True)) for cells in np.column_stack(list(columns.values())).tolist())

    def booking_factors(self, rank: int, years: int) -> Amounts:
        """The accounts discount life provisions at rates that are fixed today."""
        basic = self.assessment.undertaking.discounting
        factors = Discounting(basic.curve, rank + years, basic.mid_year).factors
        return np.asarray(factors[rank:] / basic.curve.discount(rank))

    def rules(self, day: date, name: str = "") -> Rules:
        """Today's, until a later set comes into force."""
        today = self.assessment.rules.name
        is_new = in_force(day) != in_force(self.closing.valuation_date)
        name = name or (max(today, in_force(day)) if is_new else today)
        if (day, name) not in self._rules:
            self._rules[day, name] = closing_rules(self.closing.with_settings({VALUATION_DATE: day}), name)
        return self._rules[day, name]

    @property
    def unconfirmed(self) -> set[str]:
        """The parameters that the projected closings rest on, beyond those of today's."""
        used = {key for rules in self._rules.values() for key, one in rules.used.items() if one.unconfirmed}
        return used - {key for key, one in self.assessment.rules.used.items() if one.unconfirmed}


def net_provisions(assessment: Assessment) -> float:
    assert assessment.margin
    return float(assessment.undertaking.best_estimate.net[:, 0].sum()) + assessment.margin.amount


def excess_of(assessment: Assessment, investments: float, others: float) -> float:
    sheet = assessment.sheet
    return sheet.excess() if sheet else excess_of_assets(investments, others, net_provisions(assessment))


def standing(assessment: Assessment, investments: float, others: float, solvency: Solvency) -> YearEndPosition:
    assert assessment.margin
    assert solvency.funds
    estimate, sheet, requirement = assessment.undertaking.best_estimate, assessment.sheet, assessment.own.requirement
    recoverables = float(estimate.recoverables[:, 0].sum())
    assets = dict.fromkeys(one for one in ASSETS if one != "deferred_tax_assets")
    return YearEndPosition(
        day=assessment.closing.valuation_date,
        rules=assessment.rules.name,
        investments=investments,
        recoverables=recoverables,
        other_assets=sheet.total(assets) - investments - recoverables if sheet else max(others, 0.0),
        best_estimate=float(estimate.gross[:, 0].sum()),
        risk_margin=assessment.margin.amount,
        deferred_taxes=sheet.net_tax_liability,
        excess=excess_of(assessment, investments, others),
        own_funds=solvency.funds.for_scr.total,
        minimum_funds=solvency.funds.for_mcr.total,
        scr=assessment.scr,
        mcr=assessment.minimum.amount,
        charges={risk: requirement.today(risk) for risk in requirement.charges}
        | {"adjustment": assessment.absorption.total},
    )


def _investments(assessment: Assessment) -> Investments | None:
    assets, risk = assessment.market.assets, assessment.market.risk
    if not (assets and risk):
        return None
    own_use = set(listed_values(assets).get("own_use_property", ()))
    kinds = np.array([_class_of(line) if line.row not in own_use else "" for line in assets.lines])
    investments = Investments(assets.portfolio, risk.bonds, {name: kinds == name for name in CLASSES})
    return investments if investments.traded.any() else None


def _class_of(line: AssetLine) -> str:
    holding = line.treated.holding
    if holding.value <= 0:
        return ""
    if holding.credit:
        return "bonds"
    if holding.equity:
        return "" if holding.status in ("strategic", "lost") else "equities"
    return (
        "property" if holding.is_property else "cash" if line.treated.treatment in ("bank", "coins", "offset") else ""
    )
