"""From a portfolio's data to the law of its yearly claims, and each layer's cost by every method."""

from collections.abc import Callable
from dataclasses import replace
from math import inf, isclose

import numpy as np

from app.engine.arrays import Amounts
from app.engine.provisions.segment import Segment
from app.engine.treaties.experience import AsIfTriangle, Clause, yearly_shares
from app.engine.treaties.exposure import ProfileSeverity
from app.engine.treaties.laws import Frequency
from app.engine.treaties.years import LossModel, retention
from app.language import _
from app.model.recording import read_so_far
from app.studies.treaty.calculate.entries import Entries, check_programme, read_cover
from app.studies.treaty.calculate.history import Tell, extended, read_history
from app.studies.treaty.calculate.large_claims import capped, large_claims, read_profile
from app.studies.treaty.calculate.parts import CededPortfolio, PricedTreaty
from app.studies.treaty.inputs.tables import MOST_CLAIMS, PATTERNS, PORTFOLIOS, PROFILE, TERMS, TRIANGLES, YEARS
from app.studies.treaty.messages import TreatyNotices

_UNPAID = 0.05  # at the listing's last development
Teller = Callable[[str], Tell]  # gives the way to tell about a portfolio or a treaty


def read_portfolio(
    entries: Entries, year: int, find_segment: Callable[[], Segment | None], about: Teller
) -> CededPortfolio:
    """The segment is asked for late, so that the past years rest on the closing only if their premium does."""
    choices = entries[PORTFOLIOS][0]
    tell = about(choices["portfolio"])
    planned = next((one["premium"] for one in entries[YEARS] if one["year"] == year), None)
    if not (premium := choices["premium"] or planned or ((segment := find_segment()) and segment.premiums.next)):
        raise choices.lacks("premium", _("Give the premium that is expected for the priced year."))
    portfolio = CededPortfolio(choices, premium, read_history(entries, year, premium, tell))
    portfolio.history_inputs, segment = set(read_so_far()), find_segment()
    _add_treaties(portfolio, entries)
    layers = [one for one in portfolio.treaties if one.written.is_excess]
    _add_payments(portfolio, segment, about)
    for treaty in layers:
        _add_stability(treaty, about(treaty.name))
        _add_burning_cost(treaty, about(treaty.name))

    deductibles = (one.written.layer.deductible / one.retained for one in layers)
    lowest = min(filter(None, deductibles), default=inf)
    portfolio.large = large = large_claims(choices, portfolio.history, premium, lowest, tell)
    model = LossModel(large.frequency, large.severity) if large and large.frequency and large.severity else None
    for treaty in layers:
        treaty.modelled_cost = _cost(model, treaty)
    portfolio.basis = choices["basis"] or ("exposure" if not large and entries[PROFILE] else "model")
    if portfolio.basis == "burning_cost":
        model = _from_burning_cost(portfolio, layers, tell)
    _add_loss_ratio(portfolio, model, segment, tell)
    portfolio.profile = profile = read_profile(entries, premium, portfolio.loss_ratio, tell)
    for treaty in layers if profile else ():
        assert profile
        layer, largest = treaty.gross_layer, choices["largest_claim"] or inf
        limit = min(layer.limit, max(largest - layer.deductible, 0.0))
        treaty.exposure_costs = treaty.retained * profile.in_layer(layer.deductible, limit)
    if portfolio.basis == "exposure":
        if not profile:
            raise choices.lacks("basis", _("Exposure rating needs a risk profile. Give one, or choose another basis."))
        before, portfolio.loss_ratio = portfolio.loss_ratio, sum(profile.losses) / premium
        if before is not None and not isclose(before, portfolio.loss_ratio, abs_tol=5e-4):
            tell(TreatyNotices.treaty_loss_ratio_of_bands(ratio=portfolio.loss_ratio, own=before))
        severity = ProfileSeverity(min(choices["threshold"] or lowest, max(profile.sizes) / 2, lowest), profile)
        model = LossModel(severity.frequency, capped(choices, severity)) if severity.frequency.mean else None
    if model and model.frequency.mean > MOST_CLAIMS:
        text = _("More than {count} claims a year would exceed the threshold. Raise it, or check the units.")
        raise choices.wrong("threshold", text.format(count=MOST_CLAIMS))
    portfolio.model = _with_attritional(portfolio, model, tell)
    portfolio.model_inputs = set(read_so_far())
    return portfolio


