"""The factor that geographical diversification puts on each risk segment's volume."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.closing.rules.charges import ComputedCharges
from app.closing.undertaking.lines import RISK_SEGMENT_LABELS
from app.closing.underwriting.inputs.business import InsuredBusiness
from app.closing.underwriting.inputs.tables import REGIONS_TABLE
from app.closing.underwriting.messages import UnderwritingNotices
from app.engine.capital.geography import Diversification, diversifications
from app.engine.margin.projection import own_requirement
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.figures import Figure


@dataclass(frozen=True, eq=False)
class Geography(ComputedCharges):
    segments: Sequence[Diversification] = ()

    @property
    def volume_factors(self) -> dict[str, float]:
        """By risk segment. One that is absent takes 1."""
        return {one.risk_segment: one.factor for one in self.segments}


def assess_geography(business: InsuredBusiness, undertaking: Undertaking) -> Geography:
    if not business.spreads:
        return Geography()
    found = diversifications(own_requirement(undertaking).volumes, business.spreads, undertaking.rules)
    risk_segments = {segment.name: segment.line.risk_segment for segment in business.segments}
    table = [risk_segments[str(row["segment"])] for row in business.closing[REGIONS_TABLE].rows]
    figures = tuple(
        Figure(
            f"volume_factor.{one.risk_segment}",
            one.factor,
            (N_("Geographical diversification"), RISK_SEGMENT_LABELS[one.risk_segment]),
            "Art. 116" if one.module == "non_life" else "Art. 147",
            N_("0.75 + 0.25 × DIV, where DIV = Σ (volume of a region)² / (total volume)²."),
            is_ratio=True,
            parameters=("geography.diversifiable", f"geography.excluded.{one.risk_segment}"),
            rows={REGIONS_TABLE.name: tuple(index for index, name in enumerate(table) if name == one.risk_segment)},
            workings=("scr.geography",),
        )
        for one in found
    )
    allowed, notices = {one.risk_segment: one.allowed for one in found}, []
    for number, segment in enumerate(business.segments):
        if number in business.spreads and not allowed[segment.line.risk_segment]:
            notices.append(UnderwritingNotices.diversification_not_allowed(segment=segment.name))
        if number not in business.spreads and allowed.get(segment.line.risk_segment):
            notices.append(UnderwritingNotices.segment_without_region(segment=segment.name))
    return Geography(figures=figures, notices=tuple(notices), segments=found)
