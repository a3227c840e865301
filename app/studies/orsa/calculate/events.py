"""The two stresses that go through the reinsurance: a catastrophe, and a reinsurer's default."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from app.closing.solvency.calculate import Assessment
from app.closing.underwriting.calculate.catastrophe import HEALTH, NON_LIFE
from app.engine.counterparty_default import secured_amount
from app.engine.orsa.underwriting import Technical
from app.engine.reinsurance.programme import InuringTreaty, settle


class Event(NamedTuple):
    path: tuple[str, ...]  # of the scenario in its charge; the risk alone where that charge was entered
    account: Technical
    recoveries: Mapping[InuringTreaty, float]


def catastrophe(assessment: Assessment, multiple: float) -> Event | None:
    """The scenario that costs most after reinsurance at this multiple of its losses. It is settled within the year."""
    underwriting, events = assessment.underwriting, []
    for risk in (NON_LIFE, HEALTH):
        if entered := assessment.undertaking.entered.get(risk):
            events.append(Event((risk,), Technical(claims_paid=multiple * entered), {}))
        elif charge := underwriting.catastrophes[risk].charge:
            for path, one in charge.walk():
                if one.settlement and one.settlement.gross:
                    loss = replace(one.settlement.loss, amounts=multiple * one.settlement.loss.amounts)
                    paid = settle(loss, underwriting.business.programme)
                    account = Technical(
                        claims_paid=paid.gross, premiums_ceded=paid.reinstated, recovered=paid.recovered
                    )
                    events.append(Event((risk, *path[1:]), account, paid.recoveries))
    return min(events, key=lambda event: event.account.cash, default=None)


def largest_reinsurer(
    assessment: Assessment, share_lost: float, event: Event | None = None
) -> tuple[str, float] | None:
    """The one whose default costs most, and that cost. Each owes its part of the `event`'s recoveries too."""
    reinsurers = [one for one in assessment.undertaking.counterparties if one.kind == "reinsurer"]
    total, losses = sum(one.exposure for one in reinsurers), defaultdict[str, float](float)
    recoveries, owed = event.recoveries if event else {}, assessment.undertaking.owed
    for rank, one in enumerate(reinsurers):
        part = one.share or (one.exposure / total if total else 1 / len(reinsurers))
        due = float(owed.parts_of(recoveries)[rank]) if owed else part * sum(recoveries.values())
        unsecured = one.exposure + due - secured_amount(one, assessment.rules)
        losses[one.name] += share_lost * max(unsecured, 0.0)
    return max(losses.items(), key=lambda item: item[1], default=None)
