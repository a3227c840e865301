"""The named figures of the best estimate, down to each segment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.closing.reserving.inputs.tables import OCCURRENCE_KINDS
from app.engine.arrays import Amounts
from app.engine.undertaking import Undertaking
from app.language import N_
from app.model.closing import Closing, rows_of
from app.model.figures import SUM, Figure

BEST_ESTIMATE = N_("Best estimate")

_WORKINGS = ("best_estimate.by_segment", "best_estimate.cash_flows")
_FLOWS = ("segments", "cashflows", "annuitants", "curve")


def best_estimate_figures(closing: Closing, undertaking: Undertaking) -> Iterator[Figure]:
    estimate = undertaking.best_estimate
    life = np.array([[segment.line.is_life] for segment in undertaking.segments])

    def figure(key: str, label: str, values: Amounts, article: str, formula: str, *parts: str) -> Figure:
        value, names = float(values[:, 0].sum()), tuple(f"best_estimate.{part}" for part in parts)
        return Figure(
            f"best_estimate.{key}", value, (BEST_ESTIMATE, label), article, formula, names, workings=_WORKINGS
        )

    def by_segment(
        key: str, label: str, values: Amounts, article: str, formula: str, tables: Sequence[str]
    ) -> Iterator[Figure]:
        whole = figure(key, label, values, article, formula)
        parts = [
            replace(
                whole,
                name=f"{whole.name}.segment.{segment.name}",
                value=float(value),
                segment=segment.name,
                rows=rows_of(closing, tables, {segment.name}),
                settings=("timing", "underwriting") if key == "premiums" else ("timing",),
                workings=(
                    f"reserves.{segment.name}",
                    *["annuities"] * (key == "life"),
                    *["mortality.annuities"] * (key == "life" and closing.setting("mortality.values_annuities")),
                    *[f"construction.payments.{segment.name}"] * (key == "premiums" and segment.unmanifested.size > 0),
                    *_WORKINGS,
                ),
            )
            for segment, value in zip(undertaking.segments, values[:, 0], strict=True)
            if value
        ]
        yield replace(whole, parts=tuple(part.name for part in parts))
        yield from parts

    formula = N_("Future payments of claims incurred, with their expenses, discounted.")
    yield from by_segment(
        "claims", N_("Claims"), estimate.claims * ~life, "Art. 36", formula, (*OCCURRENCE_KINDS, *_FLOWS)
    )
    formula = N_("Claims and expenses of recognised cover, less premiums to come, discounted.")
    tables: tuple[str, ...] = ("premiums", "segments", "curve", "site_years", "site_premiums", "construction_choices")
    yield from by_segment("premiums", N_("Premiums"), estimate.premiums, "Art. 36", formula, tables)
    formula = N_("The cash flows of life lines, discounted.")
    yield from by_segment("life", N_("Life"), estimate.claims * life, "Art. 35", formula, (*OCCURRENCE_KINDS, *_FLOWS))
    yield figure("gross", N_("Gross"), estimate.gross, "Directive, Art. 77", SUM, "claims", "premiums", "life")

    formula, ceded = (
        N_("Ceded claims less ceded premiums to come, discounted."),
        estimate.ceded_claims + estimate.ceded_premiums,
    )
    yield from by_segment("ceded", N_("Ceded"), ceded, "Art. 41", formula, (*_FLOWS, "premiums", *OCCURRENCE_KINDS))
    formula = N_("-50 % × PD / (1 - PD) × modified duration × ceded best estimate.")
    adjustment = estimate.claims_adjustment + estimate.premiums_adjustment
    reinsurers = tuple(i for i, row in enumerate(closing.table("counterparties").rows) if row["kind"] == "reinsurer")
    yield replace(
        figure("default_adjustment", N_("Default adjustment"), adjustment, "Art. 61", formula, "ceded"),
        parameters=("recoverables.", "default.probability."),
        rows={"counterparties": reinsurers} if reinsurers else {},
    )
    yield figure(
        "recoverables", N_("Recoverables"), estimate.recoverables, "Art. 42", SUM, "ceded", "default_adjustment"
    )
    yield figure("net", N_("Net"), estimate.net, "Art. 41", N_("Gross less recoverables."), "gross", "recoverables")
