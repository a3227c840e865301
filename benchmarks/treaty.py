"""1,000,000 years of a three-layer programme, against gemact's Monte Carlo. The target is 40 times faster.

Both give each layer's yearly losses as an ordered distribution, their mean, and the premium net of reinstatements.
gemact is given the layers as a list, which is quicker for it than a tower. Times are of the processor, on one thread.
"""

import time
from math import inf

import numpy as np

from app.engine.reinsurance.layer import Layer
from app.engine.treaties.expectation import expectation
from app.engine.treaties.laws import Frequency, Pareto
from app.engine.treaties.pricing import Outline
from app.engine.treaties.years import LossModel, TreatyCover, simulate_years

YEARS = 1_000_000
RUNS = 5
# Cissoko's laws and cuts (5.2.2.3), in millions, with yearly terms added.
MODEL = LossModel(Frequency(4.56), Pareto(2.0, 2.5))
LAYERS = (
    Layer(2.0, 3.0, aggregate_deductible=1.0, reinstatements=3, reinstatement_rates=(1.0,)),
    Layer(5.0, 5.0, reinstatements=2, reinstatement_rates=(0.5,)),
    Layer(10.0, 20.0, reinstatements=1, reinstatement_rates=(1.0,)),
)


def margelle(years: int, seed: int) -> list[float]:
    found = simulate_years(
        MODEL, [TreatyCover(one) for one in LAYERS], years, np.random.Generator(np.random.SFC64(seed))
    )
    return [
        Outline.of(ceded).mean / (1 + paid.mean()) for ceded, paid in zip(found.ceded, found.reinstated, strict=True)
    ]


def peer(layers: tuple[Layer, ...], frequency: object = None, severity: object = None, **method: object) -> list[float]:
    """Each layer's pure premium, net of what its reinstatements bring."""
    import gemact

    structure = [
        gemact.Layer(
            deductible=one.deductible,
            cover=one.limit,
            aggr_deductible=one.aggregate_deductible,
            share=one.share,
            **(
                {"n_reinst": int(one.reinstatements), "reinst_percentage": one.reinstatement_rates[0]}
                if one.reinstatements < inf
                else {"aggr_cover": one.aggregate_limit}
            ),
        )
        for one in layers
    ]
    model = gemact.LossModel(
        severity or gemact.Severity("genpareto", {"c": 1 / 2.5, "loc": 2.0, "scale": 2.0 / 2.5}),
        frequency or gemact.Frequency("poisson", {"mu": 4.56}),
        gemact.PolicyStructure(structure),
        **method,
    )
    return [float(one) for one in model.pure_premium_dist]


def main() -> None:
    assert MODEL.severity
    peer(LAYERS, aggr_loss_dist_method="mc", n_sim=100, random_state=1)  # the imports are not timed
    exact = [expectation(MODEL.frequency, MODEL.severity, one) for one in LAYERS]
    print("Exact premiums:", ", ".join(f"{one.loss / (1 + one.reinstated):.4f}" for one in exact), end="\n\n")
    print("| Run | Margelle (s) | gemact (s) | Ratio | Margelle's premiums | gemact's |\n|---|--:|--:|--:|---|---|")
    ratios = []
    for run in range(1, RUNS + 1):
        start = time.process_time()
        ours = margelle(YEARS, run)
        middle = time.process_time()
        theirs = peer(LAYERS, aggr_loss_dist_method="mc", n_sim=YEARS, random_state=run)
        own, other = middle - start, time.process_time() - middle
        premiums = " | ".join(", ".join(f"{one:.4f}" for one in side) for side in (ours, theirs))
        print(f"| {run} | {own:.3f} | {other:.1f} | {other / own:.0f} | {premiums} |", flush=True)
        ratios.append(other / own)
    print(f"\nMedian ratio: {np.median(ratios):.0f}")


if __name__ == "__main__":
    main()
