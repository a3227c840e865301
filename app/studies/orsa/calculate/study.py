"""Running the ORSA on a finished closing."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from app.closing.reserving.calculate.segments import ReservedSegments
from app.closing.reserving.inputs.choices import SEED
from app.closing.rules.rule_sets import closing_rules
from app.closing.solvency.calculate import Assessment, assess
from app.closing.solvency.valuation import Valuation
from app.engine.notices import Notice
from app.engine.orsa.accounts import TaxableProfits, excess_after_loss, profits_after_loss
from app.engine.reserving.simulation import Progress
from app.language import _
from app.model.errors import Incomplete, InputError
from app.model.feature import without_following
from app.model.fields import Field
from app.model.fingerprint import whole_fingerprint
from app.model.recording import read_so_far, record, recorded
from app.model.results import FeatureResults, Sources
from app.studies.orsa.calculate import assessments, events
from app.studies.orsa.calculate.assessments import Measured, Orsa
from app.studies.orsa.calculate.board import board_questions
from app.studies.orsa.calculate.deviation import module_deviations
from app.studies.orsa.calculate.draws import draw_shocks
from app.studies.orsa.calculate.futures import Futures, simulate_futures
from app.studies.orsa.calculate.opening import Opening
from app.studies.orsa.calculate.plan import Stress, read_plan, read_stresses
from app.studies.orsa.calculate.projection import PlanProjection, ProjectedYear, Unprojectable
from app.studies.orsa.calculate.review import on_the_assumptions, on_the_results
from app.studies.orsa.calculate.searches import reverse_stresses, solutions
from app.studies.orsa.calculate.size import size_tests
from app.studies.orsa.calculate.stresses import Course, as_planned, can_strike, stressed
from app.studies.orsa.inputs import settings
from app.studies.orsa.inputs.tables import ACTIONS, FINANCE, LIMITS, PLAN, SHOCKS
from app.studies.orsa.messages import OrsaNotices


def study_orsa(sources: Sources) -> tuple[Orsa, FeatureResults]:
    closing, findings = sources.closing, FeatureResults()
    today, reserved = _finished(sources), sources.results[ReservedSegments].by_segment
    # Again with its own copy of the rules, so that its parameters are not counted among those of the closing.
    rules = closing_rules(closing, today.rules.name)
    opening = Opening(assess(today.underwriting.business, rules, today.choices.simulated))
    mix = opening.investments.mix if opening.investments else {}
    plan = read_plan(closing, opening.segments, mix, findings.notices)
    projection = PlanProjection(opening, plan, sources.checkpoint)
    stresses = read_stresses(closing, opening.segments, plan, findings.notices)
    try:
        years, central = as_planned(projection)
    except Unprojectable as error:
        raise InputError(error.text, PLAN.place()) from None
    measured = assessments.measured_volatilities(reserved, opening.segments)
    limits = {row["risk"]: row["limit"] for row in closing[LIMITS].filled()}
    event, reinsurer = events.catastrophe(opening.assessment, 1.0), events.largest_reinsurer(opening.assessment, 1.0)
    courses = dict(_stressed(projection, central, stresses, findings.notices))
    orsa = Orsa(
        closing,
        opening,
        plan,
        central,
        courses,
        {"catastrophe": event.path if event else (), "reinsurer": reinsurer[:1] if reinsurer else ()},
        assessments.risk_profile(opening.assessment, measured),
        [assessments.scr_with(one.assessment, measured) for one in years],
        assessments.tolerances(central.standings, closing[settings.TARGET], limits),
        _future_profits(opening, central),
        board_questions(projection, years, central, courses, findings.notices),
        size_tests(projection, years, central),
        module_deviations(opening, assessments.assessed_with(opening.assessment, measured), central, courses),
    )
    findings.notices.extend(on_the_assumptions(opening, plan))
    orsa = _with_reverse(orsa, projection, years, sources, findings)
    orsa = _with_solutions(orsa, projection, years, sources, findings)
    orsa = _with_futures(orsa, projection, years, measured, sources, findings)
    findings.notices.extend(on_the_results(orsa))
    return orsa, findings


def _future_profits(opening: Opening, central: Course) -> TaxableProfits:
    """Those that the plan still makes after the loss of the SCR, for the closing's Article 207."""
    assessment = opening.assessment
    movements = central.movements[: int(assessment.rules["future_profits.years"])]
    left = excess_after_loss(central.standings[0], assessment.absorption.charges.get("adjustment.provisions", 0.0))
    return profits_after_loss(movements, left, assessment.curves.basic)


def _finished(sources: Sources) -> Assessment:
    place = PLAN.place()
    if not sources.results.is_closed:
        raise Incomplete(_("The ORSA projects the closing, so it waits for the closing to be complete."), place)
    assessment = sources.results[Valuation].assessment
    if assessment.stopped or assessment.margin is None or assessment.scr <= 0:
        text = _("The ORSA needs today's SCR and risk margin. Mend the warnings, or run the simulations.")
        raise Incomplete(text, place)
    if assessment.solvency.funds is None:
        raise Incomplete(_("The ORSA needs today's own funds. Give the balance sheet, or enter them."), place)
    return assessment


