"""The study's expected recoveries and its laws of large claims, written into the closing."""

from dataclasses import astuple
from math import isclose

from app.closing.large_claims.inputs import LARGE_CLAIM_CHOICES
from app.closing.reinsurance.calculate.programme import read_layer
from app.closing.reinsurance.inputs import PROGRAMME
from app.language import _
from app.model.closing import Closing
from app.model.display import show_amount
from app.model.errors import InputError
from app.model.fields import Value
from app.model.parsing import fold
from app.model.tables import changed
from app.studies.treaty.calculate.parts import Pricing
from app.studies.treaty.calculate.programme import LAYER_TERMS, in_force


def with_expected_recoveries(closing: Closing, pricing: Pricing | None) -> Closing:
    """For each priced layer that the programme holds under the same name and terms. A blank premium takes the quote."""
    table, programme = closing[PROGRAMME], in_force(closing)
    rows, filled, adopted = list(table.rows), table.filled(), 0
    for treaty in pricing.treaties.values() if pricing else ():
        if not treaty.price or treaty.is_proportional or fold(treaty.name) not in programme:
            continue
        index, row = programme[fold(treaty.name)]
        layer, priced = read_layer(filled[index], (), table, index), treaty.written.layer
        if row["kind"] != treaty.written.kind or any(
            getattr(layer, key) != getattr(priced, key) for key in LAYER_TERMS
        ):
            text = _("“{name}” was priced with other terms than the programme's. Make them the same.")
            raise InputError(text.format(name=treaty.name), table.place(index, "deductible"))
        premium = filled[index]["premium"] if "premium" in row else treaty.quote
        expected = max(treaty.price.expected_loss - (premium or 0.0) * treaty.price.reinstated, 0.0)
        rows[index] = changed(row, {"premium": premium, "expected_recoveries": float(f"{expected:.6g}")})
        adopted += 1
    if not adopted:
        raise InputError(_("No priced layer bears the name of a treaty of next year's programme. Name them alike."))
    return closing.with_rows(PROGRAMME, rows)


def with_large_claim_laws(closing: Closing, pricing: Pricing | None) -> Closing:
    """Each portfolio's frequency and severity, for the unreported large claims of its segment."""
    adopted = set()
    for portfolio in pricing.portfolios.values() if pricing else ():
        large, choices, segment = portfolio.large, portfolio.choices, portfolio.choices["segment"]
        if not (large and large.law and large.frequency and segment in closing.segments):
            continue
        if segment in adopted:
            raise choices.wrong("segment", _("Two portfolios give laws for this segment. Keep it on one of them."))
        own = next((row for row in closing[LARGE_CLAIM_CHOICES].filled() if row["segment"] == segment), {})
        # With another threshold, the claims in between would be provided for twice, or not at all.
        if own.get("threshold") and not isclose(own["threshold"], large.threshold):
            text = _("The register's threshold is {own}, and these laws start at {other}. Make them the same.")
            shown = {"own": show_amount(own["threshold"]), "other": show_amount(large.threshold)}
            raise choices.wrong("threshold", text.format(**shown))
        keys = ("alpha",) if choices["severity_law"] == "pareto" else ("shape", "scale")
        parameters = dict(zip(keys, astuple(large.law)[1:], strict=True)) | {"frequency": large.frequency.mean}
        cells: dict[str, Value | None] = dict.fromkeys(("alpha", "shape", "scale"))
        cells |= {key: float(f"{value:.6g}") for key, value in parameters.items()}
        cells |= {"threshold": large.threshold, "law": choices["severity_law"]}
        cells["largest"] = choices["largest_claim"] or own.get("largest")
        closing = closing.with_row(LARGE_CLAIM_CHOICES, {"segment": segment}, cells)
        adopted.add(segment)
    if not adopted:
        raise InputError(_("No portfolio has both a segment of the closing and laws for its large claims."))
    return closing
