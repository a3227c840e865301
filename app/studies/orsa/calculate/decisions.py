"""The board's decisions, read from the other plans and from the management actions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from app.closing.accounts.inputs import ENTERED_OWN_FUNDS
from app.engine.notices import Notice
from app.engine.orsa.actions import Action
from app.engine.orsa.shocks import BY_SEGMENT, PlanShock
from app.language import _, in_every_language
from app.model.display import show_percent
from app.model.errors import Incomplete, InputError
from app.model.tables import Table
from app.studies.orsa.calculate.projection import PlanProjection
from app.studies.orsa.inputs.tables import ACTIONS, ALTERNATIVES, CENTRAL, CHANGE_BOUNDS, CHANGES
from app.studies.orsa.messages import OrsaNotices

_KINDS = {"equities": "equity_share", "property": "property_share"}  # where the shock has another name
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Alternative:
    name: str
    decisions: tuple[PlanShock, ...]
    rows: tuple[int, ...]  # of its table


def yearly_cover(projection: PlanProjection) -> list[int]:
    """The segments whose terms the board can change from one year to the next."""
    years = projection.plan.business
    return [
        number
        for number, segment in enumerate(projection.opening.segments)
        if segment.has_premium_provision and any(year[number].premiums and year[number].loss_ratio for year in years)
    ]


def read_alternatives(projection: PlanProjection, notices: list[Notice]) -> list[Alternative]:
    table, today = projection.opening.closing[ALTERNATIVES], projection.plan.days[0].year
    decisions, rows = defaultdict[str, list[PlanShock]](list), defaultdict[str, list[int]](list)
    spellings: dict[str, str] = {}
    for index, row in enumerate(table.filled()):
        name = spellings.setdefault(plain := " ".join(row["plan"].casefold().split()), row["plan"])
        if plain in {one.casefold() for one in in_every_language(CENTRAL)}:
            raise InputError(_("Your own plan bears this name. Choose another."), table.place(index, "plan"))
        year = 1 if row["year"] is None else row["year"] - today
        if 1 <= year <= projection.plan.years:
            decisions[name] += _decisions(projection, table, index, row, year)
            rows[name].append(index)
            _check_together(projection, decisions[name], table, index)
        else:
            outside = OrsaNotices.orsa_decision_outside(plan=name, year=str(row["year"]))
            notices.append(outside.at(table.name, index + 1, "year"))
    return [Alternative(name, tuple(own), tuple(rows[name])) for name, own in decisions.items()]


def read_actions(projection: PlanProjection, notices: list[Notice]) -> list[Action]:
    table, actions = projection.opening.closing[ACTIONS], []
    for index, row in enumerate(table.filled()):
        if row["coverage"] is None and row["result"] is None:
            text = _("Nothing sets this action off. Give it a level of coverage, or of result.")
            raise Incomplete(text, table.place(index, "coverage"))
        if row["delay"] > projection.plan.years:
            notices.append(OrsaNotices.orsa_action_too_late(action=row["action"]).at(table.name, index + 1, "delay"))
        decisions = tuple(_decisions(projection, table, index, row, 1))
        actions.append(Action(row["action"], row["coverage"], row["result"], row["delay"], decisions))
        _check_debt(projection, [one for action in actions for one in action.decisions if one.size < 0], table, index)
    for (_index, first), (index, second) in combinations(enumerate(actions), 2):
        if _undo_each_other(first.decisions, second.decisions):
            text = _(
                "“{first}” and “{second}” contradict each other: when things go badly, one raises what the other "
                "lowers. Keep one, or give them different segments."
            )
            raise InputError(text.format(first=first.name, second=second.name), table.place(index, "size"))
    return actions


def _undo_each_other(first: Sequence[PlanShock], second: Sequence[PlanShock]) -> bool:
    return any(
        (one.kind, one.segment) == (other.kind, other.segment) and one.size * other.size < 0
        for one in first
        for other in second
    )


def _decisions(
    projection: PlanProjection, table: Table, index: int, row: Mapping[str, Any], year: int
) -> Iterator[PlanShock]:
    change, size, opening = row["change"], row["size"], projection.opening
    kind, (least, most) = _KINDS.get(change, change), CHANGE_BOUNDS[change]
    if not least <= size <= most:
        text = _("{shock}: the size lies between {least} and {most}. For a percentage, add the % sign.")
        text = text.format(shock=_(CHANGES[change]), least=show_percent(least, 0), most=show_percent(most, 0))
        raise InputError(text, table.place(index, "size"))
    for column, applies in (("segment", kind in BY_SEGMENT), ("amount", kind == "debt")):
        if row[column] and not applies:
            raise InputError(_("This cell does not apply to this decision. Empty it."), table.place(index, column))
    if kind in BY_SEGMENT:
        yield from (PlanShock(kind, size, year, segment=one) for one in _segments(projection, table, index, row))
    elif kind == "debt":
        if not row["amount"]:
            raise Incomplete(
                _("Give the amount of the debt. Its size is its rate of interest."), table.place(index, "amount")
            )
        if not opening.assessment.sheet or opening.closing[ENTERED_OWN_FUNDS] is not None:
            text = _("Subordinated debt needs own funds that come from the balance sheet, and are not entered.")
            raise InputError(text, table.place(index, "change"))
        yield from (PlanShock("debt", row["amount"], year), PlanShock("interest", size * row["amount"], year + 1))
    elif can_trade(projection, change):
        yield PlanShock(kind, size, year)
    else:
        text = _(
            "The asset list needs a line of this class, and bonds or cash to trade it against. "
            "Add a small line of that kind, or delete this row."
        )
        raise InputError(text, table.place(index, "change"))


def can_trade(projection: PlanProjection, name: str) -> bool:
    investments = projection.opening.investments
    return bool(investments and investments.mix[name] and investments.mix[investments.counterpart])


def _segments(projection: PlanProjection, table: Table, index: int, row: Mapping[str, Any]) -> list[int]:
    segments, found = projection.opening.segments, yearly_cover(projection)
    if row["segment"] is not None:
        found = [number for number in found if segments[number].name == row["segment"]]
    if not found:
        text = _("This decision applies to cover that is renewed each year, and the plan holds none here.")
        raise InputError(text, table.place(index, "segment"))
    if row["change"] == "cession" and (row["segment"] is None or row["size"] < 0):
        found = [number for number in found if any(year[number].ceded_share for year in projection.plan.business)]
        if not found:
            text = _("The plan has no quota share here. To start one, name its segment and give a positive size.")
            raise InputError(text, table.place(index, "segment"))
    return found


def _check_together(projection: PlanProjection, decisions: Sequence[PlanShock], table: Table, index: int) -> None:
    _check_debt(projection, decisions, table, index)
    shocks = projection.shocks(decisions)
    if shocks.growth.min() <= -1:
        raise InputError(_("Together, these rows take away all the premiums."), table.place(index, "size"))
    if investments := projection.opening.investments:
        for row, finance in enumerate(projection.plan.finance):
            points = shocks.equity_share[row], shocks.property_share[row]
            bought = np.maximum(points, [-finance.mix["equities"], -finance.mix["property"]]).sum()
            if max(bought, points[1]) > finance.mix[investments.counterpart] + _ROUNDING:
                text = _("This plan buys more than the {share} of the investments that it can sell. Lower the size.")
                raise InputError(
                    text.format(share=show_percent(finance.mix[investments.counterpart])), table.place(index, "size")
                )


def _check_debt(projection: PlanProjection, decisions: Sequence[PlanShock], table: Table, index: int) -> None:
    funds = projection.opening.assessment.solvency.funds
    held = funds.items.get("subordinated_liabilities") if funds else None
    if np.cumsum(projection.shocks(decisions).debt).min() < -(held.tier2 if held else 0.0) * (1 + _ROUNDING):
        text = _("This repays more subordinated debt than tier 2 holds. Lower the amount.")
        raise InputError(text, table.place(index, "amount"))
