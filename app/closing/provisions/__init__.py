"""The best estimate of claims, premiums and recoverables."""

from app.closing.curve.inputs import CURVE
from app.closing.provisions import checks, inputs, messages, pages
from app.closing.reserving.inputs.tables import SEGMENTS
from app.language import N_
from app.model.closing import Closing
from app.model.documents import Chapter
from app.model.feature import Feature


def _has_curve_and_lines(closing: Closing) -> bool:
    return bool(closing[CURVE].rows) and any("lob" in row for row in closing[SEGMENTS].rows)


_REPORTED = (
    "best_estimate.by_segment",
    "best_estimate.bridge",
    "best_estimate.part_year",
    "best_estimate.by_line",
    "best_estimate.boundaries",
    "best_estimate.run_off",
)
_CHAPTER = Chapter(
    "best_estimate",
    N_("Best estimate"),
    lambda draft: draft.notices("best_estimate"),
    introduction=N_(
        "The best estimate is the present value of the expected cash flows: claims already incurred, cover "
        "still to be given on recognised contracts, and life obligations (Articles 28 to 42)."
    ),
    exhibits=(*_REPORTED, "claimants", "policies", "curve", "curve.extrapolation"),
    needs_closing=True,
)
FEATURE = Feature(
    "provisions",
    inputs.INPUTS,
    messages.ProvisionsNotices,
    checks=checks.provision_problems,
    step=pages.STEP,
    makes_closing=_has_curve_and_lines,
    shows=("curve", *_REPORTED, "best_estimate.cash_flows"),
    provides=(_CHAPTER,),
)
