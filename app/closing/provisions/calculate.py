"""The tables of a checked closing, as the engine's segments."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np

from app.closing.curve.calculate import read_curve
from app.closing.curve.inputs import CURVE, TIMING
from app.closing.provisions.checks import yearly_covers
from app.closing.provisions.inputs import CASH_FLOWS, INVESTMENT_EXPENSE_RATIO, PREMIUMS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.boundaries import MONTHS, NOTICE_MONTHS, RENEWAL
from app.closing.undertaking.lines import LINES
from app.engine.arrays import Amounts
from app.engine.lines import Line
from app.engine.provisions.boundaries import Boundary
from app.engine.provisions.investment_expenses import InvestmentExpenses
from app.engine.provisions.segment import Premiums, Segment
from app.engine.reserving.result import Reserving
from app.engine.reserving.specific_volatility import Volatility
from app.model.closing import Closing
from app.model.recording import recording

# The cells of the premiums that follow from the contract boundary, unless they are entered.
BY_BOUNDARY = ("recognised_next", "existing_later", "future_later")


class AddedProvisions:
    """What a study that feeds the closing adds to its segments."""

    def added_to(self, segment: Segment) -> Segment:
        raise NotImplementedError


def read_segments(
    closing: Closing, reservings: Mapping[str, Reserving], volatilities: Mapping[str, Mapping[str, Volatility]]
) -> list[Segment]:
    with recording() as on_flows:
        rows, flows = closing[SEGMENTS].filled(), closing[CASH_FLOWS].filled()
    with recording() as on_expenses:
        managing = _investment_expenses(closing)
    with recording() as on_premiums:
        premiums = {row["segment"]: row for row in closing[PREMIUMS].filled()}
        yearly = yearly_covers(closing)
        boundaries = {row["segment"]: _boundary(row, closing, row["segment"] in yearly) for row in rows}
    writes_non_life = any(not LINES[row["lob"]].is_life for row in rows)
    segments = []
    for row in rows:
        name, line = row["segment"], LINES[row["lob"]]
        entered = [flow for flow in flows if flow["segment"] == name]
        gross, ceded = _entered_flows(entered)
        reserving = reservings.get(name)
        life = row["activity"] == "life" if row["activity"] else _is_life_activity(line, writes_non_life)
        segments.append(
            Segment(
                name,
                line,
                payments=reserving.payments if reserving else np.zeros(1),
                entered_gross=gross,
                entered_ceded=ceded,
                pattern=reserving.yearly_pattern if reserving else _pattern_of(gross),
                premiums=_premiums(premiums[name], boundaries[name]) if name in premiums else Premiums(),
                ceded_share=row["ceded_share"],
                claims_expense_ratio=row["claims_expense_ratio"],
                excess_of_loss=row["excess_of_loss"],
                life_activity=life,
                volatilities=volatilities.get(name, {}),
                payment_dates=reserving.payment_dates if reserving else None,
                boundary=boundaries[name],
                is_yearly_cover=name in yearly,
                investment_expenses=managing and replace(managing, on_claims=not entered),
                rests_on=frozenset(on_flows | on_expenses),
                cover_rests_on=frozenset(on_flows | on_premiums),
            )
        )
    return segments


def _boundary(row: Mapping[str, Any], closing: Closing, is_yearly_cover: bool) -> Boundary:
    renewal = row[RENEWAL.key] or closing[RENEWAL]
    notice = closing[NOTICE_MONTHS] if row[NOTICE_MONTHS.key] is None else row[NOTICE_MONTHS.key]
    month = list(MONTHS).index(renewal) if renewal in MONTHS else None
    # The flows of a life line hold its premiums up to their own boundary.
    notice = 0 if LINES[row["lob"]].is_life and not is_yearly_cover else notice or 0
    return Boundary.at(closing.period.end, month, notice)


def _investment_expenses(closing: Closing) -> InvestmentExpenses | None:
    if (rate := closing[INVESTMENT_EXPENSE_RATIO]) and (curve := read_curve(closing[CURVE])):
        return InvestmentExpenses(rate, curve, closing[TIMING] == "mid")
    return None


def _premiums(row: Mapping[str, Any], boundary: Boundary) -> Premiums:
    defaults = {key: row["next"] * getattr(boundary, key) for key in BY_BOUNDARY}
    defaults |= {"written": row["last"], "acquisition_ratio": 0.0}
    return Premiums(**{f.name: defaults[f.name] if row[f.name] is None else row[f.name] for f in fields(Premiums)})


def _entered_flows(rows: list[dict[str, Any]]) -> tuple[Amounts, Amounts]:
    gross, ceded = np.zeros((2, max((row["year"] for row in rows), default=1)))
    for row in rows:
        gross[row["year"] - 1], ceded[row["year"] - 1] = row["gross"], row["ceded"]
    return gross, ceded


def _pattern_of(flows: Amounts) -> Amounts:
    """Without a triangle, new claims are paid like the entered ones, or else at once."""
    outflows = np.maximum(flows, 0)
    return outflows / outflows.sum() if outflows.any() else np.ones(1)


def _is_life_activity(line: Line, writes_non_life: bool) -> bool:
    if not line.is_life or line.risk_segment.endswith("annuities"):
        return False
    # Health cover can be written under either licence.
    return line.module == "life" or not writes_non_life
