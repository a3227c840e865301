"""One construction segment, with all that was computed for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from app.closing.provisions.calculate import AddedProvisions
from app.closing.reserving.calculate.triangle import Unfitted
from app.engine.construction.provisions import SiteProvisions
from app.engine.construction.regulatory import Regulatory
from app.engine.construction.risk import Risk, RiskChoices
from app.engine.provisions.segment import Segment
from app.language import N_, _
from app.model.recording import Recorded
from app.model.results import Results

PARTS = {"psap": N_("PSAP"), "psnem": N_("PSNEM"), "total": N_("PSAP and PSNEM")}


@dataclass(frozen=True, eq=False)
class Guarantee(Recorded):
    name: str
    choices: Mapping[str, Any]  # its row of the construction table, with the defaults
    has_paid: bool  # without a paid triangle, the PSAP lacks the case reserves
    provisions: SiteProvisions
    regulatory: Regulatory | None
    asked: RiskChoices | None = None
    risk: Risk | None = None

    @property
    def booked(self) -> float:
        given = self.choices["booked"]
        return self.provisions.psap + self.provisions.psnem if given is None else float(given)

    @property
    def model(self) -> str:
        """The one that gives the reserve SCR."""
        return "inflated" if self.asked and self.asked.inflation else "nested"

    def part_name(self, part: str) -> str:
        name = _(PARTS[part])
        return name if self.has_paid or part == "psnem" else _("{part}, without case reserves").format(part=name)

    def scr(self, scaling: str | None = None, model: str | None = None) -> float | None:
        multiplied = (scaling or self.choices["scaling"]) == "multiplicative"
        return self.risk.scr(model or self.model, self.booked if multiplied else None) if self.risk else None

    def added_to(self, segment: Segment) -> Segment:
        """The PSAP is its reserve already. The claims of sites still to open occur as slowly as the others."""
        return replace(segment, unmanifested=self.provisions.psnem_payments, pattern=self.provisions.new_site_pattern)


@dataclass(frozen=True, eq=False)
class Guarantees(AddedProvisions):
    by_segment: dict[str, Guarantee] = field(default_factory=dict)
    unfitted: dict[str, dict[str, Unfitted | None]] = field(default_factory=dict)  # by refused segment, then exhibit
    rules_rest_on: frozenset[str] = frozenset()
    risk_rests_on: frozenset[str] = frozenset()  # besides its segment: the rules and the inflation

    def added_to(self, segment: Segment) -> Segment:
        return self.by_segment[segment.name].added_to(segment) if segment.name in self.by_segment else segment


def guarantees_of(results: Results) -> Guarantees:
    return results.get(Guarantees) or Guarantees()
