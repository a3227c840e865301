"""The notices on a closing's funds, each with what it is worth in coverage."""

from collections.abc import Iterator

from app.closing.analyses.calculate import Position, position_of
from app.closing.funds.calculate.lines import ESTIMATED
from app.closing.funds.calculate.opening import OpenedList
from app.closing.funds.calculate.standing import HeldFund, Standing, standing
from app.closing.funds.inputs import FUNDS, HEDGES, MANAGERS_FIGURES
from app.closing.funds.messages import FundNotices
from app.closing.investments.inputs import codes
from app.closing.investments.inputs.tables import ASSET_LIST
from app.closing.investments.messages import InvestmentNotices
from app.closing.solvency.valuation import Valuation
from app.engine.notices import Notice
from app.model.results import FeatureResults, Sources

_PROPERTY_COMPANIES = (("XT", "32"), ("XL", "32"))


def review_funds(sources: Sources) -> FeatureResults:
    if (found := standing(sources.results[Valuation].assessment)) is None:
        return FeatureResults()
    notices = []
    for notice in (_on_flaws(found), _on_files(found), _on_property_companies(found)):
        for one in notice:
            sources.checkpoint()
            notices.append(one)
    return FeatureResults(found, notices=notices)


def _worth(notice: Notice, found: Standing, other: Position | None) -> Notice:
    if other is None or other.coverage is None or (coverage := position_of(found.assessment).coverage) is None:
        return notice
    return notice.about(worth=other.coverage - coverage)


def _on_flaws(found: Standing) -> Iterator[Notice]:
    assets = found.assets

    def flawed(*flaws: str) -> tuple[list[HeldFund], list[int]]:
        funds = [fund for fund in found.funds if fund.flaws.keys() & set(flaws)]
        return funds, sorted({one for fund in funds for flaw in flaws for one in fund.flaws.get(flaw, ())})

    for message, flaws, column in (
        (InvestmentNotices.fund_not_looked_through, ("missing", "partial"), "code"),
        (ESTIMATED, ("estimated",), "treatment"),
    ):
        if positions := flawed(*flaws)[1]:
            lines = [assets.lines[one] for one in positions]
            table, row = assets.origin(lines[0].row)
            notice = message(names=tuple(dict.fromkeys(line.label for line in lines))).at(table, row + 1, column)
            yield _worth(notice, found, found.without_risk(positions))
    for message, flaw, column in (
        (FundNotices.fund_file_short, "short", "fund"),
        (FundNotices.fund_file_stale, "stale", "file_date"),
        (FundNotices.fund_file_over, "over", "fund"),
    ):
        funds, positions = flawed(flaw)
        if funds:
            notice = message(names=tuple(fund.name for fund in funds)).at(FUNDS.name, (funds[0].file or 0) + 1, column)
            yield _worth(
                notice, found, found.without_risk(positions) if flaw == "short" else found.without_files(funds)
            )


def _on_files(found: Standing) -> Iterator[Notice]:
    assets, closing = found.assets, found.assessment.closing
    if not isinstance(assets, OpenedList):
        return
    used = {one.file for one in assets.opened} | set(assets.overridden.values())
    if unused := {index: row for index, row in enumerate(closing[FUNDS].filled()) if index not in used}:
        names = tuple(
            f"{row['fund_name']} ({row['fund']})" if row["fund_name"] else row["fund"] for row in unused.values()
        )
        yield FundNotices.fund_file_unused(names=names).at(FUNDS.name, min(unused) + 1, "held_as")
    for message, rows, column in (
        (FundNotices.fund_file_overridden, list(assets.overridden), "treatment"),
        (FundNotices.fund_matched_by_name, assets.by_name, "code"),
    ):
        if rows:
            yield message(names=tuple(assets.rows[row]["name"] for row in rows)).at(
                ASSET_LIST.name, rows[0] + 1, column
            )
    if names := tuple(fund.name for fund in found.funds if any(one.hedges for one in fund.opened)):
        yield FundNotices.fund_hedges_counted(names=names).at(HEDGES.key)
    if names := tuple(fund.name for fund in found.funds if any(one.offered for one in fund.opened)):
        used_figures = closing[MANAGERS_FIGURES]
        message = FundNotices.fund_contributions_used if used_figures else FundNotices.fund_contributions_offered
        yield message(names=names).at(MANAGERS_FIGURES.key)


def _on_property_companies(found: Standing) -> Iterator[Notice]:
    assets = found.assets
    lines = {
        position: line
        for position, line in enumerate(assets.lines)
        if line.treated.treatment == "type2" and not (cells := assets.rows[line.row])["fund"]
        if not cells["treatment"] and codes.split_cic(cells["cic"]) in _PROPERTY_COMPANIES
    }
    if lines:
        notice = FundNotices.property_company(names=tuple(line.label for line in lines.values()))
        notice = notice.at(ASSET_LIST.name, lines[min(lines)].row + 1, "treatment")
        holdings = {one: line.treated.holding._replace(equity="", is_property=True) for one, line in lines.items()}
        yield _worth(notice, found, found.with_holdings(holdings))
