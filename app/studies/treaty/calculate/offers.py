"""All that a treaty's price rests on: its expected loss, its discounting, and the reinsurer's capital."""

from dataclasses import asdict
from math import inf

import numpy as np

from app.engine.curves.curve import Curve
from app.engine.notices import Notice, Refusal
from app.engine.provisions.segment import Segment
from app.engine.treaties.capital import (
    EXAMPLE_CONCENTRATION,
    EXAMPLE_FACTORS,
    CapitalFactors,
    RequiredReturn,
    TimeParameters,
    TracParameters,
)
from app.engine.treaties.comparison import Placement, SubjectPortfolio
from app.engine.treaties.expectation import expectation
from app.engine.treaties.pricing import CapitalBasis, Offer
from app.engine.treaties.value import Terms, discount_factor
from app.language import _
from app.model.closing import Closing
from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.calculate.portfolio import Teller
from app.studies.treaty.inputs import settings
from app.studies.treaty.messages import TreatyNotices

_BRANCH_OF_LINE = {4: "motor", 5: "motor", 6: "marine", 7: "fire", 8: "liability", 9: "credit"}


def capital_basis(closing: Closing, portfolio: CededPortfolio, segment: Segment | None, tell: Tell) -> CapitalBasis:
    choices = portfolio.choices
    branch = choices["branch"] or _BRANCH_OF_LINE.get(segment.line.number if segment else 0, "other_property")
    examples = asdict(EXAMPLE_FACTORS[branch])
    factors = CapitalFactors(**{key: choices[f"{key}_factor"] or value for key, value in examples.items()})
    if factors.minimum > factors.maximum:
        raise choices.wrong("minimum_factor", _("The minimum factor exceeds the maximum. Correct one of the two."))

    rates = (
        closing[settings.REQUIRED_RETURN],
        closing[settings.TAX_RATE],
        closing[settings.RISK_FREE_RATE],
        closing[settings.CURRENCY_RATE],
    )
    time = TimeParameters(
        closing[settings.TIME_EXPONENT], closing[settings.GOING_CONCERN], closing[settings.GRADUAL_SHARE]
    )
    parameters = TracParameters(
        RequiredReturn(*rates), time, closing[settings.GROUP_DIVERSIFICATION], closing[settings.MINIMUM_CAPITAL]
    )
    method, concentration = closing[settings.CAPITAL_METHOD], choices["concentration"]
    if method == "variation" and not all(choices[f"{key}_factor"] for key in examples):
        tell(TreatyNotices.treaty_example_factors(branch=branch))
    taus = (choices["branch_tau"], choices["treaty_tau"])
    if taus[0] is not None and concentration is not None:
        raise choices.wrong("branch_tau", _("Give the concentration or the taus, not both."))
    if taus[0] is None and taus[1] is not None:
        raise choices.lacks("branch_tau", _("The treaty's tau needs that of its branch. Give both, or neither."))
    if method != "variation" and concentration is None and taus[0] is None:
        tell(TreatyNotices.treaty_example_concentration(names=(portfolio.name,)))
    concentration = EXAMPLE_CONCENTRATION if concentration is None else concentration
    return CapitalBasis(method, factors, concentration, parameters, *taus)


def place(portfolio: CededPortfolio, curve: Curve, basis: CapitalBasis, about: Teller) -> SubjectPortfolio | None:
    """Gives its offer to each treaty that can be priced. None if there is none."""
    placements = []
    for programme in dict.fromkeys(one.programme for one in portfolio.treaties):
        together = [one for one in portfolio.treaties if one.programme == programme]
        reasons = {one: _obstacle(one) for one in together}
        for treaty in together:
            # What comes later in the programme pays on what the others leave.
            before = [one for one in together if one.is_proportional or treaty.written.kind == "stop_loss"]
            if reasons[treaty] or any(map(reasons.get, before)):
                about(treaty.name)(reasons[treaty] or TreatyNotices.treaty_after_unpriced())
            else:
                treaty.offer = _offer(treaty, curve, basis, about(treaty.name))
        if offers := {one: one.offer for one in together if one.offer}:
            names, covers, commissions = zip(
                *((one.name, one.cover, one.terms["commission"]) for one in offers), strict=True
            )
            placements.append(Placement(programme, names, covers, tuple(offers.values()), commissions))
            for treaty in offers:
                treaty.placement = placements[-1]
    return (
        SubjectPortfolio(portfolio.name, portfolio.model, tuple(placements)) if portfolio.model and placements else None
    )


def _obstacle(treaty: PricedTreaty) -> Notice | None:
    model = treaty.portfolio.model
    if not treaty.written.is_excess:
        return None if model and model.mean < inf else TreatyNotices.treaty_infinite_mean()
    if not (model and model.severity):
        return TreatyNotices.treaty_no_model()
    if treaty.gross_layer.deductible < model.severity.threshold * (1 - 1e-9):
        return TreatyNotices.treaty_below_threshold()
    try:
        treaty.expectation = expectation(model.frequency, model.severity, treaty.gross_layer)
    except Refusal as refusal:
        return refusal.reason
    return None


def _offer(treaty: PricedTreaty, curve: Curve, basis: CapitalBasis, tell: Tell) -> Offer:
    model, terms, layer, expected = treaty.portfolio.model, treaty.terms, treaty.written.layer, None
    assert model
    if treaty.is_proportional:
        expected = (layer.share * model.mean, 0.0)
    elif found := treaty.expectation:
        expected = (found.loss, found.reinstated)
        if not found.in_layer:
            tell(TreatyNotices.treaty_out_of_reach())
    if layer.capacity == inf and layer.limit == inf and model.severity and model.severity.moments <= 2:
        tell(TreatyNotices.treaty_infinite_variance())
    experience = treaty.experience or (None if treaty.written.is_excess else treaty.portfolio.experience)
    numbers = treaty.portfolio.large.numbers if treaty.portfolio.large and treaty.written.is_excess else None
    projection = experience.projection if experience and experience.ratio else numbers
    is_developed = projection is not None and bool((projection.factors != 1).any())
    known = 1 / projection.to_ultimate if projection and is_developed else np.cumsum(treaty.payments)
    return Offer(
        Terms(
            discount_factor(treaty.payments, curve),
            terms["commission"] + terms["brokerage"],
            terms["internal_expenses"],
        ),
        basis,
        treaty.is_proportional,
        treaty.quote,
        expected,
        tuple(treaty.payments.tolist()),
        tuple(known.tolist()),
        tuple(curve.spot(np.arange(len(known) + 1) + 1).tolist()),
    )