def _add_treaties(portfolio: CededPortfolio, entries: Entries) -> None:
    treaties = [(one, read_cover(one)) for one in entries[TERMS]]
    for entry, cover in treaties:
        rows, together = zip(*(one for one in treaties if one[0]["programme"] == entry["programme"]), strict=True)
        if entry is rows[0]:
            check_programme(rows, together)
        clause = None if entry["stability"] == "none" else Clause(entry["stability"], entry["stability_margin"])
        portfolio.treaties.append(PricedTreaty(entry, portfolio, cover, clause, retention(together)))
    layers = {None, *(one.name for one in portfolio.treaties if one.written.is_excess)}
    for table, column in ((TRIANGLES, "incurred"), (PATTERNS, "factor")):
        for entry in (one for one in entries[table] if one["treaty"] not in layers and one[column] is not None):
            text = _("Only a layer has a triangle and factors of its own. Empty this cell, to give the portfolio's.")
            raise entry.wrong("treaty", text)


def _add_payments(portfolio: CededPortfolio, segment: Segment | None, about: Teller) -> None:
    history, tell = portfolio.history, about(portfolio.name)
    shared = history.payments(None, tell)
    listed = history.listing.payment_pattern() if history.listing else None
    others = {
        TreatyNotices.treaty_paid_as_listing: None if listed is None else yearly_shares(listed),
        TreatyNotices.treaty_paid_as_segment: yearly_shares(np.cumsum(segment.pattern)) if segment else None,
    }
    for treaty in portfolio.treaties:
        own = history.payments(treaty.name, about(treaty.name))
        if (given := shared if own is None else own) is not None:
            treaty.payments = given
            continue
        in_order = list(others.items())[:: 1 if treaty.written.is_excess else -1]
        in_order.append((TreatyNotices.treaty_paid_at_once, np.ones(1)))
        message, treaty.payments = next((message, one) for message, one in in_order if one is not None)
        tell(message(names=(treaty.name,)))
        if listed is not None and message is TreatyNotices.treaty_paid_as_listing and 1 - listed.max() > _UNPAID:
            tell(TreatyNotices.treaty_pattern_completed(share=float(1 - listed.max()), step=len(listed) + 1))


def _add_stability(treaty: PricedTreaty, tell: Tell) -> None:
    history = treaty.portfolio.history
    year, index = history.revaluation.year, history.revaluation.stability
    if treaty.clause is None:
        return
    if index.rate is None and len(index.values) < 2:
        text = _("A treaty has a stability clause. Give its index in the history, or its yearly inflation here.")
        raise treaty.portfolio.choices.lacks("stability_inflation", text)
    if index.rate is None and max(index.values) < year + len(treaty.payments) - 1:
        tell(extended("stability", index))
    changes = index.change(year, year + np.arange(len(treaty.payments)))
    treaty.stability = treaty.clause.expected(treaty.payments, changes)
    tell(TreatyNotices.treaty_stability(coefficient=treaty.stability))
    if history.listing and not history.listing.paid.any():
        tell(TreatyNotices.treaty_clause_without_payments())


def _add_burning_cost(treaty: PricedTreaty, tell: Tell) -> None:
    history, layer = treaty.portfolio.history, treaty.written.layer
    if (triangle := history.triangle(treaty.name)) is not None:
        treaty.experience = history.experience(triangle, treaty.name, tell)
    elif listing := history.listing:
        kept = history.complete_above(layer.deductible / treaty.retained, tell)
        triangle = listing.by_year(listing.in_layer(layer, treaty.clause, treaty.retained))
        # An incomplete year would bend the factors too.
        triangle[history.listed & ~kept] = np.nan
        treaty.experience = history.experience(triangle, treaty.name, tell, kept)
    if treaty.experience and not treaty.experience.ratio:
        tell(TreatyNotices.treaty_never_reached())


def _cost(model: LossModel | None, treaty: PricedTreaty) -> float | None:
    layer = treaty.gross_layer
    if not (model and model.severity) or layer.deductible < model.severity.threshold * (1 - 1e-9):
        return None
    each = model.severity.in_layer(layer.deductible, layer.limit)
    return treaty.retained * model.frequency.mean * each if each < inf else None


def _from_burning_cost(portfolio: CededPortfolio, layers: list[PricedTreaty], tell: Tell) -> LossModel | None:
    """The number of claims is set so that the lowest working layer costs what it burnt. Their law does the rest."""
    large = portfolio.large
    if not (large and large.severity):
        return None
    for treaty in sorted(layers, key=lambda one: one.gross_layer.deductible):
        each = _cost(LossModel(Frequency(1.0), large.severity), treaty)
        if each and treaty.experience and treaty.experience.ratio:
            mean = treaty.experience.ratio * portfolio.premium / each
            tell(TreatyNotices.treaty_from_burning_cost(name=treaty.name, frequency=mean))
            dispersion = large.frequency.dispersion if large.frequency else 1.0
            return LossModel(Frequency.with_dispersion(mean, dispersion), large.severity)
    raise portfolio.choices.lacks("basis", _("No layer above the threshold has a burning cost. Choose another basis."))


