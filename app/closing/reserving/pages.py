"""The step of reserving."""

from app.closing.reserving.calculate.prior import with_offered_ratios
from app.closing.reserving.calculate.segments import reserved_so_far
from app.closing.reserving.entries import with_next_loss_ratios
from app.closing.reserving.inputs import tables
from app.language import N_
from app.model.closing import Closing
from app.model.pages import EditButton, Page, Step
from app.model.results import Results


def _segments(closing: Closing, _results: Results, _names: list[str]) -> dict[str, str]:
    with_triangle = {segment for _kind, segment in closing.triangles}
    return {name: name for name in sorted(closing.segments, key=lambda name: name not in with_triangle)}


_TAKE_RATIOS = EditButton(
    "take_loss_ratios", N_("Take missing prior loss ratios from the premiums"), with_offered_ratios
)
_TAKE_NEXT_RATIOS = EditButton(
    "take_next_ratios", N_("Use next year's ratios in the premium provision"), with_next_loss_ratios
)
_NEEDS_INCURRED = N_("This needs an incurred triangle with the origins and periods of the paid one (Data step).")
_NEEDS_COUNTS = N_(
    "Give the triangles of the numbers of claims reported and settled, with the origins and periods of the paid one "
    "(Data step). Case reserves need the incurred triangle too."
)
STEP = Step(
    "reserving",
    N_("Reserving"),
    N_("Which model for each segment, and why?"),
    rank=3,
    is_ready=lambda results: bool(reserved_so_far(results).reservings) or results.is_closed,
    left_out=("models_chart", "models_by_origin"),  # the grid of ultimates shows both
    by_segment=True,
    part_title=N_("Segment"),
    parts=_segments,
    groups={
        N_("Development"): {
            N_("Link ratios"): Page(("link_ratios",)),
            N_("Curves"): Page(("development_curves",)),
            N_("Tail"): Page(("tail_fit",), empty=N_("Choose an exponential or an inverse-power tail to see its fit.")),
            N_("Typed factors and priors"): Page(tables=(tables.TYPED_FACTORS,), by_segment=True),
            N_("Inflation index"): Page(tables=(tables.INFLATION_INDEX,), by_segment=True),
        },
        N_("Diagnostics"): {
            N_("Paid to incurred"): Page(("paid_to_incurred",), empty=_NEEDS_INCURRED),
            N_("Settlement rates"): Page(("settlement_rates",), empty=_NEEDS_COUNTS),
            N_("Average case reserves"): Page(("average_case_reserves",), empty=_NEEDS_COUNTS),
            N_("Average costs"): Page(("average_costs",), empty=_NEEDS_COUNTS),
        },
        N_("Models"): {
            N_("Ultimates and weights"): Page(("ultimates",)),
            N_("Proposed estimate"): Page(("proposal",)),
            N_("Side by side"): Page(("models",)),
            N_("Selections by origin"): Page(tables=(tables.SELECTIONS,), by_segment=True),
            N_("Exposure by origin"): Page(tables=(tables.EXPOSURE_BY_ORIGIN,), by_segment=True, below=_TAKE_RATIOS),
        },
        N_("Reserves"): {
            N_("By origin"): Page(("statement",)),
            N_("By segment"): Page(("reserves_by_segment",)),
            N_("To the best estimate"): Page(("best_estimate.bridge",), empty=N_("This needs the whole closing.")),
            N_("Gains and losses"): Page(("run_off",), empty=N_("This needs a triangle that goes back over a year.")),
            N_("Errors"): Page(("reserves",)),
            N_("Totals"): Page(("totals",)),
            N_("Triangle"): Page(("completed_triangle",)),
            N_("Payments"): Page(("future_payments",)),
            N_("Errors by year"): Page(("errors_by_year",), empty=N_("This model gives no error for the later years.")),
        },
        N_("Health"): {
            N_("By year of care"): Page(("by_year", "next_year"), below=_TAKE_NEXT_RATIOS),
            N_("Seasonality"): Page(("seasonality",), empty=N_("This needs a whole year of months or quarters.")),
            N_("Members by origin"): Page(tables=(tables.MEMBERS,), by_segment=True),
        },
        N_("Simulation"): {
            N_("Distribution"): Page(("histogram",), simulated=True),
            N_("Fan chart"): Page(("fan",), simulated=True),
            N_("Summary"): Page(("simulated",), simulated=True),
            N_("Quantiles"): Page(("quantiles",), simulated=True),
            N_("By origin"): Page(("simulated_by_origin",), simulated=True),
            N_("By year"): Page(("simulated_by_year",), simulated=True),
            N_("Correlation"): Page(("year_correlations",), simulated=True),
        },
        N_("Risk margin"): {
            N_("Methods"): Page(
                ("margins",), empty=N_("The risk margin needs the risk-free curve and a positive best estimate.")
            ),
            N_("SCR over time"): Page(("scr_over_time",)),
            N_("Risk margin over time"): Page(("margin_over_time",)),
            N_("By year"): Page(("margin_by_year",), simulated=True),
        },
        N_("Volatility"): {
            N_("Specific volatilities"): Page(
                ("volatilities",), empty=N_("Specific volatilities need a paid triangle, or the volatility data.")
            ),
            N_("Volatility data"): Page(tables=(tables.VOLATILITY_DATA,), by_segment=True),
        },
        N_("Comments"): {
            N_("Choices and comments"): Page(("choices",)),
            N_("Edit the comments"): Page(tables=(tables.COMMENTS,), by_segment=True),
        },
    },
)
