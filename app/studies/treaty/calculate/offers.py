"""All that a treaty's price rests on, what it leaves aside, and where the data cannot bear it."""

from dataclasses import asdict
from math import inf

import numpy as np

from app.engine.curves.curve import Curve
from app.engine.notices import Notice, Refusal
from app.engine.provisions.segment import Segment
from app.engine.treaties import capital
from app.engine.treaties.comparison import Placement, SubjectPortfolio
from app.engine.treaties.expectation import expectation
from app.engine.treaties.pricing import CapitalBasis, Offer, Terms, discount_factor
from app.language import _
from app.model.closing import Closing
from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.calculate.portfolio import Teller
from app.studies.treaty.inputs import settings
from app.studies.treaty.inputs.tables import LIMIT_FACTORS, PATTERNS, unused_by_laws
from app.studies.treaty.messages import TreatyNotices

_BRANCH_OF_LINE = {4: "motor", 5: "motor", 6: "marine", 7: "fire", 8: "liability", 9: "credit"}
_EXTRAPOLATED = 0.5  # of a layer's expected cost
_USUAL_QUOTES = (0.25, 10.0)  # multiples of the technical premium: a remote layer is dear, but not a thousand times
_FEWEST_HITS = 100  # simulated years


def capital_basis(closing: Closing, portfolio: CededPortfolio, segment: Segment | None, tell: Tell) -> CapitalBasis:
    choices = portfolio.choices
    branch = choices["branch"] or _BRANCH_OF_LINE.get(segment.line.number if segment else 0, "other_property")
    examples = asdict(capital.EXAMPLE_FACTORS[branch])
    factors = capital.CapitalFactors(**{key: choices[f"{key}_factor"] or value for key, value in examples.items()})
    if factors.minimum > factors.maximum:
        raise choices.wrong("minimum_factor", _("The minimum factor exceeds the maximum. Correct one of the two."))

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
    concentration = capital.EXAMPLE_CONCENTRATION if concentration is None else concentration
    return CapitalBasis(method, factors, concentration, _trac_parameters(closing), *taus)


def _trac_parameters(closing: Closing) -> capital.TracParameters:
    required = capital.RequiredReturn(
        spread=closing[settings.REQUIRED_RETURN],
        risk_free=closing[settings.RISK_FREE_RATE],
        tax=closing[settings.TAX_RATE],
        treaty_rate=closing[settings.CURRENCY_RATE],
    )
    shares = {"going_concern": closing[settings.GOING_CONCERN], "gradual_share": closing[settings.GRADUAL_SHARE]}
    time = capital.TimeParameters(closing[settings.TIME_EXPONENT], **shares)
    left, minimum = closing[settings.GROUP_DIVERSIFICATION], closing[settings.MINIMUM_CAPITAL]
    return capital.TracParameters(required, time, group_diversification=left, minimum=minimum)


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
            names, covers = tuple(one.name for one in offers), tuple(one.cover for one in offers)
            commissions = tuple(one.terms["commission"] for one in offers)
            placements.append(Placement(programme, names, covers, tuple(offers.values()), commissions))
            for treaty in offers:
                treaty.placement = placements[-1]
    model = portfolio.model
    return SubjectPortfolio(portfolio.name, model, tuple(placements)) if model and placements else None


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
    expenses = terms["commission"] + terms["brokerage"]
    costs = Terms(discount_factor(treaty.payments, curve), expenses, terms["internal_expenses"])
    patterns = (tuple(one.tolist()) for one in (treaty.payments, known, curve.spot(np.arange(len(known) + 1) + 1)))
    return Offer(costs, basis, treaty.is_proportional, treaty.quote, expected, *patterns)