def _add_loss_ratio(portfolio: CededPortfolio, model: LossModel | None, segment: Segment | None, tell: Tell) -> None:
    history, choices = portfolio.history, portfolio.choices
    if (triangle := history.triangle(None)) is not None:
        triangle = triangle * history.revaluation.factors(history.years, triangle.shape[1])
        is_split, kept = choices["attritional_only"], None
        if not is_split and (listed := _listed(portfolio, triangle.shape[1])) is not None:
            if (short := np.asarray((listed > triangle * (1 + 1e-6)).any(axis=1))).any():
                text = _("The large claims of {year} exceed the triangle. Check the units, and whether it holds them.")
                raise choices.wrong("attritional_only", text.format(year=history.named(short)[0]))
            triangle, is_split = np.maximum(triangle - listed, 0), True
            # A year that the listing does not wholly cover would keep its large claims, and bear the load as well.
            if portfolio.large and portfolio.large.counts:
                kept = portfolio.large.kept
        portfolio.experience = history.experience(triangle, None, tell, kept)
        portfolio.load = _load(portfolio, model, is_split, tell)
    if choices["loss_ratio"] is not None:
        portfolio.loss_ratio = choices["loss_ratio"]
    elif portfolio.experience:
        portfolio.loss_ratio = portfolio.experience.ratio + portfolio.load if portfolio.load < inf else None
    elif segment and segment.premiums.loss_ratio:
        portfolio.loss_ratio = segment.premiums.loss_ratio
        tell(TreatyNotices.treaty_loss_ratio_of_segment(ratio=portfolio.loss_ratio))


def _listed(portfolio: CededPortfolio, periods: int) -> Amounts | None:
    """The large claims in each cell of the triangle. Where the listing does not reach, its nearest cell stands."""
    listing = portfolio.history.listing
    if not (listing and portfolio.large):
        return None
    amounts = listing.by_year(listing.as_if * (listing.as_if > portfolio.large.threshold))
    first, last = np.argmax(listing.known, axis=1), AsIfTriangle(amounts, {}).ages
    nearest = np.clip(np.arange(periods), first[:, None], last[:, None])
    return np.nan_to_num(np.take_along_axis(amounts, nearest, axis=1))


def _load(portfolio: CededPortfolio, model: LossModel | None, is_split: bool, tell: Tell) -> float:
    large = portfolio.large
    if (load := portfolio.choices["large_claim_load"]) is not None:
        if load and not is_split:
            tell(TreatyNotices.treaty_load_on_whole())
        return float(load)
    if is_split and model:
        return model.large / portfolio.premium
    if is_split and large and large.counts:
        tell(TreatyNotices.treaty_load_observed())
        return float(large.amounts.sum() / large.counts.exposures.sum()) / portfolio.premium
    if is_split:
        tell(TreatyNotices.treaty_no_load())
    return 0.0


def _with_attritional(portfolio: CededPortfolio, model: LossModel | None, tell: Tell) -> LossModel | None:
    """The attritional claims are what the large ones leave of the loss ratio."""
    choices, experience, premium = portfolio.choices, portfolio.experience, portfolio.premium
    is_needed = any(not one.written.is_excess for one in portfolio.treaties)
    if model and model.large == inf:
        return model
    if portfolio.loss_ratio is None:
        if is_needed:
            text = _("A quota share or a stop loss needs the loss ratio. Fill it in, or give the portfolio's triangle.")
            raise choices.lacks("loss_ratio", text)
        return model
    model = model or LossModel()
    if model.large > portfolio.loss_ratio * premium * (1 + 1e-9):
        tell(TreatyNotices.treaty_large_exceed_all(large=model.large / premium, ratio=portfolio.loss_ratio))
        portfolio.loss_ratio = model.large / premium
    volatility = experience.deviation if experience and choices["volatility"] is None else choices["volatility"]
    is_split = choices["attritional_only"] or portfolio.history.listing
    if volatility is None:
        tell(TreatyNotices.treaty_no_volatility())
    elif choices["volatility"] is None and model.severity and not is_split:
        tell(TreatyNotices.treaty_volatility_of_whole())
    attritional = max(portfolio.loss_ratio * premium - model.large, 0.0)
    return replace(model, attritional=attritional, attritional_deviation=(volatility or 0.0) * premium)
