"""A curve that no market gives."""

from collections.abc import Iterator

import numpy as np

from app.closing.quality.messages import LIKE_NEIGHBOURS, OTHER_SIGN, QualityNotices
from app.closing.quality.review.cells import in_table, numbers, rescaling, shown, with_cell
from app.engine.plausibility.scales import curve_correction, odd_rate
from app.model.doubts import Doubt
from app.model.tables import Table


def curve_doubts(table: Table) -> Iterator[Doubt]:
    for key in ("rate", "adjusted_rate"):
        if not table.rows or not all(key in row and "maturity" in row for row in table.rows):
            continue
        column, maturities, rates = table.declaration.column(key), numbers(table, "maturity"), numbers(table, key)
        order = np.argsort(maturities)
        if factor := curve_correction(maturities, rates):
            index = int(np.argmax(np.abs(rates)))
            message = QualityNotices.curve_too_flat if factor > 0 else QualityNotices.curve_negative
            notice = in_table(message(value=shown(column, rates[index])), table, index, key)
            doubt = rescaling(notice, table, range(len(rates)), [key], factor)
            yield doubt if factor > 0 else Doubt(notice.about(remedy=OTHER_SIGN), doubt.mend)
        elif found := odd_rate(rates[order]):
            index = int(order[found[0]])
            notice = QualityNotices.rate_apart(
                maturity=float(maturities[index]),
                value=shown(column, rates[index]),
                nearby=shown(column, round(found[1], 4)),
                remedy=LIKE_NEIGHBOURS,
            )
            yield Doubt(in_table(notice, table, index, key), with_cell(table, index, key, found[1]))
