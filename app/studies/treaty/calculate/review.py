"""What a portfolio's price leaves aside, and where its data cannot bear it."""

from math import inf

from app.studies.treaty.calculate.history import Tell
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.calculate.portfolio import Teller
from app.studies.treaty.inputs.tables import LIMIT_FACTORS, PATTERNS, unused_by_laws
from app.studies.treaty.messages import TreatyNotices

_EXTRAPOLATED = 0.5  # of a layer's expected cost
_USUAL_QUOTES = (0.25, 10.0)  # multiples of the technical premium: a remote layer is dear, but not a thousand times
_FEWEST_HITS = 100  # simulated years


def review_portfolio(portfolio: CededPortfolio, about: Teller) -> None:
    tell, model = about(portfolio.name), portfolio.model
    _review_unused(portfolio, tell)
    layers = [one for one in portfolio.treaties if one.written.is_excess]
    kinds = {one.written.kind for one in layers}
    if "per_event" in kinds and (len(kinds) > 1 or portfolio.basis == "exposure"):
        tell(
            TreatyNotices.treaty_events_as_claims(
                names=tuple(one.name for one in layers if one.written.kind == "per_event")
            )
        )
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