def _stressed(
    projection: PlanProjection, central: Course, stresses: list[Stress], notices: list[Notice]
) -> Iterator[tuple[Stress, Course]]:
    left_out = []
    for stress in stresses:
        absent = [one.kind for one in stress.shocks if not can_strike(projection, one.kind, one.segment)]
        if absent and stress.is_ready_made:
            left_out.append(stress.title)
        elif absent:
            notices.append(OrsaNotices.orsa_stress_strikes_nothing(stress=stress.title, shock=_(SHOCKS[absent[0]])))
        else:
            try:
                found = stressed(projection, stress)
            except Unprojectable as error:
                notices.append(OrsaNotices.orsa_stress_unvalued(stress=stress.title, reason=error.text))
                continue
            if [one.coverage for one in found.standings] == [one.coverage for one in central.standings]:
                notices.append(OrsaNotices.orsa_stress_changes_nothing(stress=stress.title))
            yield stress, found
    notices += [OrsaNotices.orsa_stresses_left_out(stresses=tuple(left_out))] * bool(left_out)


def _key(sources: Sources) -> Hashable:
    """All that a projection depends on."""
    closing = sources.closing
    keys: tuple[Field, ...] = (settings.YEARS, *settings.OF_THE_PLAN)
    plan = without_following(closing).with_settings({key: closing[key] for key in keys})
    return whole_fingerprint(plan.with_table(closing[PLAN]).with_table(closing[FINANCE]))


def _part(sources: Sources, setting: Field) -> tuple[int, int]:
    """Its share of the progress bar, among all that is asked for."""
    settled = sources.closing.settings
    asked = [key for key in (settings.REVERSE.key, settings.SOLVE.key, settings.SIMULATIONS.key) if settled.get(key)]
    return asked.index(setting.key), len(asked)


def _with_reverse(
    orsa: Orsa, projection: PlanProjection, years: Sequence[ProjectedYear], sources: Sources, findings: FeatureResults
) -> Orsa:
    found = None
    if sources.closing[settings.REVERSE]:
        found = sources.simulator.once(
            ("orsa.reverse", _key(sources), orsa.target),
            lambda progress: reverse_stresses(projection, years, orsa.target, progress),
            _part(sources, settings.REVERSE),
        )
        findings.pending.update(["reverse"] * (found is None))
        findings.simulated["reverse"] = found is not None
    if not isinstance(found, tuple):
        findings.notices.append(OrsaNotices.orsa_no_reverse())
        return orsa
    return replace(orsa, reverse=found)


def _with_solutions(
    orsa: Orsa, projection: PlanProjection, years: Sequence[ProjectedYear], sources: Sources, findings: FeatureResults
) -> Orsa:
    closing, stresses = sources.closing, list(orsa.stresses)
    if not closing[settings.SOLVE]:
        return orsa
    if (first := closing[settings.SOLVE_FROM]) > orsa.plan.years:
        findings.notices.append(OrsaNotices.orsa_solve_too_late().at(settings.SOLVE_FROM.key))
        return orsa
    found = sources.simulator.once(
        ("orsa.solve", _key(sources), orsa.target, first, *stresses),
        lambda progress: solutions(projection, years, stresses, first, orsa.target, progress),
        _part(sources, settings.SOLVE),
    )
    findings.pending.update(["solve"] * (found is None))
    findings.simulated["solve"] = isinstance(found, tuple)
    if isinstance(found, Notice):
        findings.notices.append(found)
    return replace(orsa, solutions=found, solutions_rest_on=read_so_far()) if isinstance(found, tuple) else orsa


@recorded
def _with_futures(
    orsa: Orsa,
    projection: PlanProjection,
    years: Sequence[ProjectedYear],
    measured: Measured,
    sources: Sources,
    findings: FeatureResults,
) -> Orsa:
    closing = sources.closing
    count, found, own_seed = closing[settings.SIMULATIONS], None, closing[settings.FUTURES_SEED]
    seed = (own_seed if settings.FUTURES_SEED.key in closing.settings else closing[SEED]) or 0
    if count:
        from app.studies.scenarios.calculate.choosing import chosen_model  # it needs scipy, which is slow to import

        try:
            chosen = chosen_model(closing)
        except InputError as problem:
            findings.notices.append(OrsaNotices.orsa_futures_refused(text=closing.catalogue.for_window(problem)))
            return orsa
        segments, volatilities = projection.opening.segments, closing[settings.VOLATILITIES]
        segments = assessments.with_volatilities(segments, measured) if volatilities == "own" else segments

        members, actions = closing[settings.MEMBERS_VOLATILITY], orsa.board.actions
        record([ACTIONS.name])

        def run(progress: Progress) -> Futures:
            drawn = draw_shocks(projection, chosen.model, segments, count, seed, progress)
            return simulate_futures(projection, years, drawn, actions, progress)

        key = ("orsa.futures", _key(sources), chosen.model, volatilities, members, count, seed, *actions)
        found = sources.simulator.once(key, run, _part(sources, settings.SIMULATIONS))
        findings.pending.update(["futures"] * (found is None))
        findings.simulated["futures"] = isinstance(found, Futures)
        if isinstance(found, Futures):
            findings.seeds.add(seed)
            findings.notices.extend(
                OrsaNotices.orsa_on_scenarios(text=closing.catalogue.describe(one)) for one in chosen.notices
            )
            return replace(orsa, futures=found, futures_rest_on=read_so_far())
    if isinstance(found, Notice):
        findings.notices.append(OrsaNotices.orsa_futures_refused(text=closing.catalogue.describe(found)))
    else:
        findings.notices.append(OrsaNotices.orsa_no_futures())
    return orsa
