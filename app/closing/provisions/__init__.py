"""The best estimate of claims, premiums and recoverables."""

from app.closing.curve.inputs import CURVE
from app.closing.provisions import checks, inputs, pages
from app.closing.reserving.inputs.tables import SEGMENTS
from app.model.closing import Closing
from app.model.feature import Feature


def _has_curve_and_lines(closing: Closing) -> bool:
    return bool(closing[CURVE].rows) and any("lob" in row for row in closing[SEGMENTS].rows)


FEATURE = Feature(
    "provisions", inputs.INPUTS, checks=checks.provision_problems, step=pages.STEP, makes_closing=_has_curve_and_lines
)
