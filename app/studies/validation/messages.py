"""The wording of the validation study's notices."""

from app.closing.reserving.messages import ReservingNotices
from app.model.messages import information, warning


class ValidationNotices(ReservingNotices):
    step = "validation"

    validation_of_link_ratios = information(
        "The tests of assumptions bear on the chain ladder's link ratios. The chosen model makes other assumptions: "
        "the back-test is the one that tries it."
    )
    validation_after_exclusions = information(
        "Only the link ratios that you keep are tested. Excluding the awkward ones makes an assumption look better."
    )
    validation_of_incurred = information("The tests and the back-test bear on incurred claims.")
    validation_of_proposal = information(
        "The tests and the back-test bear on the plain chain ladder. The proposed estimate's weights come from "
        "a back-test of their own."
    )
    validation_of_restated = information("The tests and the back-test bear on amounts at the latest diagonal's prices.")
    back_test_without_hindsight = information(
        "The back-test leaves out your typed factors, priors and selections, which were chosen with the hidden "
        "years in view."
    )
    back_test_too_short = information(
        "Hiding {years} year(s) or more leaves fewer than four origins, or nothing to predict, so it is not tried."
    )
    no_correlation = information(
        "These steps have no correlation with the next, for want of two pairs of ratios that vary: {steps}."
    )
    no_range = information("There is no range, because the triangle gives no standard error.")
    no_anchor = information("There is no range, because there is no proposed estimate to set it around. {reason}")
    range_beyond_calibration = information(
        "The calibrated range was fitted on ten yearly origins without a tail. This triangle has another shape or "
        "a tail, so the share of outcomes that it holds is less certain."
    )
    stability_pending = information(
        "The tests of sensitivity and convergence have not been run with these data and choices."
    )
    stability_refused = warning("The tests of sensitivity and convergence cannot be run. {reason}")