def review_portfolio(portfolio: CededPortfolio, about: Teller) -> None:
    tell, model = about(portfolio.name), portfolio.model
    _review_unused(portfolio, tell)
    layers = [one for one in portfolio.treaties if one.written.is_excess]
    events = tuple(one.name for one in layers if one.written.kind == "per_event")
    if events and (len(events) < len(layers) or portfolio.basis == "exposure"):
        tell(TreatyNotices.treaty_events_as_claims(names=events))
    for treaty in layers:
        _review_reach(treaty, about(treaty.name))
    if not (model and model.severity and portfolio.treaties):
        return
    if model.severity.moments <= 2 and all(one.written.layer.limit < inf for one in portfolio.treaties):
        tell(TreatyNotices.treaty_year_unbounded())
    if portfolio.loss_ratio is None:
        costs = [one.expectation.loss for one in layers if one.expectation]
        if (most := max([model.large if model.large < inf else 0.0, *costs])) > portfolio.premium:
            tell(TreatyNotices.treaty_large_exceed_premium(large=most / portfolio.premium))


def _review_unused(portfolio: CededPortfolio, tell: Tell) -> None:
    """Each column that is filled in to no effect, and why."""
    choices, entries, large = portfolio.choices, portfolio.history.entries, portfolio.large
    for column in (one for one in unused_by_laws(choices) if choices[one] is not None):
        tell(TreatyNotices.treaty_unused_by_law(column=column))
    if choices["large_claim_load"] is not None and not portfolio.experience:
        tell(TreatyNotices.treaty_unused_without_triangle(column="large_claim_load"))
    if entries[LIMIT_FACTORS] and choices["curve"] != "limit_factors":
        tell(TreatyNotices.treaty_unused_by_law(column="limit_factors"))
    developed = {one.name for one in portfolio.treaties if one.experience} | ({None} if portfolio.experience else set())
    if any(one["factor"] and one["treaty"] not in developed for one in entries[PATTERNS]):
        tell(TreatyNotices.treaty_unused_factors(column="factor"))
    if any(one["count_factor"] and (one["treaty"] or not (large and large.numbers)) for one in entries[PATTERNS]):
        tell(TreatyNotices.treaty_unused_factors(column="count_factor"))


def _review_reach(treaty: PricedTreaty, tell: Tell) -> None:
    portfolio, layer = treaty.portfolio, treaty.gross_layer
    large = portfolio.large
    if not (treaty.offer and large and large.severity and len(large.amounts)) or portfolio.basis == "exposure":
        return
    largest, whole = float(large.amounts[-1]), large.severity.in_layer(layer.deductible, layer.limit)
    seen = large.severity.in_layer(layer.deductible, min(max(largest - layer.deductible, 0.0), layer.limit))
    if 0 < whole < inf and 1 - seen / whole > _EXTRAPOLATED:
        tell(TreatyNotices.treaty_extrapolated(share=1 - seen / whole, amount=largest))


def review_price(treaty: PricedTreaty, count: int, about: Teller) -> None:
    price, tell, tell_all = treaty.price, about(treaty.name), about("")
    assert price
    hits, is_stop_loss = round(price.loss.positive * count), treaty.written.kind == "stop_loss"
    if hits < _FEWEST_HITS and (price.expected_loss or is_stop_loss):
        tell(TreatyNotices.treaty_seldom_hit(hits=hits, count=count))
    if is_stop_loss and hits > count / 2:
        tell(TreatyNotices.treaty_stop_loss_low(share=price.loss.positive))
    technical, (least, most) = price.chosen.technical_premium, _USUAL_QUOTES
    if treaty.quote is None:
        tell_all(TreatyNotices.treaty_not_quoted(names=(treaty.name,)))
    elif technical and not treaty.is_proportional and not least < treaty.quote / technical < most:
        tell(TreatyNotices.treaty_quote_far(quote=treaty.quote, technical=technical))
    if not treaty.terms["internal_expenses"] and not treaty.terms["brokerage"]:
        tell_all(TreatyNotices.treaty_no_expenses(names=(treaty.name,)))
