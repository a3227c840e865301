"""Running the construction study on each of its segments."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

from app.closing.provisions.inputs import PREMIUMS
from app.closing.reserving.calculate.reserved import sampling_of
from app.closing.reserving.calculate.segments import ReservedSegments, segment_inputs
from app.closing.reserving.calculate.triangle import TriangleInputs, unfitted_ratios
from app.closing.reserving.inputs.choices import THREADS
from app.closing.reserving.inputs.tables import SEGMENTS
from app.closing.rules.rule_sets import own_and_compared_rules
from app.closing.undertaking.lines import LINES
from app.engine.construction.inflation import Inflation
from app.engine.construction.nested import Method
from app.engine.construction.provisions import SiteProvisions
from app.engine.construction.regulatory import Regulatory, regulatory_psnem
from app.engine.construction.risk import Risk, RiskChoices, reserve_risk
from app.engine.notices import Notice, Refusal
from app.engine.reserving.result import Reserving
from app.engine.rules import Rules
from app.language import _
from app.model.closing import Closing
from app.model.errors import Incomplete, InputError, Place
from app.model.feature import holds_only_studies
from app.model.recording import read_so_far, recorded
from app.model.results import FeatureResults, Sources
from app.model.simulator import Simulator
from app.studies.construction.calculate.guarantee import Guarantee, Guarantees
from app.studies.construction.calculate.reading import SitesRefused, own_row, read_inflation, read_provisions
from app.studies.construction.inputs import CONSTRUCTION_CHOICES_TABLE, DECLARATIONS, INFLATION_SCENARIOS, SITE_YEARS
from app.studies.construction.messages import ConstructionNotices

_MOST_UNSTABLE = 0.01
_LARGEST_MULTIPLE = 1.5


def study_construction(sources: Sources) -> tuple[Guarantees, FeatureResults]:
    closing, simulator, findings, inflation = sources.closing, sources.simulator, FeatureResults(), None
    # Its own copy, so that its parameters are not counted among those of the SCR.
    rules, of_the_rules = own_and_compared_rules(closing)[0], read_so_far()
    try:
        inflation = read_inflation(closing, findings.notices)
    except InputError as error:
        findings.problems.append(error)
    found = Guarantees(rules_rest_on=of_the_rules, risk_rests_on=read_so_far())
    reserved, names = (
        sources.results[ReservedSegments].reservings,
        closing.segments_named_in((*DECLARATIONS, SITE_YEARS)),
    )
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
    guarantee = Guarantee(name, row, "paid" in inputs.triangles, provisions, _regulatory(provisions, rules, notices))
    if holds_only_studies(closing):
        notices += [ConstructionNotices.construction_alone()] * bool(line)
    else:
        notices.append(ConstructionNotices.psnem_in_closing(amount=provisions.psnem))
        if line and provisions.psnem > 0:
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
        raise InputError(ConstructionNotices.describe(risk), Place(table=f"site_years.{name}"))
    if not isinstance(risk, Risk):
        refused = risk and ConstructionNotices.construction_warning(
            triangle=_("Nested bootstrap"), text=ConstructionNotices.describe(risk)
        )
        notices.append(refused or ConstructionNotices.construction_pending())
        return replace(guarantee, asked=asked)
    guarantee = replace(guarantee, asked=asked, risk=risk)
    notices += _on_the_risk(guarantee, risk)
    return guarantee


def _regulatory(provisions: SiteProvisions, rules: Rules, notices: list[Notice]) -> Regulatory | None:
    try:
        return regulatory_psnem(provisions, rules)
    except Refusal as refusal:
        notices.append(refusal.reason)
        return None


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
