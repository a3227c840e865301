"""The wording of the allocation study's notices and refusals."""

from app.language import N_

INFORMATION = {
    "allocation_note": N_("{name}: {text}"),
    "allocation_pending": N_("Press Simulate to compute the capital of the tree as it now stands."),
    "allocation_reserves_one_year": N_(
        "A simulated reserve is next year's payments plus the reserve at its end: undiscounted, before reinsurance "
        "and expenses."
    ),
    "allocation_reserves_ultimate": N_(
        "A simulated reserve is the sum of its future payments: undiscounted, before reinsurance and expenses."
    ),
    "allocation_treaties": N_(
        "A treaty's loss, ceded or retained, is that of one year of claims: to ultimate, undiscounted, and with the "
        "reinstatement premiums."
    ),
    "allocation_equally_likely": N_(
        "{name}: its {count} listed losses are taken as equally likely, and as all that can happen."
    ),
    "allocation_rest_is_no_loss": N_(
        "{name}: each probability is taken as that of its loss, not of exceeding it. The remaining {share:percent} "
        "is no loss."
    ),
    "allocation_freedom_unused": N_("{name}: its degrees of freedom are ignored. Only a Student copula takes them."),
    "allocation_flat_prior": N_("{name}: no tau is given, so PrObEx starts with every tau equally likely."),
    "allocation_partly_observed": N_("{name}: these members have no observations, and take the others' tau: {names}."),
    "allocation_thin_samples": N_(
        "These risks were simulated far fewer times than the tree, so the Monte Carlo errors are understated: {names}."
    ),
    "allocation_shapley_sampled": N_(
        "With so many risks, Shapley's value is estimated from {count} orders of joining. Its standard error is at "
        "most {error:amount}."
    ),
    "allocation_negative": N_("These risks lower the portfolio's capital, so their Euler share is negative: {names}."),
    "allocation_without_proportional": N_(
        "There is no proportional allocation: the stand-alone capitals add up to 0, or to the opposite sign."
    ),
    "allocation_without_covariance": N_("There is no allocation by covariance: the total loss does not vary."),
    "allocation_without_marginal": N_(
        "There is no marginal allocation: the risks' increments add up to 0, or to the opposite sign."
    ),
    "allocation_without_myers_read": N_(
        "There is no Myers-Read allocation. It needs expected losses that are positive, and at least {fewest} "
        "simulations that exhaust the capital."
    ),
}
WARNINGS = {
    "allocation_warning": N_("{name}: {text}"),
    "allocation_cells_ignored": N_("{name}: its distribution does not use these cells, which are ignored: {columns}."),
    "allocation_large_variation": N_(
        "{name}: its coefficient of variation is {share:percent}. If you meant {meant:percent}, add the % sign."
    ),
    "allocation_large_scale": N_(
        "{name}: the share borne is {share:percent}. If you meant {meant:percent}, add the % sign."
    ),
    "allocation_narrow": N_(
        "{name}: its standard deviation is under {share:percent} of its mean. It is an amount, in the same unit: "
        "a percentage goes under Coefficient of variation."
    ),
    "allocation_beyond_the_closing": N_(
        "These risks are far larger than the closing, whose SCR is {scr:amount}: {names}. Check that their amounts "
        "are in the closing's unit."
    ),
    "allocation_unchanged": N_("The amounts of these risks are still those of the previous closing: {names}."),
    "allocation_losses_unused": N_("These risks have listed losses, which their distribution does not use: {names}."),
    "allocation_tau_unused": N_("{name}: its copula has no parameter, so the one given is ignored."),
    "allocation_tau_replaced": N_("{name}: each pair of members has its own correlation, so its tau is ignored."),
    "allocation_correlations_unused": N_(
        "{name}: its correlations are ignored. Only a Gaussian or Student copula takes them."
    ),
    "allocation_evidence_unused": N_(
        "{name}: its copula or its calibration leaves out observations or experts' opinions that you gave."
    ),
    "allocation_observations_unused": N_(
        "The observations of these members are ignored: {names}. They must vary, and share {fewest} periods with "
        "another member of the same group."
    ),
    "allocation_few_observations": N_(
        "{name}: a tau from {count} periods is very uncertain, and says little of the tail. Consider PrObEx."
    ),
    "allocation_tau_bounded": N_(
        "{name}: the observed tau of {observed:multiple} is beyond what this copula allows, so {tau:multiple} is used."
    ),
    "allocation_sources_disagree": N_(
        "{name}: the sources of PrObEx contradict one another, so the posterior is too sure of itself. Review them."
    ),
    "allocation_infinite_variance": N_(
        "{name}: with an alpha of 2 or less the variance is infinite. Standard deviations, correlations, Monte Carlo "
        "errors and the allocation by covariance then mean nothing."
    ),
    "allocation_reserve_unstable": N_(
        "{name}: {share:percent} of its simulations are unstable or negative. Review its model in the Reserving step."
    ),
    "allocation_large_claims_only": N_(
        "{name}: only the large claims are counted. To add the others, give its portfolio a loss ratio."
    ),
    "allocation_same_claims": N_(
        "These risks come from the same claims, but only the tree's copulas join them: {names}. Give them a group "
        "with a high tau, and check that none is counted twice."
    ),
    "allocation_reserve_repeated": N_("The reserves of these segments are in the tree more than once: {names}."),
    "allocation_thin_tail": N_(
        "Only {count} simulations lie beyond the level, so the allocations are rough. Aim for {advised} or more."
    ),
    "allocation_large_error": N_("The capital has a Monte Carlo error of {share:percent}. Simulate more."),
    "allocation_not_subadditive": N_(
        "The portfolio needs more capital than its risks do apart. The VaR can do that, as it misses rare losses. "
        "Prefer the xTVaR."
    ),
}
REFUSALS = {
    "allocation_prior_too_wide": N_(
        "So near the end of its range, tau cannot be so uncertain. Give an uncertainty below {largest:multiple}, "
        "another tau, or none."
    ),
    "allocation_too_large": N_("With {risks} risks, the memory allows {most:amount} simulations. Ask for fewer."),
    "allocation_without_risk": N_("No risk of the tree varies, so there is no capital to allocate."),
}
