"""The wording of the reserving engine's notices and refusals."""

from app.language import N_

INFORMATION = {
    "ratios_excluded": N_("These link ratios are excluded (origin:step): {cells}."),
    "ratios_at_hole": N_("These link ratios touch an unknown cell and are left out (origin:step): {cells}."),
    "sigma_from_neighbour": N_("Step {step} has a single link ratio, and takes the variance of the nearest step."),
}
WARNINGS = {
    "ratios_from_zero": N_("These link ratios start at zero or below and are left out (origin:step): {cells}."),
    "step_without_ratio": N_("These steps have no usable link ratio, so their factor is 1: {steps}."),
    "latest_not_positive": N_("The latest amount is zero or negative, so the reserve is too, for: {origins}."),
    "no_standard_error": N_("No step has two link ratios, so there is no standard error."),
}
REFUSALS = {
    "no_such_ratio": N_("The excluded link ratio {cell} is not in the triangle. Correct or remove the exclusion."),
    "log_linear_needs_two_sigmas": N_("The log-linear rule needs two steps with a variance. Use Mack's rule."),
    "factor_not_positive": N_("The factor of step {step} is zero or negative. Check the amounts of that step."),
}
