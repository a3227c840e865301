"""Running the construction study on each of its segments, and what it finds for each."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from app.closing.provisions.calculate import AddedProvisions
from app.closing.provisions.inputs import PREMIUMS
from app.closing.reserving.calculate.given import TriangleInputs
from app.closing.reserving.calculate.reserved import sampling_of
from app.closing.reserving.calculate.segments import ReservedSegments, segment_inputs
from app.closing.reserving.calculate.triangle import Unfitted, unfitted_ratios
from app.closing.reserving.inputs.choices import THREADS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.reserving.triangle_study import StudiedTriangles
from app.closing.rules.rule_sets import own_and_compared_rules
from app.closing.undertaking.lines import LINES
from app.engine.construction.inflation import Inflation
from app.engine.construction.nested import Method
from app.engine.construction.provisions import SiteProvisions
from app.engine.construction.regulatory import Regulatory, regulatory_psnem
from app.engine.construction.risk import Risk, RiskChoices, reserve_risk
from app.engine.notices import Notice, Refusal
from app.engine.provisions.segment import Segment
from app.engine.reserving.result import Reserving
from app.engine.rules import Rules
from app.language import N_, _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.feature import holds_only_studies
from app.model.recording import Recorded, read_so_far, recorded
from app.model.results import FeatureResults, Results, Sources
from app.model.simulator import Simulator
from app.studies.construction.calculate.reading import SitesRefused, own_row, read_inflation, read_provisions
from app.studies.construction.inputs import CONSTRUCTION_CHOICES_TABLE, DECLARATIONS, INFLATION_SCENARIOS, SITE_YEARS
from app.studies.construction.messages import ConstructionNotices

PARTS = {"psap": N_("PSAP"), "psnem": N_("PSNEM"), "total": N_("PSAP and PSNEM")}
_MOST_UNSTABLE = 0.01
_LARGEST_MULTIPLE = 1.5


@dataclass(frozen=True, eq=False)
class Guarantee(Recorded):
    name: str
    choices: Mapping[str, Any]  # its row of the construction table, with the defaults
    has_paid: bool  # without a paid triangle, the PSAP lacks the case reserves
    provisions: SiteProvisions
    regulatory: Regulatory | None = None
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


@dataclass(frozen=True, eq=False)
class Guarantees(AddedProvisions, StudiedTriangles):
    by_segment: dict[str, Guarantee] = field(default_factory=dict)
    unfitted: dict[str, dict[str, Unfitted | None]] = field(default_factory=dict)  # by refused segment, then exhibit
    rules_rest_on: frozenset[str] = frozenset()
    risk_rests_on: frozenset[str] = frozenset()  # besides its segment: the rules and the inflation

    def added_to(self, segment: Segment) -> Segment:
        """The PSAP is its reserve already. The claims of sites still to open occur as slowly as the others."""
        if segment.name not in self.by_segment:
            return segment
        guarantee = self.by_segment[segment.name]
        return replace(
            segment,
            unmanifested=guarantee.provisions.psnem_payments,
            unmanifested_at_risk=guarantee.choices["psnem_at_risk"],
            pattern=guarantee.provisions.new_site_pattern,
        )

    def reservings(self) -> Iterator[tuple[str, Reserving]]:
        for name, guarantee in self.by_segment.items():
            yield name, guarantee.provisions.occurred
            yield f"{name} (PSNEM)", guarantee.provisions.manifestation


def guarantees_of(results: Results) -> Guarantees:
    return results.get(Guarantees) or Guarantees()


def study_construction(sources: Sources) -> tuple[Guarantees, FeatureResults]:
    closing, simulator, findings, inflation = sources.closing, sources.simulator, FeatureResults(), None
    # Its own copy, so that its parameters are not counted among those of the SCR.
    rules, of_the_rules = own_and_compared_rules(closing)[0], read_so_far()
    try:
        inflation = read_inflation(closing, findings.notices)
    except InputError as error:
        findings.problems.append(error)
    found = Guarantees(rules_rest_on=of_the_rules, risk_rests_on=read_so_far())
    reserved = sources.results[ReservedSegments].reservings
    names = closing.segments_named_in((*DECLARATIONS, SITE_YEARS))
    if not names and holds_only_studies(closing):
        text = _("Inflation scenarios alone make no study. Give the triangles of a construction segment.")
        findings.problems.append(Incomplete(text, INFLATION_SCENARIOS.place()))
    for name in names:
        notices: list[Notice] = []
        try:
            guarantee = _guarantee(closing, name, reserved.get(name), rules, inflation, simulator, notices)
        except InputError as error:
            findings.problems.append(error)
            found.unfitted[name] = {
                "occurrence_ratios": unfitted_ratios(_inputs(closing, name), stand_in="incurred"),
                "link_ratios": error.ratios if isinstance(error, SitesRefused) else None,
            }
        else:
            found.by_segment[name], findings.simulated[name] = guarantee, guarantee.risk is not None
            findings.seeds.update([guarantee.asked.sampling.seed] if guarantee.asked and guarantee.risk else [])
        findings.pending.update([name] if ConstructionNotices.construction_pending() in notices else [])
        findings.notices.extend(item.about(segment=name) for item in notices)
    findings.notices.extend(_overall(rules, list(found.by_segment.values())))
    return found, findings


def _inputs(closing: Closing, name: str) -> TriangleInputs:
    return segment_inputs(closing, own_row(closing, SEGMENTS, name))


@recorded
def _guarantee(
    closing: Closing,
    name: str,
    reserved: Reserving | None,
    rules: Rules,
    inflation: Inflation | None,
    simulator: Simulator,
    notices: list[Notice],
) -> Guarantee:
    inputs, row = _inputs(closing, name), own_row(closing, CONSTRUCTION_CHOICES_TABLE, name)
    if (line := LINES.get(inputs.row["lob"])) and line.module != "non_life":
        text = _("Segment “{name}” has construction data, so it needs a non-life line, such as 7 or 8.")
        raise InputError(text.format(name=name), SEGMENTS.place("lob"))
    provisions, choices = read_provisions(closing, inputs, reserved, notices)
    guarantee = Guarantee(name, row, "paid" in inputs.triangles, provisions)
    try:
        guarantee = replace(guarantee, regulatory=regulatory_psnem(provisions, rules))
    except Refusal as refusal:
        notices.append(refusal.reason)
    if holds_only_studies(closing):
        notices += [ConstructionNotices.construction_alone()] * bool(line)
    else:
        notices.append(ConstructionNotices.psnem_in_closing(amount=provisions.psnem))
        if row["psnem_at_risk"]:
            notices.append(ConstructionNotices.psnem_at_risk())
        elif line and provisions.psnem > 0:
            share = rules["non_life.premium_reserve_multiple"] * rules[f"reserve_sigma.{line.risk_segment}"]
            notices.append(ConstructionNotices.psnem_outside_scr(share=share, amount=share * provisions.psnem))
        if own_row(closing, PREMIUMS, name)["existing_later"]:
            notices.append(ConstructionNotices.psnem_counted_twice())
    sampling = sampling_of({**inputs.row, "process": row["process"], "scaling": None})
    if sampling is None:
        notices.append(ConstructionNotices.construction_not_simulated())
        return guarantee

    method = Method(row["factor_error"], row["deferred_variance"])
    asked = RiskChoices(sampling, rules["capital.confidence"], method, inflation)
    data = (*sorted(inputs.triangles.items()), closing.triangle(SITE_YEARS, name), provisions.sites.premiums.tobytes())
    form = (inputs.row["amounts"], inputs.row["development"], row["site_basis"], provisions.sites.years.tobytes())
    key: Hashable = (data, form, provisions.occurred.choices, choices, asked)
    risk = simulator.once(key, lambda progress: reserve_risk(provisions, asked, closing[THREADS], progress))
    if isinstance(risk, Notice) and risk.code == ConstructionNotices.simulations_out_of_range.code:
        raise InputError(ConstructionNotices.describe(risk), Place(table=f"{SITE_YEARS.name}.{name}"))
    if not isinstance(risk, Risk):
        refused = risk and ConstructionNotices.construction_warning(
            triangle=_("Nested bootstrap"), text=ConstructionNotices.describe(risk)
        )
        notices.append(refused or ConstructionNotices.construction_pending())
        return replace(guarantee, asked=asked)
    guarantee = replace(guarantee, asked=asked, risk=risk)
    notices += _on_the_risk(guarantee, risk)
    return guarantee


def _on_the_risk(guarantee: Guarantee, risk: Risk) -> Iterator[Notice]:
    if not guarantee.choices["factor_error"]:
        yield ConstructionNotices.site_factors_certain()
    if risk.unstable > _MOST_UNSTABLE * risk.count:
        yield ConstructionNotices.construction_unstable(share=risk.unstable / risk.count)
    if not all(check.holds for check in risk.checks.values()):
        yield ConstructionNotices.construction_inconsistent()
    multiplied, added = guarantee.scr("multiplicative"), guarantee.scr("additive")
    if multiplied is None:
        yield ConstructionNotices.scaling_impossible()
    elif added and (chosen := guarantee.scr()) and max(chosen / added, added / chosen) > _LARGEST_MULTIPLE:
        yield ConstructionNotices.scaling_far(multiple=chosen / added)


def _overall(rules: Rules, guarantees: list[Guarantee]) -> Iterator[Notice]:
    used = {key: one for key, one in rules.used.items() if key.startswith("psnem.")}
    if any(one.regulatory for one in guarantees):
        if any(one.unconfirmed for one in used.values()):
            yield ConstructionNotices.psnem_unconfirmed()
        if keys := tuple(key for key, one in used.items() if one.overridden):
            yield ConstructionNotices.psnem_overridden(keys=keys)
    if sum(one.risk is not None for one in guarantees) > 1:
        yield ConstructionNotices.construction_added_up()
