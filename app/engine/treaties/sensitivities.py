"""What moves a treaty's capital: its dependence, volatility, size, duration, layers and rates (Cissoko, 5.2)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, inf, sqrt

import numpy as np

from app.engine.curves.curve import Curve
from app.engine.reinsurance.layer import Layer
from app.engine.treaties.expectation import expectation
from app.engine.treaties.laws import Capped, Frequency, GeneralisedPareto, LogNormal, Pareto, Severity, Weibull
from app.engine.treaties.pricing import Offer, Price, discount_factor, price
from app.engine.treaties.years import LossModel, TreatyCover, Years, on_gross_claims, retention, simulate_years

_UNLIMITED_CUTS = (2.5, 5.0)  # multiples of the deductible, as the paper cuts its 2 at 5 and 10
_MOST_CLAIMS_MULTIPLE = 10


@dataclass(frozen=True)
class Case:
    """A treaty on its portfolio. It has several offers once it is cut into layers."""

    model: LossModel
    covers: tuple[TreatyCover, ...]
    offers: tuple[tuple[int, Offer], ...]  # each with the rank of its cover

    @classmethod
    def of(cls, model: LossModel, covers: Sequence[TreatyCover], rank: int, offer: Offer) -> "Case":
        """Only a stop loss needs the rest of its programme."""
        own = covers[rank]
        if own.kind == "stop_loss":
            return cls(model, tuple(covers), ((rank, offer),))
        alone = TreatyCover(on_gross_claims(own.layer, retention(covers)), own.kind) if own.is_excess else own
        return cls(model, (alone,), ((0, offer),))

    @property
    def cover(self) -> TreatyCover:
        return self.covers[self.offers[0][0]]

    @property
    def offer(self) -> Offer:
        return self.offers[0][1]

    def with_offer(self, offer: Offer) -> "Case":
        return replace(self, offers=((self.offers[0][0], offer),))

    def on(self, model: LossModel) -> "Case":
        return replace(self, model=model).with_offer(replace(self.offer, expected=_expected(model, self.cover)))


@dataclass(frozen=True)
class Variant:
    """Amounts are summed over the layers."""

    subject: str  # one of those of `_cases`, or `base`
    change: float
    prices: tuple[Price, ...]

    def total(self, find: Callable[[Price], float]) -> float:
        return sum(map(find, self.prices))


def sensitivities(
    base: Case, curve: Curve, count: int, seed: Sequence[int], progress: Callable[[float], None]
) -> tuple[Variant, ...]:
    """The base first. Every case starts from the same seed, and those that change no claim share their years."""
    cases = [("base", 1.0, base), *_cases(base, curve)]

    def years_of(case: Case, done: int) -> Years:
        generator = np.random.Generator(np.random.SFC64(list(seed)))
        return simulate_years(case.model, case.covers, count, generator, lambda _fraction: progress(done / len(cases)))

    found, usual = [], years_of(base, 0)
    for done, (subject, change, case) in enumerate(cases):
        years = usual if (case.model, case.covers) == (base.model, base.covers) else years_of(case, done)
        prices = (price(offer, years.ceded[rank], years.reinstated[rank]) for rank, offer in case.offers)
        found.append(Variant(subject, change, tuple(prices)))
        progress((done + 1) / len(cases))
    return tuple(found)


def _cases(base: Case, curve: Curve) -> Iterator[tuple[str, float, Case]]:
    subjects: dict[str, tuple[Callable[[Case, float], Case | None], tuple[float, float]]] = {
        "dependence": (_dependent, (0.1, 10.0)),  # multiples of the concentration
        "branch_tau": (_tied, (0.5, 1.5)),  # of the tau that replaces it
        "volatility": (_volatile, (0.5, 2.0)),  # of the attritional claims' standard deviation
        "tail": (with_tail, (1.2, 0.8)),  # of Pareto's alpha: the paper's 2.5 becomes 3 and 2
        "size": (_sized, (0.5, 2.0)),
        "duration": (_slowed, (0.5, 2.0)),
        "layers": (cut, (2, 3)),
        "rates": (lambda case, shift: _discounted(case, Curve(curve.maturities, curve.rates + shift)), (-0.01, 0.01)),
    }
    for subject, (changed, changes) in subjects.items():
        yield from ((subject, change, case) for change in changes if (case := changed(base, change)))


def _expected(model: LossModel, cover: TreatyCover) -> tuple[float, float] | None:
    if cover.is_excess and model.severity:
        found = expectation(model.frequency, model.severity, cover.layer)
        return found.loss, found.reinstated
    return (cover.layer.share * model.mean, 0.0) if cover.kind == "quota_share" else None


def _dependent(case: Case, multiple: float) -> Case | None:
    basis = replace(case.offer.basis, concentration=case.offer.basis.concentration * multiple)
    return case.with_offer(replace(case.offer, basis=basis)) if basis.branch_tau is None else None


def _tied(case: Case, multiple: float) -> Case | None:
    basis = case.offer.basis
    if basis.branch_tau is None or basis.branch_tau * multiple >= 1:
        return None
    return case.with_offer(replace(case.offer, basis=replace(basis, branch_tau=basis.branch_tau * multiple)))


def _volatile(case: Case, multiple: float) -> Case | None:
    model = case.model
    if case.cover.is_excess or not (model.attritional > 0 and model.attritional_deviation):
        return None
    return case.on(replace(model, attritional_deviation=multiple * model.attritional_deviation))


def with_tail(case: Case, power: float) -> Case | None:
    """The number of claims changes so that the layer, or else the portfolio, expects the same loss."""
    model, layer = case.model, case.cover.layer if case.cover.is_excess else Layer()
    if not (model.severity and (severity := _to_the_power(model.severity, power))):
        return None
    before, after = (one.in_layer(layer.deductible, layer.limit) for one in (model.severity, severity))
    if not 0 < before / _MOST_CLAIMS_MULTIPLE < after < inf:
        return None
    frequency = Frequency.with_dispersion(model.frequency.mean * before / after, model.frequency.dispersion)
    return case.on(replace(model, frequency=frequency, severity=severity))


def _to_the_power(law: Severity, power: float) -> Severity | None:
    """Its survival function to this power; for a log-normal law, the nearest one. None for a risk profile."""
    match law:
        case Pareto():
            return replace(law, shape=law.shape * power)
        case GeneralisedPareto():
            return replace(law, shape=law.shape / power, scale=law.scale / power)
        case Weibull():
            return replace(law, scale=law.scale * power ** (-1 / law.shape))
        case LogNormal():
            return replace(law, shape=law.shape / sqrt(power))
        case Capped() if within := _to_the_power(law.law, power):
            return replace(law, law=within)
    return None


def _sized(case: Case, multiple: float) -> Case | None:
    """That many independent portfolios, at the same rate and the same internal expenses."""
    if case.cover.kind == "stop_loss":  # its terms are those of one size
        return None
    model, offer = case.model, case.offer
    frequency = Frequency.with_dispersion(multiple * model.frequency.mean, model.frequency.dispersion)
    deviation = sqrt(multiple) * model.attritional_deviation
    sized = LossModel(frequency, model.severity, multiple * model.attritional, attritional_deviation=deviation)
    return case.with_offer(replace(offer, premium=offer.premium and multiple * offer.premium)).on(sized)


def _slowed(case: Case, multiple: float) -> Case:
    """The loss takes this many times as long to be known. It is paid, and so discounted, as before."""
    known = (0.0, *case.offer.known, 1.0)
    years = np.arange(1, ceil(multiple * (len(known) - 1)) + 1)
    slowed = np.interp(years / multiple, np.arange(len(known)), known)
    return case.with_offer(replace(case.offer, known=tuple(slowed.tolist())))


def cut(case: Case, count: float) -> Case | None:
    """Into equal layers, which share the quote and the internal expenses by their expected losses."""
    layer, offer = case.cover.layer, case.offer
    if not case.cover.is_excess or layer.aggregate_deductible or layer.aggregate_limit < inf or not layer.deductible:
        return None
    if layer.limit < inf:
        edges = (layer.deductible + np.linspace(0, layer.limit, int(count) + 1)).tolist()
    else:
        edges = [layer.deductible * multiple for multiple in (1, *_UNLIMITED_CUTS[: int(count) - 1], inf)]
    layers = (replace(layer, deductible=low, limit=high - low) for low, high in pairwise(edges))
    covers = [TreatyCover(one, case.cover.kind) for one in layers]
    expected = [_expected(case.model, one) or (0.0, 0.0) for one in covers]
    if not (whole := sum(loss for loss, _reinstated in expected)):
        return None
    offers = []
    for own in expected:
        terms = replace(offer.terms, internal_expenses=offer.terms.internal_expenses * own[0] / whole)
        premium = offer.premium and offer.premium * own[0] / whole
        offers.append(replace(offer, terms=terms, premium=premium, expected=own))
    return Case(case.model, tuple(covers), tuple(enumerate(offers)))


def _discounted(case: Case, curve: Curve) -> Case:
    offer = case.offer
    terms = replace(offer.terms, discount_factor=discount_factor(np.array(offer.payments), curve))
    rates = curve.spot(np.arange(len(offer.rates)) + 1)
    return case.with_offer(replace(offer, terms=terms, rates=tuple(rates.tolist())))
