"""What a closing insures and reinsures, read once for every rule set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.closing.counterparties.inputs import COUNTERPARTY_LIST
from app.closing.protection.calculate.annuitants import LIFE_LINES, Annuitants, read_annuitants
from app.closing.protection.calculate.cover import Protection, read_protection
from app.closing.protection.calculate.health_exposures import Proposal, propose_exposures
from app.closing.provisions.checks import numbered, wrong_line
from app.closing.reinsurance.calculate.claims import with_recoveries
from app.closing.reinsurance.calculate.cover import Reinsurance, read_reinsurance, with_claimants_shares
from app.closing.reinsurance.calculate.programme import for_catastrophes
from app.closing.reserving.calculate.reserved import ReservedTriangle
from app.closing.underwriting.inputs.exposures import HealthExposures, NonLifeExposures, read_health, read_non_life
from app.closing.underwriting.inputs.tables import HEALTH_EXPOSURES, LIFE_SHOCKS, REGIONS_TABLE
from app.engine.capital.geography import Spread
from app.engine.capital.life import TERMS, shocks_of
from app.engine.counterparty_default import LOANS, MITIGATING, TYPE_1
from app.engine.provisions.segment import Segment
from app.engine.reinsurance.programme import InuringTreaty
from app.language import _
from app.model.closing import Closing
from app.model.display import show_percent
from app.model.errors import Incomplete, InputError
from app.model.recording import recording
from app.model.tables import Table

# Three thirds written as 33.3 % still make a whole.
_ROUNDING = 0.0011


@dataclass(frozen=True, eq=False)
class InsuredBusiness:
    closing: Closing
    segments: Sequence[Segment]  # with the cash flows of their annuitants, claimants and policies
    annuitants: Annuitants
    protection: Protection
    proposals: Sequence[Proposal]  # of health exposures, which follow hers in `health`
    non_life: NonLifeExposures | None
    health: HealthExposures | None
    programme: Sequence[InuringTreaty]  # next year's, as the catastrophe scenarios meet it
    reinsurance: Reinsurance
    spreads: Mapping[int, Spread]  # by the number of their segment
    rests_on: frozenset[str]  # the inputs of its exposures and its programme


def read_business(
    closing: Closing, segments: Sequence[Segment], reserved: Mapping[str, ReservedTriangle]
) -> InsuredBusiness:
    """For a closing that passes the general checks. Raises an InputError for the first fault in these tables."""
    _check_counterparties(closing[COUNTERPARTY_LIST])
    _check_shocks(closing[LIFE_SHOCKS], segments)
    reinsurance, segments = read_reinsurance(closing, segments)
    annuitants, protection = read_annuitants(closing, segments), read_protection(closing, segments)
    segments = with_claimants_shares(closing, segments, reinsurance, protection.claimants, protection.claimant_rows)
    with recording(*(one.cover_rests_on for one in segments), reinsurance.rests_on) as on_catastrophes:
        proposals = propose_exposures(closing, segments, protection)
        exposures = read_non_life(closing, segments), read_health(with_proposals(closing, proposals), segments)
        programme = for_catastrophes(reinsurance.treaties, segments, reinsurance.year)
    spreads = _spreads(closing[REGIONS_TABLE], segments)
    segments = protection.added_to(annuitants.added_to(segments))
    lives = {*annuitants.annuities, *protection.policies}
    reinsurance, segments = with_recoveries(closing, segments, reinsurance, reserved, lives)
    return InsuredBusiness(
        closing,
        segments,
        annuitants,
        protection,
        proposals,
        *exposures,
        programme,
        reinsurance,
        spreads,
        frozenset(on_catastrophes),
    )


def with_proposals(closing: Closing, proposals: Sequence[Proposal]) -> Closing:
    if not proposals:
        return closing
    return closing.with_rows(HEALTH_EXPOSURES, (*closing[HEALTH_EXPOSURES].rows, *(one.row for one in proposals)))


def _check_counterparties(table: Table) -> None:
    rows = table.filled()
    kinds = {
        "share": ("reinsurer",),
        "encumbered": ("reinsurer",),
        "deposit": ("reinsurer",),
        "solvency_ratio": (*MITIGATING, "deposit", "guarantee"),
        "status": TYPE_1,
        "collateral": (*MITIGATING, *LOANS),
    }
    for index, row in enumerate(rows):
        for key in (key for key, allowed in kinds.items() if row[key] and row["kind"] not in allowed):
            text = _("This cell does not apply to this kind of counterparty. Empty it, or change the kind.")
            raise InputError(text, table.place(index, key))
    if shared := [index for index, row in enumerate(rows) if row["share"] is not None]:
        total = sum(rows[index]["share"] for index in shared)
        others = any(row["kind"] == "reinsurer" and row["share"] is None and row["exposure"] for row in rows)
        if total > 1 + _ROUNDING or (total < 1 - _ROUNDING and not others):
            text = _("The reinsurers' shares add up to {total}. Make them 100 %.").format(total=show_percent(total))
            raise (InputError if total > 1 else Incomplete)(text, table.place(shared[-1], "share"))


def _check_shocks(table: Table, segments: Sequence[Segment]) -> None:
    for index, row, _number, segment in numbered(table, segments):
        module = segment.line.module
        if not segment.line.is_life:
            raise wrong_line(segment, LIFE_LINES, table.place(index, "segment"))
        if not any(row["shock"] in shocks_of(module, risk) for risk in TERMS[module]):
            lines = "29, 33, 35" if module == "life" else "30-32, 34, 36"
            raise wrong_line(segment, lines, table.place(index, "shock"))


def _spreads(table: Table, segments: Sequence[Segment]) -> dict[int, Spread]:
    entries, spreads = list(numbered(table, segments)), {}
    for index, _row, number, segment in entries:
        if number in spreads:
            continue
        if segment.line.is_life:
            raise wrong_line(segment, "1-28", table.place(index, "segment"))
        rows = [row for _index, row, other, _segment in entries if other == number]
        premiums, reserves = ({row["region"]: row[key] or 0.0 for row in rows} for key in ("premiums", "provisions"))
        keys = [amounts for amounts in (premiums, reserves) if any(amounts.values())]
        if not keys:
            text = _("This row has no amount. Fill it in, or delete the row.")
            raise Incomplete(text, table.place(index, "premiums"))
        shares = [{region: amount / sum(key.values()) for region, amount in key.items()} for key in keys]
        spreads[number] = Spread(shares[0], shares[-1])
    return spreads
