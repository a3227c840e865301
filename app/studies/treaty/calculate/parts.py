"""What the study finds, by portfolio, by treaty and by programme."""

from dataclasses import dataclass, field

import numpy as np

from app.closing.analyses.calculate import Position
from app.engine.arrays import Amounts
from app.engine.reinsurance.layer import Layer
from app.engine.treaties.comparison import Placement, SimulatedProgrammes
from app.engine.treaties.expectation import Expectation
from app.engine.treaties.experience import Clause, LossExperience
from app.engine.treaties.exposure import ExposureProfile
from app.engine.treaties.pricing import Offer, Price
from app.engine.treaties.sensitivities import Variant
from app.engine.treaties.years import LossModel, TreatyCover, on_gross_claims
from app.studies.treaty.calculate.entries import PlacedRow
from app.studies.treaty.calculate.history import PastYears
from app.studies.treaty.calculate.large_claims import LargeClaims


@dataclass(eq=False)
class CededPortfolio:
    choices: PlacedRow
    premium: float
    history: PastYears
    treaties: list["PricedTreaty"] = field(default_factory=list)
    large: LargeClaims | None = None
    experience: LossExperience | None = None  # of its triangle
    load: float = 0.0  # for large claims, on top of that
    loss_ratio: float | None = None  # of all claims
    profile: ExposureProfile | None = None
    basis: str = "model"
    model: LossModel | None = None  # None if its layers cannot be priced and it has no loss ratio
    # What was read for its past years; then for its model too; then for its offers too.
    history_inputs: set[str] = field(default_factory=set)
    model_inputs: set[str] = field(default_factory=set)
    offer_inputs: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        return str(self.choices["portfolio"])


@dataclass(eq=False)
class PricedTreaty:
    """Amounts are for the share that is placed, unless said otherwise."""

    terms: PlacedRow
    portfolio: CededPortfolio
    written: TreatyCover
    clause: Clause | None
    retained: float  # the share of each claim that its programme's quota shares leave
    payments: Amounts = field(default_factory=lambda: np.ones(1))
    stability: float = 1.0  # what the clause is expected to multiply the deductible and the limit by
    experience: LossExperience | None = None  # the layer's, at 100 %
    modelled_cost: float | None = None  # in the layer at 100 %, before its yearly terms, by frequency and severity
    exposure_costs: Amounts | None = None  # the same by exposure rating, for each band
    expectation: Expectation | None = None  # on the portfolio's basis
    offer: Offer | None = None  # None if it cannot be priced; a notice says why
    placement: Placement | None = None
    price: Price | None = None  # None until it is simulated
    variants: tuple[Variant, ...] = ()  # its sensitivities, once they are asked for and simulated

    @property
    def name(self) -> str:
        return str(self.terms["treaty"])

    @property
    def programme(self) -> str:
        return str(self.terms["programme"])

    @property
    def is_proportional(self) -> bool:
        return self.written.kind == "quota_share"

    @property
    def cover(self) -> TreatyCover:
        """With the expected effect of its stability clause."""
        return TreatyCover(self.written.layer.stabilised(self.stability), self.written.kind)

    @property
    def gross_layer(self) -> Layer:
        return on_gross_claims(self.cover.layer, self.retained)

    @property
    def subject_premium(self) -> float:
        """What its rate applies to."""
        return self.written.layer.share * self.portfolio.premium * (1 if self.is_proportional else self.retained)

    @property
    def quote(self) -> float | None:
        """For a quota share, the premium that is ceded."""
        rate = 1.0 if self.is_proportional else self.terms["rate"]
        return self.terms["premium"] if rate is None else rate * self.subject_premium

    @property
    def expected_loss(self) -> float | None:
        if self.price:
            return self.price.expected_loss
        return self.offer.expected[0] if self.offer and self.offer.expected else None


@dataclass(frozen=True, eq=False)
class Standing:
    """The closing under one arrangement of next year's reinsurance."""

    position: Position
    compared: Position  # under the other rule set
    charges: dict[str, float]  # by risk


@dataclass(frozen=True, eq=False)
class BuyersView:
    closed: Standing
    bare: Standing  # without the cover that the programmes replace
    programmes: dict[str, Standing]
    compared_rules: str


@dataclass(eq=False)
class Pricing:
    year: int
    portfolios: dict[str, CededPortfolio] = field(default_factory=dict)
    simulation: SimulatedProgrammes | None = None
    programmes: dict[str, list[PricedTreaty]] = field(default_factory=dict)  # those whose treaties are all priced
    buyer: BuyersView | None = None
    simulation_inputs: set[str] = field(default_factory=set)
    buyer_inputs: set[str] = field(default_factory=set)

    @property
    def treaties(self) -> dict[str, PricedTreaty]:
        return {one.name: one for portfolio in self.portfolios.values() for one in portfolio.treaties}
