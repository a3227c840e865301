"""The wording of the reserving engine's notices and refusals."""

from app.language import N_

WORDS = {"premium": N_("premium risk"), "reserve": N_("reserve risk")}

INFORMATION = {
    "net_of_recoveries": N_("The claims are reserved net of the recoveries collected, {amount:amount} to date."),
    "ratios_excluded": N_("These link ratios are excluded (origin:step): {cells}."),
    "ratios_at_hole": N_("These link ratios touch an unknown cell and are left out (origin:step): {cells}."),
    "sigma_from_neighbour": N_("Step {step} has too few link ratios, and takes the variance of the nearest step."),
    "factors_typed": N_("The factors of these steps are typed in: {steps}."),
    "average_not_used": N_("The Bayesian model averages the logarithms of the ratios, whichever average is chosen."),
    "odp_keeps_zeros": N_(
        "These pairs start at zero or below (origin:step): {cells}. The Poisson model keeps them in its sums, "
        "so its factors differ from the chain ladder's."
    ),
    "tail_fitted": N_("The fitted tail is {factor:factor}, over {periods} periods."),
    "tail_error_extrapolated": N_(
        "The tail takes the sigma and the error of a step of its size: an error of {error:factor} on its factor."
    ),
    "tail_error_from_last_step": N_(
        "The tail takes the sigma and the error of the last varying step: an error of {error:factor} on its factor."
    ),
    "tail_certain": N_("The log-normal regression takes the tail factor as certain."),
    "no_error_on_exposure": N_("This model has no standard error. A simulation gives the chain ladder's spread."),
    "exposures_as_ultimates": N_(
        "The exposures are taken as prior ultimates. If they are premiums, give the prior loss ratio (loss_ratio)."
    ),
    "priors_not_used": N_("Priors on the factors serve the Bayesian model only, so the selected reserve ignores them."),
    "origins_selected": N_(
        "These origins take another model or a typed ultimate: {origins}. Standard errors remain the model's own."
    ),
    "paid_pattern": N_(
        "The ultimates come from incurred claims. Payments follow the paid pattern, with a tail of {factor:factor}."
    ),
    "incurred_not_used": N_("With no paid triangle, the incurred one is not used. The entered cash flows stand alone."),
    "inflation_by_index": N_(
        "Past payments are brought to today's prices by the index, and future ones are inflated. "
        "Factors and standard errors are at today's prices."
    ),
    "inflation_on_top": N_(
        "With no index, future inflation comes on top of the past inflation that the factors carry forward. "
        "Standard errors leave it out."
    ),
    "unexpired_included": N_(
        "Origin {origins} is still running, and is projected whole: {amount:amount} of the reserve is for the months "
        "to come. Choose “Elapsed cover only” (earned_only = yes) to leave that out."
    ),
    "unexpired_removed": N_(
        "Origin {origins} is still running: {amount:amount} for the months to come is left out of the reserve. "
        "Its errors and its simulation shrink in the same proportion."
    ),
    "simulation_pending": N_("The simulation has not been run on these data and choices. Press Simulate."),
    "chain_ladder_simulated": N_("This model has no distribution of its own, so the chain ladder is simulated."),
    "simulation_additive": N_("The simulation is shifted to the selected reserve, which keeps its spread."),
    "simulation_multiplicative": N_("Each origin's simulation is multiplied to reach its selected reserve."),
    "origins_only_shifted": N_("No positive multiple reaches the selected reserve, so these are shifted: {origins}."),
    "lognormal_mean": N_(
        "The log-normal reserve takes the parameters as known. With their error, the model's mean is {amount:amount}."
    ),
    "bootstrap_strays": N_(
        "Of {count} pseudo-triangles, {negative} have a negative amount to date or factor, and {unstable} a column "
        "whose sum is held at a tenth of the real one. All are kept."
    ),
    "incurred_alone": N_(
        "With no paid triangle (paid = FILE), the reserve is what incurred claims still add, without case reserves."
    ),
    "volatility_left_out": N_("{name} gives no volatility. {reason}"),
    "margin_needs_more": N_("The simulated margins need a curve and simulations, with yearly reserving."),
    "margin_needs_positive": N_("The best estimate is not positive, so no margin runs off with it."),
}
WARNINGS = {
    "recoveries_stop_early": N_("The recoveries stop before the claims' latest diagonal, so none is counted since."),
    "ratios_from_zero": N_("These link ratios start at zero or below and are left out (origin:step): {cells}."),
    "ratios_not_positive": N_("These link ratios have no logarithm and are left out (origin:step): {cells}."),
    "step_without_ratio": N_("These steps have no usable link ratio, so their factor is 1: {steps}."),
    "latest_not_positive": N_("The latest amount is zero or negative, so the reserve is too, for: {origins}."),
    "no_standard_error": N_("No step has two link ratios, so there is no standard error."),
    "tail_skips": N_("The tail's curve leaves out these steps, whose factor is not above {lowest}: {steps}."),
    "tail_not_fitted": N_("Fewer than two factors are above 1, so no curve can be fitted and there is no tail."),
    "tail_large": N_(
        "The fitted tail is {factor:factor}, over {periods} periods, which is very large. "
        "Fit it from a later step, or over fewer periods."
    ),
    "lognormal_cells_left_out": N_(
        "These increments are zero or negative, and the log-normal regression leaves them out (origin:period): "
        "{cells}. Dropping the lowest amounts makes its reserve too high."
    ),
    "lognormal_empty_origins": N_("These origins have no positive increment, so they get no reserve: {origins}."),
    "lognormal_empty_periods": N_("These periods have no positive increment, so nothing is paid in them: {periods}."),
    "factors_not_used": N_("The log-normal regression has no factors, so the average and typed factors do not apply."),
    "exposure_not_positive": N_("The prior ultimate is zero or negative, so the reserve is too, for: {origins}."),
    "cape_cod_leaves_out": N_("These origins have no exposure, and stay out of the Cape Cod loss ratio: {origins}."),
    "paid_pattern_skips": N_(
        "The paid triangle has no positive factor for these steps, so the payments are timed on the others: {steps}."
    ),
    "ultimate_below_paid": N_("The ultimate is below what is paid, so the reserve is negative, for: {origins}."),
    "ultimate_without_reason": N_("These typed ultimates have no reason yet: {origins}."),
    "no_future_inflation": N_("The index takes past inflation out, and no future inflation is given to replace it."),
    "index_stops_early": N_(
        "The index stops in {year}, and later payments take no further inflation. Give the future inflation."
    ),
    "index_jumps": N_(
        "The inflation index jumps in these years: {years}. Give levels on one base, such as 100 and 103, not rates."
    ),
    "unexpired_twice": N_(
        "Origin {origins} is still running, and is projected whole. {amount:amount} of its reserve is for the months "
        "to come, which the premium provision covers too. Choose “Elapsed cover only” (earned_only = yes)."
    ),
    "typed_ultimate_running": N_(
        "Origin {origins} is still running. Its typed ultimate is taken as it is, so type that of the elapsed months."
    ),
    "tail_overdue": N_(
        "These origins are older than the last column, and still take the whole tail: {origins}. Part of their reserve "
        "of {amount:amount} may be paid already. Add the later columns, or type their ultimates."
    ),
    "exposure_not_restated": N_(
        "The index restates the claims and not the exposures. Give premiums or prior ultimates at today's prices."
    ),
    "simulation_not_scaled": N_("The simulation is centred on the model's own reserve, not on the selected one."),
    "few_simulations": N_("{count} simulations are too few for a value at risk. Use at least {advised}."),
    "bootstrap_unstable": N_(
        "The bootstrap is unstable. Of {count} pseudo-triangles, {negative} have a negative amount to date or factor, "
        "and {unstable} a column whose sum is held at a tenth of the real one. All are kept; compare another model."
    ),
    "simulation_narrow": N_(
        "The simulated standard deviation is only {share:percent} of the analytic one, so its values at risk may be "
        "too low. Try more simulations, or another process distribution."
    ),
    "simulation_spreads": N_(
        "The simulated standard deviation is {multiple:multiple} times the analytic one. Do not rely on its tail."
    ),
}
REFUSALS = {
    "no_such_ratio": N_("The excluded link ratio {cell} is not in the triangle. Correct or remove the exclusion."),
    "no_such_origin": N_(
        "A selection is made for origin {origin}, which is not in the triangle. Correct or remove it."
    ),
    "no_such_step": N_(
        "A factor or a prior is given for step {step}, but there are {count} steps. Correct or remove it."
    ),
    "log_linear_needs_two_sigmas": N_("The log-linear rule needs two steps with a variance. Use Mack's rule."),
    "factor_not_positive": N_(
        "The factor of step {step} is zero or negative. Check the amounts of that step, or type its factor."
    ),
    "factors_explode": N_("The factors multiply beyond any plausible size. Check the amounts of step {step}."),
    "tail_does_not_decay": N_(
        "The curve fitted to the factors does not die out. Fit it from another step, or give the tail as a factor."
    ),
    "odp_column_not_positive": N_(
        "The increments of period {period} do not add up to a positive amount, so the over-dispersed Poisson model "
        "has no fit. Use the chain ladder."
    ),
    "odp_nothing_before": N_(
        "The amounts before period {period} do not add up to a positive amount, so the over-dispersed Poisson model "
        "has no fit. Use the chain ladder."
    ),
    "lognormal_too_few_cells": N_(
        "Too few increments are positive to fit the log-normal regression. Use the chain ladder."
    ),
    "lognormal_too_large": N_("The log-normal regression takes at most {cells} cells. Use longer periods."),
    "logarithms_too_spread": N_(
        "The logarithms are too spread for a log-normal mean to make sense. Exclude outliers, or use the chain ladder."
    ),
    "no_exposure": N_(
        "This model needs each origin's premium or prior ultimate. Give them in “Exposure by origin” (exposure), "
        "with the triangle's origins."
    ),
    "origins_without_exposure": N_(
        "These origins have no exposure: {origins}. Add them to “Exposure by origin” (exposure)."
    ),
    "weights_exceed_one": N_("The weights add up to more than 100 % for: {origins}. Lower them."),
    "index_too_short": N_("The inflation index must cover the years {first} to {last}. Complete it."),
    "index_on_incurred": N_(
        "An index cannot restate incurred claims, which hold future prices. Model paid claims, or remove the index."
    ),
    "paid_and_incurred_differ": N_(
        "The paid and incurred triangles differ in their origins or their latest diagonal. Give both at the same date."
    ),
    "nothing_to_simulate": N_("The triangle is too small to measure a variance, so nothing is simulated."),
    "simulation_overflows": N_(
        "Simulated amounts grow beyond any size, so there is no distribution. Try another model."
    ),
    "simulations_out_of_range": N_(
        "{count} simulations cannot be run. For time and memory, this triangle takes from {fewest} to {most}."
    ),
    "volatility_needs_years": N_("At least {years} consecutive years of data are needed."),
    "volatility_needs_positive": N_("Each year needs both of its amounts, above zero."),
    "volatility_needs_triangle": N_(
        "A paid triangle is needed, with at least {years} years of development and as many years of origin."
    ),
    "volatility_needs_reserve": N_("The plain chain ladder gives no positive reserve with an error."),
}
