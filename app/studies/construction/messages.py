"""The wording of the construction study's notices and refusals."""

from app.language import N_

INFORMATION = {
    "construction_note": N_("{triangle}: {text}"),
    "last_site_year_from_premium": N_(
        "Site year {year} starts from its premium, at the older site years' loss ratio after two years: "
        "{ratio:percent}."
    ),
    "target_loss_ratio": N_("These site years take a target loss ratio of {ratio:percent}: {years}."),
    "site_years_added": N_("These site years have a premium and no row in the triangle, so no claims yet: {years}."),
    "site_premiums_source": N_("Source of the premiums: {sources}."),
    "psap_on_paid": N_(
        "The PSAP is modelled on paid claims. To model the incurred ones, choose them in the Reserving step (basis)."
    ),
    "psnem_overridden": N_("The regulatory PSNEM uses your own values for: {keys}."),
    "construction_not_simulated": N_("Press Simulate, or set a number of simulations, to measure the reserve risk."),
    "site_factors_certain": N_(
        "In the nested bootstrap, the site-year factors move only with the PSAP. Their own error is left out."
    ),
    "inflation_generated": N_(
        "Inflation scenarios are generated, with a volatility of {volatility:percent} and a persistence of "
        "{persistence:percent}."
    ),
    "inflation_economic": N_(
        "Inflation follows the {count} economic scenarios, with a volatility of {volatility:percent} and a speed of "
        "{speed:multiple}. Construction costs are taken to move with general prices."
    ),
    "inflation_preset": N_("That inflation rests on the French calibration of 1955-2005."),
    "own_inflation_unused": N_("This study's own inflation scenarios and volatility are not used."),
    "inflation_imported": N_(
        "{count} inflation scenarios of {years} years are used. After that, prices depart no further from their mean."
    ),
    "construction_added_up": N_("The risks of the construction segments are added up, as if fully correlated."),
    "construction_alone": N_("The study is computed alone. With a risk-free curve, this segment makes a closing."),
    "psnem_in_closing": N_(
        "The PSNEM of {amount:amount}, undiscounted, enters the premium provision. The standard formula charges its "
        "claims as reserve risk from the year in which they occur: in the risk margin, but not in today's SCR."
    ),
}

WARNINGS = {
    "construction_warning": N_("{triangle}: {text}"),
    "psnem_outside_scr": N_(
        "Today's SCR has no premium or reserve charge on the PSNEM. The standard reserve charge of {share:percent} "
        "would be {amount:amount}, before discounting, reinsurance and diversification. Assess this risk in the ORSA."
    ),
    "psap_without_paid": N_(
        "There is no paid triangle, so the PSAP here leaves out the case reserves, and claims are taken as paid when "
        "they are reserved. The PSNEM and the spreads before inflation do not depend on it."
    ),
    "psap_negative": N_(
        "The PSAP is negative, at {amount:amount}: more is to be recovered or released than remains to be paid."
    ),
    "occurrences_not_developed": N_(
        "The triangle by occurrence has no row for these years, so their claims by site year stay as they are: {years}."
    ),
    "triangles_disagree": N_(
        "The site-year triangle does not add up to the triangle by occurrence in these years: {years}. "
        "Check that both hold the same claims, and that the site-year one holds increments."
    ),
    "site_triangle_short": N_(
        "The site-year triangle stops after {years} years, before the guarantee ends. "
        "Later claims are not provided for: give a tail."
    ),
    "last_site_year_by_chain_ladder": N_(
        "Site year {year} is projected from its first year's claims alone. Give its premium and those of two older "
        "site years for a steadier figure."
    ),
    "site_years_without_claims": N_(
        "These site years have no claims to project, so they have no PSNEM: {years}. Give them a target loss ratio."
    ),
    "site_premiums_unused": N_("The premiums of these site years lie outside the triangle, and are not used: {years}."),
    "target_already_exceeded": N_(
        "The claims of these site years already exceed the target loss ratio, so they have no PSNEM: {years}."
    ),
    "target_not_used": N_("The target loss ratio applies to no site year. Give the number of site years."),
    "psnem_unconfirmed": N_(
        "The coefficients of the regulatory PSNEM date from 2021, and were not checked against today's French rules. "
        "Confirm or change them in the overridden parameters (psnem.claims.2, psnem.premiums.2…)."
    ),
    "regulatory_needs_premiums": N_("There is no regulatory PSNEM without the premiums of these site years: {years}."),
    "construction_pending": N_("The nested bootstrap has not been run on these data and choices. Press Simulate."),
    "construction_unstable": N_(
        "In {share:percent} of the simulations a factor is negative or a column nearly vanishes, so the spreads are "
        "not reliable."
    ),
    "construction_inconsistent": N_("A consistency check fails. Do not rely on the simulation until you know why."),
    "scaling_impossible": N_(
        "The booked provisions and the simulated mean differ in sign, so there is no multiplicative scaling."
    ),
    "scaling_far": N_(
        "Multiplicative scaling multiplies the risk by {multiple:multiple}. So far from 1, additive scaling is safer."
    ),
    "few_inflation_scenarios": N_("{count} inflation scenarios are too few for a quantile. Give at least {fewest}."),
    "psnem_counted_twice": N_(
        "The table of premiums has later premiums on existing contracts. If they belong to sites already open, "
        "their claims are counted twice, since the PSNEM holds them."
    ),
}

REFUSALS = {
    "target_needs_premiums": N_("The target loss ratio needs the premiums of these site years: {years}. Give them."),
    "site_factor_not_positive": N_(
        "The factor of step {step} is zero or negative. Check the amounts of that step, or exclude a link ratio."
    ),
    "target_needs_ratio": N_("No older site year has a premium to take a loss ratio from. Give the target loss ratio."),
}
