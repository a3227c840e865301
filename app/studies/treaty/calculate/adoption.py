"""The study's expected recoveries, written into the closing's programme."""

from app.closing.reinsurance.calculate.programme import read_layer
from app.closing.reinsurance.inputs import PROGRAMME
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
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
