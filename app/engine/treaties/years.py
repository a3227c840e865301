"""Simulated years of one portfolio through one programme: quota shares, then layers, then stop losses."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import log, log1p, sqrt

import numpy as np

from app.engine.arrays import Amounts
from app.engine.reinsurance.layer import Layer
from app.engine.reserving.simulation import keep_freed_memory
from app.engine.treaties.laws import NO_CLAIMS, Frequency, Severity

_CHUNK = 1 << 14  # years: their arrays stay in the processor's cache


@dataclass(frozen=True)
class LossModel:
    """A year of one portfolio, before reinsurance: large claims one by one, and the others as a log-normal total."""

    frequency: Frequency = NO_CLAIMS
    severity: Severity | None = None
    attritional: float = 0.0
    attritional_deviation: float = 0.0

    @property
    def large(self) -> float:
        return self.frequency.mean * self.severity.mean if self.severity and self.frequency.mean else 0.0

    @property
    def mean(self) -> float:
        return self.attritional + self.large


@dataclass(frozen=True)
class TreatyCover:
    """A treaty as it is written. A layer protects what the quota shares leave, and a stop loss what all others do."""

    layer: Layer
    kind: str = "per_risk"  # one of `programme.KINDS`

    @property
    def is_excess(self) -> bool:
        return self.kind in ("per_risk", "per_event")

    @property
    def band(self) -> tuple[float, float]:
        """Its deductible and its limit: of a claim for a layer, and of the year otherwise."""
        own = self.layer
        return (own.deductible, own.limit) if self.is_excess else (own.aggregate_deductible, own.aggregate_limit)


@dataclass(frozen=True, eq=False)
class Years:
    gross: Amounts
    ceded: Amounts  # covers by years, for the share that is placed
    reinstated: Amounts  # covers by years: reinstatement premiums, as a multiple of the initial premium

    @property
    def retained(self) -> Amounts:
        return np.asarray(self.gross - self.ceded.sum(axis=0))


def retention(covers: Sequence[TreatyCover]) -> float:
    """The share of each claim that the quota shares leave."""
    return 1 - sum(one.layer.share for one in covers if one.kind == "quota_share")


def on_gross_claims(layer: Layer, retained: float) -> Layer:
    """The layer that pays on whole claims what this one pays on their retained share."""
    return replace(
        layer,
        deductible=layer.deductible / retained,
        limit=layer.limit / retained,
        aggregate_deductible=layer.aggregate_deductible / retained,
        aggregate_limit=layer.aggregate_limit / retained,
        share=layer.share * retained,
    )


def simulate_years(
    model: LossModel,
    covers: Sequence[TreatyCover],
    count: int,
    generator: np.random.Generator,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Years:
    """Independent years, in random order. The claims do not depend on the covers, so programmes can share them."""
    keep_freed_memory()
    retained = retention(covers)
    layers = {
        index: replace(on_gross_claims(one.layer, retained), premium=1.0)
        for index, one in enumerate(covers)
        if one.is_excess
    }
    chances = model.frequency.probabilities(np.arange(model.frequency.largest + 1 if model.severity else 1))
    years = Years(np.empty(count), np.empty((len(covers), count)), np.zeros((len(covers), count)))
    for first in range(0, count, _CHUNK):
        size = min(_CHUNK, count - first)
        gross, ceded, reinstated = (whole[..., first : first + size] for whole in vars(years).values())
        totals = _large_claims(model, chances / chances.sum(), list(layers.values()), size, generator)
        gross[:] = totals[0] + _attritional(model, size, generator)
        for (index, layer), in_layer in zip(layers.items(), totals[1:], strict=True):
            ceded[index] = layer.recovery(in_layer)
            if any(layer.reinstatement_rates):
                reinstated[index] = layer.reinstatement_premium(in_layer)
        for index in (index for index, one in enumerate(covers) if one.kind == "quota_share"):
            ceded[index] = covers[index].layer.recovery(gross)
        if stop_losses := [index for index, one in enumerate(covers) if one.kind == "stop_loss"]:
            left = gross - np.delete(ceded, stop_losses, axis=0).sum(axis=0)
            ceded[stop_losses] = [covers[index].layer.recovery(left) for index in stop_losses]
        progress((first + size) / count)
    return years


def _large_claims(
    model: LossModel, chances: Amounts, layers: Sequence[Layer], size: int, generator: np.random.Generator
) -> Amounts:
    """Each year's total, then its total in each layer.

    With the years ranked by their number of claims, all those that have a k-th claim stand together. So no claim
    needs the number of its year, and one shuffle at the end restores a random order.
    """
    totals = np.zeros((1 + len(layers), size))
    if model.severity is None:
        return totals
    with_more = size - np.cumsum(generator.multinomial(size, chances))
    for reached in with_more[with_more > 0].tolist():
        claims = model.severity.draw(generator, reached)
        totals[0, :reached] += claims
        for total, layer in zip(totals[1:], layers, strict=True):
            total[:reached] += layer.in_layer(claims)
    return totals.take(generator.permutation(size), axis=1)


def _attritional(model: LossModel, size: int, generator: np.random.Generator) -> Amounts | float:
    if not (model.attritional > 0 and model.attritional_deviation):
        return model.attritional
    variance = log1p((model.attritional_deviation / model.attritional) ** 2)
    return np.exp(log(model.attritional) - variance / 2 + sqrt(variance) * generator.standard_normal(size))
