"""The wording of the reserving engine's notices and refusals."""

from app.closing.undertaking.lines import line_name
from app.language import N_, _
from app.model.messages import Notices, information, warning

WORDS = {"premium": N_("premium risk"), "reserve": N_("reserve risk")}


class ReservingNotices(Notices):
    step = "reserving"
    formats = {"word": lambda value: _(WORDS[value]), "line": line_name}

    net_of_recoveries = information("The claims are reserved net of the recoveries collected, {amount:amount} to date.")
    ratios_excluded = information("These link ratios are excluded (origin:step): {cells}.")
    ratios_at_hole = information("These link ratios touch an unknown cell and are left out (origin:step): {cells}.")
    sigma_from_neighbour = information(
        "Step {step} has too few link ratios, and takes the variance of the nearest step."
    )
    factors_typed = information("The factors of these steps are typed in: {steps}.")
    average_not_used = information(
        "The Bayesian model averages the logarithms of the ratios, whichever average is chosen."
    )
    odp_keeps_zeros = information(
        "These pairs start at zero or below (origin:step): {cells}. The Poisson model keeps them in its sums, "
        "so its factors differ from the chain ladder's."
    )
    tail_fitted = information("The fitted tail is {factor:factor}, over {periods} periods.")
    tail_error_extrapolated = information(
        "The tail takes the sigma and the error of a step of its size: an error of {error:factor} on its factor."
    )
    tail_error_from_last_step = information(
        "The tail takes the sigma and the error of the last varying step: an error of {error:factor} on its factor."
    )
    tail_certain = information("The log-normal regression takes the tail factor as certain.")
    no_error_on_exposure = information(
        "This model has no standard error. A simulation gives the chain ladder's spread."
    )
    exposures_like_premiums = warning(
        "The exposures are taken as prior ultimates, but claims run at {ratio:percent} of them. "
        "If they are premiums, give the prior loss ratio."
    )
    prior_ratio_offered = warning(
        "The exposures are premiums, and with no prior loss ratio they are expected to cost 100 %. Give that ratio: "
        "the table of premiums has {ratio:percent}."
    )
    exposures_as_ultimates = information(
        "The exposures are taken as prior ultimates. If they are premiums, give the prior loss ratio (loss_ratio)."
    )
    proposed = information(
        "The reserve is the proposed estimate: a blend of methods, whose weights were learnt from American outcomes. "
        "Its errors and simulations are the chain ladder's."
    )
    proposal_too_thin = warning(
        "There is no proposed estimate, because no step of the paid triangle has two link ratios. Choose a model."
    )
    proposal_with_index = information(
        "The proposed estimate leaves out incurred claims, which an inflation index cannot restate."
    )
    proposal_without_incurred = warning(
        "The proposed estimate leaves out incurred claims: their triangle does not have the cells of the paid one, "
        "or its chain ladder is refused."
    )
    proposal_without_exposures = warning(
        "The proposed estimate leaves out Cape Cod, because these origins have a negative exposure, or claims and no "
        "exposure: {origins}."
    )
    proposal_without_record = information(
        "The triangle is too small for a back-test, so the proposed weights are the usual ones."
    )
    priors_not_used = information(
        "Priors on the factors serve the Bayesian model only, so the selected reserve ignores them."
    )
    origins_selected = information(
        "These origins take another model or a typed ultimate: {origins}. Standard errors remain the model's own."
    )
    paid_pattern = information(
        "The ultimates come from incurred claims. Payments follow the paid pattern, with a tail of {factor:factor}."
    )
    incurred_not_used = information(
        "With no paid triangle, the incurred one is not used. The entered cash flows stand alone."
    )
    inflation_by_index = information(
        "Past payments are brought to today's prices by the index, and future ones are inflated. "
        "Factors and standard errors are at today's prices."
    )
    inflation_on_top = information(
        "With no index, future inflation comes on top of the past inflation that the factors carry forward. "
        "Standard errors leave it out."
    )
    unexpired_included = information(
        "Origin {origins} is still running, and is projected whole: {amount:amount} of the reserve is for the months "
        "to come. Choose “Elapsed cover only” to leave that out."
    )
    unexpired_removed = information(
        "Origin {origins} is still running: {amount:amount} for the months to come is left out of the reserve. "
        "Its errors and its simulation shrink in the same proportion."
    )
    simulation_pending = information("The simulation has not been run on these data and choices. Press Simulate.")
    chain_ladder_simulated = information("This model has no distribution of its own, so the chain ladder is simulated.")
    simulation_additive = information("The simulation is shifted to the selected reserve, which keeps its spread.")
    simulation_multiplicative = information("Each origin's simulation is multiplied to reach its selected reserve.")
    origins_only_shifted = information(
        "No positive multiple reaches the selected reserve, so these are shifted: {origins}."
    )
    lognormal_mean = information(
        "The log-normal reserve takes the parameters as known. With their error, the model's mean is {amount:amount}."
    )
    bootstrap_strays = information(
        "Of {count} pseudo-triangles, {negative} have a negative amount to date or factor, and {unstable} a column "
        "whose sum is held at a tenth of the real one. All are kept."
    )
    incurred_alone = information(
        "With no paid triangle (paid = FILE), the reserve is what incurred claims still add, without case reserves."
    )
    volatility_left_out = information("{name} gives no volatility. {reason}")
    margin_needs_more = information("The simulated margins need a curve and simulations, with yearly reserving.")
    margin_needs_positive = information("The best estimate is not positive, so no margin runs off with it.")
    development_inferred = information(
        "From the triangle's shape, each column is taken as {months} month(s). If not, set the development period.",
        step="data",
    )
    origins_without_data = information("Origins with no amount at all are left out: {origins}.", step="data")
    curve_extended = information(
        "The curve stops at {maturity} years. Its last forward rate is continued beyond.", step="best_estimate"
    )
    simulations_not_set = information(
        "No figure until a number of simulations is set (20,000, say).", step="article_38"
    )
    nothing_simulated = information(
        "No figure, because no non-life or health triangle is simulated.", step="article_38"
    )
    recoveries_stop_early = warning("The recoveries stop before the claims' latest diagonal, so none is counted since.")
    ratios_from_zero = warning("These link ratios start at zero or below and are left out (origin:step): {cells}.")
    ratios_not_positive = warning("These link ratios have no logarithm and are left out (origin:step): {cells}.")
    step_without_ratio = warning("These steps have no usable link ratio, so their factor is 1: {steps}.")
    latest_not_positive = warning("The latest amount is zero or negative, so the reserve is too, for: {origins}.")
    no_standard_error = warning("No step has two link ratios, so there is no standard error.")
    tail_skips = warning("The tail's curve leaves out these steps, whose factor is not above {lowest}: {steps}.")
    tail_not_fitted = warning("Fewer than two factors are above 1, so no curve can be fitted and there is no tail.")
    tail_large = warning(
        "The fitted tail is {factor:factor}, over {periods} periods, which is very large. "
        "Fit it from a later step, or over fewer periods."
    )
    lognormal_cells_left_out = warning(
        "These increments are zero or negative, and the log-normal regression leaves them out (origin:period): "
        "{cells}. Dropping the lowest amounts makes its reserve too high."
    )
    lognormal_empty_origins = warning("These origins have no positive increment, so they get no reserve: {origins}.")
    lognormal_empty_periods = warning(
        "These periods have no positive increment, so nothing is paid in them: {periods}."
    )
    factors_not_used = warning(
        "The log-normal regression has no factors, so the average and typed factors do not apply."
    )
    exposure_not_positive = warning("The prior ultimate is zero or negative, so the reserve is too, for: {origins}.")
    cape_cod_leaves_out = warning("These origins have no exposure, and stay out of the Cape Cod loss ratio: {origins}.")
    paid_pattern_skips = warning(
        "The paid triangle has no positive factor for these steps, so the payments are timed on the others: {steps}."
    )
    ultimate_below_paid = warning("The ultimate is below what is paid, so the reserve is negative, for: {origins}.")
    ultimate_without_reason = warning("These typed ultimates have no reason yet: {origins}.")
    no_future_inflation = warning("The index takes past inflation out, and no future inflation is given to replace it.")
    index_stops_early = warning(
        "The index stops in {year}, and later payments take no further inflation. Give the future inflation."
    )
    index_jumps = warning(
        "The inflation index jumps in these years: {years}. Give levels on one base, such as 100 and 103, not rates."
    )
    unexpired_twice = warning(
        "Origin {origins} is still running, and is projected whole. {amount:amount} of its reserve is for the months "
        "to come, which the premium provision covers too. Choose “Elapsed cover only”."
    )
    typed_ultimate_running = warning(
        "Origin {origins} is still running. Its typed ultimate is taken as it is, so type that of the elapsed months."
    )
    tail_overdue = warning(
        "These origins are older than the last column, and still take the whole tail: {origins}. Part of their reserve "
        "of {amount:amount} may be paid already. Add the later columns, or type their ultimates."
    )
    exposure_not_restated = warning(
        "The index restates the claims and not the exposures. Give premiums or prior ultimates at today's prices."
    )
    simulation_not_scaled = warning("The simulation is centred on the model's own reserve, not on the selected one.")
    few_simulations = warning("{count} simulations are too few for a value at risk. Use at least {advised}.")
    bootstrap_unstable = warning(
        "The bootstrap is unstable. Of {count} pseudo-triangles, {negative} have a negative amount to date or factor, "
        "and {unstable} a column whose sum is held at a tenth of the real one. All are kept; compare another model."
    )
    simulation_narrow = warning(
        "The simulated standard deviation is only {share:percent} of the analytic one, so its values at risk may be "
        "too low. Try more simulations, or another process distribution."
    )
    simulation_spreads = warning(
        "The simulated standard deviation is {multiple:multiple} times the analytic one. Do not rely on its tail."
    )
    factors_name_no_triangle = warning(
        "The factors typed for these steps name no triangle, so they are applied to the incurred claims: {steps}. "
        "If they were meant for paid claims, say so in their column “Triangle” (basis)."
    )
    booked_outside = warning(
        "Reserves are booked for origins that the triangle does not have: {origins}. They count in the total only."
    )
    booked_differ = warning(
        "The booked reserve is {amount:amount} for the segment, and {parts:amount} by origin. Correct one of the two."
    )
    needs_both_triangles = warning("This method needs both the paid and the incurred triangle. Give the other one.")
    munich_not_correlated = warning(
        "The factors move against the ratio of paid to incurred claims, so the Munich chain ladder drives the two "
        "ultimates apart. Prefer another method."
    )
    munich_diverges = warning("The Munich chain ladder gives no positive ultimate for: {origins}. Use another method.")
    munich_too_few_ratios = warning(
        "Too few link ratios and case reserves vary for the Munich chain ladder. Use another method."
    )
    no_counts = warning("Average costs need the triangle of the claims reported. Give it (counts).")
    counts_differ = warning("The counts and the amounts differ in their origins or periods. Give both the same ones.")
    amounts_without_counts = warning(
        "These origins have amounts, and no claim is counted: {origins}. Check the counts."
    )
    no_members = warning("These origins have no members: {origins}. Give them, or those of their year (members).")
    no_recent_premiums = warning("These origins have no premium: {origins}. Give it, or that of their year (exposure).")
    no_level = warning(
        "No earlier origin has premiums or members to measure a level on. Give them, or estimate fewer origins so."
    )
    no_seasons = information("No whole year is developed enough to show the seasons, so every period weighs the same.")
    recent_origins_complete = warning(
        "Nothing remains to be paid for these origins: {origins}. Estimate fewer by loss ratio or cost per member."
    )
    expected_below_known = warning("The expected claims are below those known already, for: {origins}.")
    no_curve = warning("No curve can be fitted to the factors. Choose another average for these steps: {steps}.")
    no_such_ratio = warning("The excluded link ratio {cell} is not in the triangle. Correct or remove the exclusion.")
    no_such_origin = warning(
        "A selection is made for origin {origin}, which is not in the triangle. Correct or remove it."
    )
    no_such_step = warning(
        "A factor or a prior is given for step {step}, but there are {count} steps. Correct or remove it."
    )
    log_linear_needs_two_sigmas = warning("The log-linear rule needs two steps with a variance. Use Mack's rule.")
    factor_not_positive = warning(
        "The factor of step {step} is zero or negative. Check the amounts of that step, or type its factor."
    )
    factors_explode = warning("The factors multiply beyond any plausible size. Check the amounts of step {step}.")
    tail_does_not_decay = warning(
        "The curve fitted to the factors does not die out. Fit it from another step, or give the tail as a factor."
    )
    odp_column_not_positive = warning(
        "The increments of period {period} do not add up to a positive amount, so the over-dispersed Poisson model "
        "has no fit. Use the chain ladder."
    )
    odp_nothing_before = warning(
        "The amounts before period {period} do not add up to a positive amount, so the over-dispersed Poisson model "
        "has no fit. Use the chain ladder."
    )
    lognormal_too_few_cells = warning(
        "Too few increments are positive to fit the log-normal regression. Use the chain ladder."
    )
    lognormal_too_large = warning("The log-normal regression takes at most {cells} cells. Use longer periods.")
    logarithms_too_spread = warning(
        "The logarithms are too spread for a log-normal mean to make sense. Exclude outliers, or use the chain ladder."
    )
    no_exposure = warning(
        "This model needs each origin's premium or prior ultimate. Give them in “Exposure by origin” (exposure), "
        "with the triangle's origins."
    )
    origins_without_exposure = warning(
        "These origins have no exposure: {origins}. Add them to “Exposure by origin” (exposure)."
    )
    weights_exceed_one = warning("The weights add up to more than 100 % for: {origins}. Lower them.")
    index_too_short = warning("The inflation index must cover the years {first} to {last}. Complete it.")
    index_on_incurred = warning(
        "An index cannot restate incurred claims, which hold future prices. Model paid claims, or remove the index."
    )
    paid_and_incurred_differ = warning(
        "The paid and incurred triangles differ in their origins or their latest diagonal. Give both at the same date."
    )
    nothing_to_simulate = warning("The triangle is too small to measure a variance, so nothing is simulated.")
    simulation_overflows = warning(
        "Simulated amounts grow beyond any size, so there is no distribution. Try another model."
    )
    simulations_out_of_range = warning(
        "{count} simulations cannot be run. For time and memory, this triangle takes from {fewest} to {most}."
    )
    volatility_needs_years = warning("At least {years} consecutive years of data are needed.")
    volatility_needs_positive = warning("Each year needs both of its amounts, above zero.")
    volatility_needs_triangle = warning(
        "A paid triangle is needed, with at least {years} years of development and as many years of origin."
    )
    volatility_needs_reserve = warning("The plain chain ladder gives no positive reserve with an error.")
    blank_increments = warning("Empty cells before the latest diagonal are taken as no payment: {cells}.", step="data")
    origins_behind = warning(
        "These origins stop before the latest diagonal: {origins}. "
        "They are projected from their last known cell, and what is overdue is paid next year.",
        step="data",
    )
    origins_skipped = warning(
        "Some origins are missing between the first and the last. They get no reserve.", step="data"
    )
    triangle_stops_early = warning(
        "The triangle stops on {day}, before the valuation date. It is valued as if it ended on that date, "
        "so later claims are missing.",
        step="data",
    )
    triangle_ends_late = warning(
        "The triangle's last period ends on {day}, after the valuation date. It is taken as complete. "
        "If it is only partly elapsed, the reserve is wrong: use quarterly or monthly columns.",
        step="data",
    )
    specific_volatility = warning(
        "The SCR uses your own volatility of {sigma:percent} for {kind:word}, with a credibility of "
        "{credibility:percent}. It needs the supervisor's approval (Article 218).",
        step="capital",
    )
    specific_volatility_partial = warning(
        "{lines:line}: Annex XVII replaces the volatility of the whole line, but its segments have different ones. "
        "They are weighted by volume.",
        step="capital",
    )
    simulations_pending = warning(
        "No figure until these segments are simulated: {segments}. Press Simulate.", step="article_38"
    )
    standard_charge_kept = warning(
        "In the full calculation, these triangles are not simulated and keep their standard charge: {segments}.",
        step="article_38",
    )
