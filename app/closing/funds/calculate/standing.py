"""Where each fund stands: whether its file is there, recent and whole, and what a flaw costs in SCR."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from app.closing.analyses.calculate import Position, position_of
from app.closing.funds.calculate.lines import ESTIMATED
from app.closing.funds.calculate.opening import Opened, OpenedList
from app.closing.funds.inputs import FUNDS
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.asset_list import AssetList, with_lines
from app.closing.investments.inputs.treatment import Treated
from app.closing.investments.messages import InvestmentNotices
from app.closing.solvency.calculate import Assessment, assess
from app.engine.capital.market.funds import ROUNDING
from app.engine.capital.market.portfolio import Holding
from app.model.results import Checkpoint

# A fund's last net asset value of the year may be a few days before its end.
FRESH_DAYS = 7


@dataclass(eq=False)
class HeldFund:
    """All her holdings of one fund, direct or within other funds."""

    name: str
    code: str
    row: int  # of its first holding, in the asset list as it is extended
    value: float = 0.0
    file: int | None = None
    day: date | None = None
    opened: list[Opened] = field(default_factory=list)
    flaws: dict[str, list[int]] = field(default_factory=dict)  # the positions of the holdings that each one touches

    @property
    def doubtful(self) -> set[int]:
        return {position for own in self.flaws.values() for position in own}


def held_funds(assets: AssetList, files: list[dict[str, Any]]) -> list[HeldFund]:
    """The largest first. A fund whose lines she typed herself is here only for what they leave out."""
    found: dict[object, HeldFund] = {}
    for one in assets.opened if isinstance(assets, OpenedList) else ():
        file = files[one.file]
        new = HeldFund(assets.rows[one.row]["name"], file["fund"], one.row, file=one.file, day=file["file_date"])
        fund = found.setdefault(one.file, new)
        fund.value += one.value
        fund.opened.append(one)
        for flaw, positions in _flaws(assets, one, file["file_date"]):
            fund.flaws.setdefault(flaw, []).extend(positions)
    for position, line in enumerate(assets.lines):
        if InvestmentNotices.fund_not_looked_through in line.treated.remarks:
            cells = assets.rows[line.row]
            code = codes.asset_code(cells["code"] or "")
            fund = found.setdefault(code or cells["name"], HeldFund(cells["name"], code, line.row))
            fund.value += line.treated.holding.value
            fund.flaws.setdefault("partial" if line.row in assets.funds.remainders else "missing", []).append(position)
    return sorted(found.values(), key=lambda fund: -fund.value)


def _flaws(assets: AssetList, one: Opened, day: date) -> Iterator[tuple[str, Iterable[int]]]:
    if abs((assets.day - day).days) > FRESH_DAYS:
        yield "stale", one.lines
    if one.rest is not None:
        yield "short", [one.rest]
    elif one.weights > 1 + ROUNDING:
        yield "over", one.lines
    own = [position for position in one.lines if assets.funds.parents.get(assets.lines[position].row) == one.row]
    if rows := {assets.lines[each].row for each in own if ESTIMATED in assets.lines[each].treated.remarks}:
        yield "estimated", [position for position in own if assets.lines[position].row in rows]


@dataclass(frozen=True, eq=False)
class Standing:
    assessment: Assessment
    assets: AssetList
    funds: list[HeldFund]

    def without_risk(self, positions: Collection[int]) -> Position | None:
        """If these holdings kept their value, and bore no risk."""
        return self.with_holdings({one: Holding(self.assets.lines[one].treated.holding.value) for one in positions})

    def without_files(self, funds: Iterable[HeldFund]) -> Position | None:
        """If these funds were type 2 equities."""
        changed: dict[int, Holding] = {}
        # An outer fund's holdings include those of the funds inside it, so it comes last.
        pairs = sorted(((fund, one) for fund in funds for one in fund.opened), key=lambda pair: len(pair[1].lines))
        for fund, one in pairs:
            changed |= dict.fromkeys(one.lines, Holding(0.0))
            changed[one.lines[0]] = Holding(one.value, fund.name, equity="type2")
        return self.with_holdings(changed)

    def with_holdings(self, holdings: dict[int, Holding]) -> Position | None:
        """With other holdings at these positions. None where there is no SCR to compare."""
        assessment, lines = self.assessment, list(self.assets.lines)
        if assessment.stopped:
            return None
        for position, holding in holdings.items():
            lines[position] = lines[position]._replace(treated=Treated(holding, "offset", (), ()))
        closing = assessment.closing.with_table(with_lines(self.assets, lines))
        business = replace(assessment.underwriting.business, closing=closing)
        return position_of(assess(business, assessment.rules.unread(), assessment.choices.simulated))


def standing(assessment: Assessment) -> Standing | None:
    if (assets := assessment.market.assets) is None:
        return None
    return Standing(assessment, assets, held_funds(assets, assessment.closing[FUNDS].filled()))


@dataclass(frozen=True)
class FundCosts:
    """In SCR, for each fund that has a flaw."""

    brought: dict[HeldFund, float]  # by the holdings that its flaws touch
    without_file: dict[HeldFund, float]  # the rise if its doubtful file were set aside


def fund_costs(found: Standing, checkpoint: Checkpoint) -> FundCosts:
    costs = FundCosts({}, {})
    for fund in (fund for fund in found.funds if fund.flaws):
        checkpoint()
        if riskless := found.without_risk(fund.doubtful):
            costs.brought[fund] = found.assessment.scr - riskless.scr
        if fund.flaws.keys() & {"stale", "short", "over"} and (closed := found.without_files([fund])):
            costs.without_file[fund] = closed.scr - found.assessment.scr
    return costs
