"""The wording of the allocation study's notices and refusals."""

from app.closing.rules.messages import RulesNotices
from app.model.messages import information, warning


class AllocationNotices(RulesNotices):
    step = "allocation"

    allocation_note = information("{name}: {text}")
    allocation_pending = information("Press Simulate to compute the capital of the tree as it now stands.")
    allocation_reserves_one_year = information(
        "A simulated reserve is next year's payments plus the reserve at its end: undiscounted, before reinsurance "
        "and expenses."
    )
    allocation_reserves_ultimate = information(
        "A simulated reserve is the sum of its future payments: undiscounted, before reinsurance and expenses."
    )
    allocation_treaties = information(
        "A treaty's loss, ceded or retained, is that of one year of claims: to ultimate, undiscounted, and with the "
        "reinstatement premiums."
    )
    allocation_equally_likely = information(
        "{name}: its {count} listed losses are taken as equally likely, and as all that can happen."
    )
    allocation_rest_is_no_loss = information(
        "{name}: each probability is taken as that of its loss, not of exceeding it. The remaining {share:percent} "
        "is no loss."
    )
    allocation_freedom_unused = information(
        "{name}: its degrees of freedom are ignored. Only a Student copula takes them."
    )
    allocation_flat_prior = information("{name}: no tau is given, so PrObEx starts with every tau equally likely.")
    allocation_partly_observed = information(
        "{name}: these members have no observations, and take the others' tau: {names}."
    )
    allocation_thin_samples = information(
        "These risks were simulated far fewer times than the tree, so the Monte Carlo errors are understated: {names}."
    )
    allocation_shapley_sampled = information(
        "With so many risks, Shapley's value is estimated from {count} orders of joining. Its standard error is at "
        "most {error:amount}."
    )
    allocation_negative = information(
        "These risks lower the portfolio's capital, so their Euler share is negative: {names}."
    )
    allocation_without_proportional = information(
        "There is no proportional allocation: the stand-alone capitals add up to 0, or to the opposite sign."
    )
    allocation_without_covariance = information("There is no allocation by covariance: the total loss does not vary.")
    allocation_without_marginal = information(
        "There is no marginal allocation: the risks' increments add up to 0, or to the opposite sign."
    )
    allocation_without_myers_read = information(
        "There is no Myers-Read allocation. It needs expected losses that are positive, and at least {fewest} "
        "simulations that exhaust the capital."
    )
    allocation_warning = warning("{name}: {text}")
    allocation_cells_ignored = warning(
        "{name}: its distribution does not use these cells, which are ignored: {columns}."
    )
    allocation_large_variation = warning(
        "{name}: its coefficient of variation is {share:percent}. If you meant {meant:percent}, add the % sign."
    )
    allocation_large_scale = warning(
        "{name}: the share borne is {share:percent}. If you meant {meant:percent}, add the % sign."
    )
    allocation_narrow = warning(
        "{name}: its standard deviation is under {share:percent} of its mean. It is an amount, in the same unit: "
        "a percentage goes under Coefficient of variation."
    )
    allocation_beyond_the_closing = warning(
        "These risks are far larger than the closing, whose SCR is {scr:amount}: {names}. Check that their amounts "
        "are in the closing's unit."
    )
    allocation_unchanged = warning("The amounts of these risks are still those of the previous closing: {names}.")
    allocation_losses_unused = warning(
        "These risks have listed losses, which their distribution does not use: {names}."
    )
    allocation_tau_unused = warning("{name}: its copula has no parameter, so the one given is ignored.")
    allocation_tau_replaced = warning("{name}: each pair of members has its own correlation, so its tau is ignored.")
    allocation_correlations_unused = warning(
        "{name}: its correlations are ignored. Only a Gaussian or Student copula takes them."
    )
    allocation_evidence_unused = warning(
        "{name}: its copula or its calibration leaves out observations or experts' opinions that you gave."
    )
    allocation_observations_unused = warning(
        "The observations of these members are ignored: {names}. They must vary, and share {fewest} periods with "
        "another member of the same group."
    )
    allocation_few_observations = warning(
        "{name}: a tau from {count} periods is very uncertain, and says little of the tail. Consider PrObEx."
    )
    allocation_tau_bounded = warning(
        "{name}: the observed tau of {observed:multiple} is beyond what this copula allows, so {tau:multiple} is used."
    )
    allocation_sources_disagree = warning(
        "{name}: the sources of PrObEx contradict one another, so the posterior is too sure of itself. Review them."
    )
    allocation_infinite_variance = warning(
        "{name}: with an alpha of 2 or less the variance is infinite. Standard deviations, correlations, Monte Carlo "
        "errors and the allocation by covariance then mean nothing."
    )
    allocation_reserve_unstable = warning(
        "{name}: {share:percent} of its simulations are unstable or negative. Review its model in the Reserving step."
    )
    allocation_large_claims_only = warning(
        "{name}: only the large claims are counted. To add the others, give its portfolio a loss ratio."
    )
    allocation_same_claims = warning(
        "These risks come from the same claims, but only the tree's copulas join them: {names}. Give them a group "
        "with a high tau, and check that none is counted twice."
    )
    allocation_reserve_repeated = warning("The reserves of these segments are in the tree more than once: {names}.")
    allocation_thin_tail = warning(
        "Only {count} simulations lie beyond the level, so the allocations are rough. Aim for {advised} or more."
    )
    allocation_large_error = warning("The capital has a Monte Carlo error of {share:percent}. Simulate more.")
    allocation_not_subadditive = warning(
        "The portfolio needs more capital than its risks do apart. The VaR can do that, as it misses rare losses. "
        "Prefer the xTVaR."
    )
    allocation_prior_too_wide = warning(
        "So near the end of its range, tau cannot be so uncertain. Give an uncertainty below {largest:multiple}, "
        "another tau, or none."
    )
    allocation_too_large = warning("With {risks} risks, the memory allows {most:amount} simulations. Ask for fewer.")
    allocation_without_risk = warning("No risk of the tree varies, so there is no capital to allocate.")
