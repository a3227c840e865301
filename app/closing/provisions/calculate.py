"""The tables of a checked closing, as the engine's segments."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import numpy as np

from app.closing.provisions.inputs import CASH_FLOWS, PREMIUMS, RENEWAL
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.undertaking.lines import LINES
from app.engine.arrays import Amounts
from app.engine.lines import Line
from app.engine.provisions.segment import Premiums, Segment, recognised_share
from app.engine.reserving.result import Reserving
from app.engine.reserving.specific_volatility import Volatility
from app.model.closing import Closing
from app.model.recording import recording


class AddedProvisions:
    """What a study that feeds the closing adds to its segments."""

    def added_to(self, segment: Segment) -> Segment:
        raise NotImplementedError


def read_segments(
    closing: Closing, reservings: Mapping[str, Reserving], volatilities: Mapping[str, Mapping[str, Volatility]]
) -> list[Segment]:
    with recording() as on_premiums:
        premiums = {row["segment"]: _premiums(row, closing) for row in closing[PREMIUMS].filled()}
    with recording() as on_flows:
        rows, flows = closing[SEGMENTS].filled(), closing[CASH_FLOWS].filled()
    writes_non_life = any(not LINES[row["lob"]].is_life for row in rows)
    segments = []
    for row in rows:
        name, line = row["segment"], LINES[row["lob"]]
        gross, ceded = _entered_flows([flow for flow in flows if flow["segment"] == name])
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
                premiums=premiums.get(name, Premiums()),
                ceded_share=row["ceded_share"],
                claims_expense_ratio=row["claims_expense_ratio"],
                excess_of_loss=row["excess_of_loss"],
                life_activity=life,
                volatilities=volatilities.get(name, {}),
                rests_on=frozenset(on_flows),
                cover_rests_on=frozenset(on_flows | on_premiums),
            )
        )
    return segments


def _premiums(row: Mapping[str, Any], closing: Closing) -> Premiums:
    recognised = row["next"] * recognised_share(closing[RENEWAL] == "january")
    defaults = {"recognised_next": recognised, "written": row["last"]}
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
