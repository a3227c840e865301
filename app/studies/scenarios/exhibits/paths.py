"""`scenarios.csv`: one line for each scenario and year. The paths are drawn again from the seed."""

import numpy as np

from app.engine.notices import Refusal
from app.engine.reserving.simulation import Progress
from app.engine.scenarios.credit import RATINGS
from app.engine.scenarios.generator import EconomicPaths
from app.engine.scenarios.summary import PATHS
from app.language import _
from app.model.closing import Closing
from app.model.errors import InputError
from app.studies.scenarios.calculate.choosing import chosen_model, chosen_run
from app.studies.scenarios.inputs.settings import DECIMAL_COMMA, EXPORTED, SCENARIOS_MATURITIES
from app.studies.scenarios.messages import ScenarioNotices

_AT_ONCE = 2000  # scenarios
_FRENCH = bytes.maketrans(b",.", b";,")


def paths_csv(closing: Closing, progress: Progress = lambda _done: None) -> bytes:
    if not closing[EXPORTED]:
        raise InputError(_("The number of scenarios exported is 0. Raise it to write the file."))
    try:
        run = chosen_run(closing, chosen_model(closing).model)
        text = _lines(closing, run.scenarios(lambda _done: progress(0)), progress)
    except Refusal as refusal:
        raise InputError(ScenarioNotices.describe(refusal.reason)) from None
    return text.translate(_FRENCH) if closing[DECIMAL_COMMA] else text


def _lines(closing: Closing, scenarios: EconomicPaths, progress: Progress) -> bytes:
    count, dates = min(closing[EXPORTED], scenarios.count), scenarios.years + 1
    maturities = [int(word) for word in closing[SCENARIOS_MATURITIES].split()]
    names = [
        *("scenario", "year", *PATHS),
        *(f"zero_coupon_{years}" for years in maturities),
        *(f"default_loss_{rating.lower()}" for rating in RATINGS),
    ]
    line = b",".join([b"%d", b"%d", *[b"%.7g"] * (len(names) - 2)]) + b"\n"
    parts = [",".join(names).encode() + b"\n"]
    for first in range(0, count, _AT_ONCE):
        some = scenarios.between(first, min(first + _AT_ONCE, count))
        numbers, years = np.indices((some.count, dates))
        table = np.dstack(
            [
                *(numbers + first + 1, years, *(getattr(some, name) for name in PATHS)),
                np.stack([some.zero_coupon_prices(year, maturities) for year in range(dates)], axis=1),
                *map(some.default_losses, range(len(RATINGS))),
            ]
        )
        for done, one in enumerate(table):
            progress((first + done) / count)
            parts.append(line * dates % tuple(one.ravel().tolist()))
    return b"".join(parts)
