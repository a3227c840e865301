"""The wording of the construction study's notices and refusals."""

from app.closing.reserving.messages import ReservingNotices
from app.model.messages import information, warning


class ConstructionNotices(ReservingNotices):
    step = "construction"

    site_claims_read = information(
        "{source}: {count} lines give the triangles of {name} up to {year}, with {amount:amount} paid.", step="data"
    )
    construction_note = information("{triangle}: {text}")
    last_site_year_from_premium = information(
        "Site year {year} starts from its premium, at the older site years' loss ratio after two years: "
        "{ratio:percent}."
    )
    target_loss_ratio = information("These site years take a target loss ratio of {ratio:percent}: {years}.")
    site_years_added = information(
        "These site years have a premium and no row in the triangle, so no claims yet: {years}."
    )
    site_premiums_source = information("Source of the premiums: {sources}.")
    psap_on_paid = information(
        "The PSAP is modelled on paid claims. To model the incurred ones, choose them in the Reserving step (basis)."
    )
    psnem_overridden = information("The regulatory PSNEM uses your own values for: {keys}.")
    construction_not_simulated = information(
        "Press Simulate, or set a number of simulations, to measure the reserve risk."
    )
    site_factors_certain = information(
        "In the nested bootstrap, the site-year factors move only with the PSAP. Their own error is left out."
    )
    inflation_generated = information(
        "Inflation scenarios are generated, with a volatility of {volatility:percent} and a persistence of "
        "{persistence:percent}."
    )
    inflation_economic = information(
        "Inflation follows the {count} economic scenarios, with a volatility of {volatility:percent} and a speed of "
        "{speed:multiple}. Construction costs are taken to move with general prices."
    )
    inflation_preset = information("That inflation rests on the French calibration of 1955-2005.")
    own_inflation_unused = information("This study's own inflation scenarios and volatility are not used.")
    inflation_imported = information(
        "{count} inflation scenarios of {years} years are used. After that, prices depart no further from their mean."
    )
    construction_added_up = information("The risks of the construction segments are added up, as if fully correlated.")
    construction_alone = information(
        "The study is computed alone. With a risk-free curve, this segment makes a closing."
    )
    psnem_in_closing = information("The PSNEM of {amount:amount}, undiscounted, enters the premium provision.")
    psnem_at_risk = information(
        "The PSNEM is added to the reserve volume, so it bears the standard reserve charge. Article 116 names only "
        "the claims provision: this reading follows the French code, which counts the PSNEM among the claims to pay."
    )
    site_reserves_lapsed = warning(
        "{source}: these claims have a case reserve in one year and no line in the next, where it counts as zero: "
        "{claims}. If they were still open, give their reserve for each year.",
        step="data",
    )
    site_claims_later = warning("{source}: {count} lines are booked after {year}, and are left out.", step="data")
    no_earlier_case_reserves = warning(
        "{source}: case reserves are given for {year} only, so the incurred triangle has no history. Do not model it.",
        step="data",
    )
    no_closing_case_reserves = warning(
        "{source}: there are no case reserves at the end of {year}, so all claims count as closed.", step="data"
    )
    construction_warning = warning("{triangle}: {text}")
    psnem_outside_scr = warning(
        "Today's SCR has no premium or reserve charge on the PSNEM. The standard reserve charge of {share:percent} "
        "would be {amount:amount}, before discounting, reinsurance and diversification. Assess this risk in the ORSA."
    )
    psap_without_paid = warning(
        "There is no paid triangle, so the PSAP here leaves out the case reserves, and claims are taken as paid when "
        "they are reserved. The PSNEM and the spreads before inflation do not depend on it."
    )
    psap_negative = warning(
        "The PSAP is negative, at {amount:amount}: more is to be recovered or released than remains to be paid."
    )
    occurrences_not_developed = warning(
        "The triangle by occurrence has no row for these years, so their claims by site year stay as they are: {years}."
    )
    triangles_disagree = warning(
        "The site-year triangle does not add up to the triangle by occurrence in these years: {years}. "
        "Check that both hold the same claims, and that the site-year one holds increments."
    )
    site_triangle_short = warning(
        "The site-year triangle stops after {years} years, before the guarantee ends. "
        "Later claims are not provided for: give a tail."
    )
    last_site_year_by_chain_ladder = warning(
        "Site year {year} is projected from its first year's claims alone. Give its premium and those of two older "
        "site years for a steadier figure."
    )
    site_years_without_claims = warning(
        "These site years have no claims to project, so they have no PSNEM: {years}. Give them a target loss ratio."
    )
    site_premiums_unused = warning(
        "The premiums of these site years lie outside the triangle, and are not used: {years}."
    )
    target_already_exceeded = warning(
        "The claims of these site years already exceed the target loss ratio, so they have no PSNEM: {years}."
    )
    target_not_used = warning("The target loss ratio applies to no site year. Give the number of site years.")
    psnem_unconfirmed = warning(
        "The coefficients of the regulatory PSNEM date from 2021, and were not checked against today's French rules. "
        "Confirm or change them in the overridden parameters (psnem.claims.2, psnem.premiums.2…)."
    )
    regulatory_needs_premiums = warning(
        "There is no regulatory PSNEM without the premiums of these site years: {years}."
    )
    construction_pending = warning("The nested bootstrap has not been run on these data and choices. Press Simulate.")
    construction_unstable = warning(
        "In {share:percent} of the simulations a factor is negative or a column nearly vanishes, so the spreads are "
        "not reliable."
    )
    construction_inconsistent = warning("A consistency check fails. Do not rely on the simulation until you know why.")
    scaling_impossible = warning(
        "The booked provisions and the simulated mean differ in sign, so there is no multiplicative scaling."
    )
    scaling_far = warning(
        "Multiplicative scaling multiplies the risk by {multiple:multiple}. So far from 1, additive scaling is safer."
    )
    few_inflation_scenarios = warning("{count} inflation scenarios are too few for a quantile. Give at least {fewest}.")
    psnem_counted_twice = warning(
        "The table of premiums has later premiums on existing contracts. If they belong to sites already open, "
        "their claims are counted twice, since the PSNEM holds them."
    )
    target_needs_premiums = warning("The target loss ratio needs the premiums of these site years: {years}. Give them.")
    site_factor_not_positive = warning(
        "The factor of step {step} is zero or negative. Check the amounts of that step, or exclude a link ratio."
    )
    target_needs_ratio = warning(
        "No older site year has a premium to take a loss ratio from. Give the target loss ratio."
    )
