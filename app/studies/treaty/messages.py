"""The wording of the notices of treaty pricing."""

from app.closing.rules.risks import risk_name
from app.language import _
from app.model.messages import Notices, information, warning
from app.studies.treaty.inputs import tables

WORDS = {
    **{one.key: one.label for table in (tables.YEARS, tables.PATTERNS, tables.PORTFOLIOS) for one in table.columns},
    **tables.BRANCHES,
    **tables.FREQUENCY_LAWS,
    **tables.SEVERITY_LAWS,
    "limit_factors": tables.CURVES["limit_factors"],
}


class TreatyNotices(Notices):
    step = "treaty"
    formats = {"treaty": lambda value: _(WORDS[value]), "risk": risk_name}

    treaty_rows_kept = information("The rows of the other portfolios or treaties were kept: {names}.", step="data")
    treaty_grid_read = information("The grid was read with “{label}” as the end of each year itself.", step="data")
    treaty_none = information("There is no treaty to price yet. Add a row for each, with its terms.")
    treaty_pending = information("This simulation is a long one. Press Simulate to get the prices.")
    treaty_sensitivities_pending = information("Press Simulate to get the sensitivities of the capital.")
    treaty_index_extended = information(
        "{index:treaty}: it is given from {first} to {last}, and extended at its average rate, {rate:percent} a year."
    )
    treaty_threshold = information("The modelling threshold is taken as {amount:amount}.")
    treaty_claims_final = information(
        "The listing gives one amount for each claim, taken at the end of {year}. Unless you select factors, nothing "
        "is added for late or worsening claims."
    )
    treaty_claims_carried = information("Open claims with no row for {year} keep their last amount: {count}.")
    treaty_claims_open = information(
        "{share:percent} of the cost of the fitted claims is still outstanding. Their number is developed to ultimate, "
        "and their amounts are not."
    )
    treaty_pattern_completed = information("The payment pattern leaves {share:percent}, which is paid in year {step}.")
    treaty_paid_as_listing = information(
        "These are paid like the listed claims from the first euro, though a layer pays later: {names}."
    )
    treaty_paid_as_segment = information("These are paid like all the claims of the segment: {names}.")
    treaty_stability = information(
        "In the price, the stability clause multiplies the deductible and the limit by {coefficient:multiple}, as "
        "for a claim paid along the pattern."
    )
    treaty_from_burning_cost = information(
        "The price takes {frequency:multiple} large claims a year, which gives {name} its burning cost. The law of "
        "severity gives the other layers."
    )
    treaty_loss_ratio_of_segment = information("The loss ratio is the segment's, {ratio:percent}.")
    treaty_load_observed = information(
        "Without a law for large claims, their load is what they cost in the past years."
    )
    treaty_band_middles = information("A band without an average sum insured takes the middle of its bounds.")
    treaty_profile_scaled = information(
        "The profile's premiums, {total:amount}, are scaled to the subject premium, {premium:amount}."
    )
    treaty_never_reached = information(
        "No past claim reaches this layer, so its burning cost of 0 says nothing of its price."
    )
    treaty_example_factors = information(
        "The capital factors are one reinsurer's, of before 2015, for {branch:treaty} (Cissoko). They are examples: "
        "enter your own, and the required return."
    )
    treaty_example_concentration = information(
        "The TRAC rests on example parameters, after one reinsurer's (Cissoko), for: {names}. Each reinsurer has its "
        "own diversification and required return, so the technical premium is a benchmark."
    )
    treaty_not_quoted = information("These have no quote, and are taken at their technical premium: {names}.")
    treaty_no_expenses = information(
        "These have no brokerage or internal expenses, so their technical premium is low: {names}."
    )
    treaty_needs_closing = information(
        "The effect on the SCR, the risk margin and the coverage needs a complete closing, with a segment for each "
        "portfolio. The example “Reinsurance of the mutual” shows it."
    )
    treaty_part_of_segment = information(
        "The portfolios hold {share:percent} of the premiums of {name}. The rest of the segment is taken as not "
        "reinsured next year, yet the layers meet its catastrophe scenarios whole."
    )
    treaty_replaced = information("The programmes replace these treaties of the closing: {names}.")
    treaty_kept = information(
        "These treaties of the closing stay under every programme: {names}. They count in catastrophe risk, but not in "
        "the prices or in the volume of premium risk."
    )
    treaty_same_reinsurers = information("These are placed with the closing's reinsurers, in their shares: {names}.")
    treaty_new_reinsurer = information(
        "These are placed with one new reinsurer, of credit quality step {step}: {names}."
    )
    treaty_not_recognised = information(
        "The standard formula sees the terms of a layer or a stop loss only in its catastrophe scenarios. In premium "
        "risk it takes off their price, and applies a flat factor to motor liability, fire and general liability, "
        "which needs a per-risk layer only from 2027. No new treaty lowers today's reserve risk."
    )
    treaty_last_year_counts = information(
        "Premium risk takes the larger of last year's and next year's net premiums (Article 116), so ceding more than "
        "last year brings little relief in the first year."
    )
    treaty_year_inferred = information(
        "The priced year is taken as {year}, the one after the last data. Set it if it is another."
    )
    treaty_no_tail = information(
        "The triangle's last factor is still {factor:multiple}, and nothing is added after it. Select a tail if "
        "claims go on rising."
    )
    treaty_extrapolated = information(
        "{share:percent} of this layer's cost lies above the largest past claim, {amount:amount} as if, and rests on "
        "the law alone. Compare with another law, or with exposure rating."
    )
    treaty_volatility_of_whole = information(
        "The volatility is that of the whole triangle, and large claims are simulated on top of it, which overstates "
        "the risk. Give the attritional volatility."
    )
    treaty_year_unbounded = information(
        "The law of severity has an infinite variance. The layers are limited, but the standard deviation of your own"
        " year is unreliable or left out. Give the largest claim."
    )
    treaty_undiscounted = warning("There is no curve and no discount rate, so the treaties are not discounted.")
    treaty_premium_not_revalued = warning(
        "Past premiums are not revalued. Give the policies, an index or an inflation rate."
    )
    treaty_claims_not_revalued = warning(
        "Past claims are not revalued, which understates a layer. Give an index or an inflation rate."
    )
    treaty_years_incomplete = warning(
        "These years are left out, because their as-if reporting threshold exceeds {amount:amount}: {years}."
    )
    treaty_years_doubtful = warning(
        "Claims above {amount:amount} may be missing from these years, since the smallest listed claim exceeds it once "
        "revalued: {years}. Give their reporting threshold."
    )
    treaty_years_claim_free = warning(
        "These years come before the first listed claim, and count as free of claims: {years}. If the listing does not "
        "cover them, mark them as not used."
    )
    treaty_years_missing = warning("These years have no premium in the history, and are left out: {years}.")
    treaty_years_unlisted = warning("The listing ends in {last}, so these years are left out: {years}.")
    treaty_no_year = warning("No year of the history can be used. Check the years used and the reporting thresholds.")
    treaty_steps_unmeasured = warning(
        "The triangle gives no factor from these developments, so 1 is taken: {steps}. Select your own."
    )
    treaty_triangle_shrinks = warning("The triangle falls steeply as it develops. Its amounts must be cumulative.")
    treaty_too_few_claims = warning(
        "Too few claims exceed the threshold: {count}, where {law:treaty} needs {fewest}. Lower the threshold, enter "
        "the law's parameters, or rate on exposure."
    )
    treaty_no_fit = warning(
        "{law:treaty} cannot be fitted to these claims. Choose another law, or enter its parameters."
    )
    treaty_few_claims = warning("The law of severity rests on only {count} claims. Compare it with a market value.")
    treaty_fit_rejected = warning("Anderson-Darling rejects {law:treaty} at 5 %. Try another law or another threshold.")
    treaty_not_poisson = warning(
        "The numbers of claims have a dispersion of {dispersion:multiple}, which rejects Poisson at 5 %."
    )
    treaty_law_impossible = warning(
        "The dispersion of the numbers of claims does not allow {law:treaty}, so Poisson is used."
    )
    treaty_claims_above_largest = warning("Past claims that reach the largest claim once revalued: {count}. Check it.")
    treaty_paid_at_once = warning("These have no payment pattern, and are paid within the year: {names}.")
    treaty_clause_without_payments = warning(
        "The listing has no payments, so the clause takes each claim as wholly outstanding. The burning cost "
        "is too low."
    )
    treaty_no_load = warning("The triangle is without large claims, and nothing prices them. Give a large-claim load.")
    treaty_large_exceed_all = warning(
        "Large claims alone cost {large:percent} of the premium, more than the loss ratio of {ratio:percent}, and take "
        "its place. Check the laws and the units."
    )
    treaty_no_volatility = warning(
        "Attritional claims are taken as certain, which understates the risk of a quota share, a stop loss and "
        "your own year. Give their volatility."
    )
    treaty_profile_far = warning(
        "The profile's premiums, {total:amount}, are scaled to a very different subject premium, {premium:amount}. "
        "Check the units."
    )
    treaty_no_model = warning(
        "It is not priced, because large claims have no law. Give a listing, a risk profile, or a frequency and a "
        "shape. With a burning cost as the basis, the shape is enough."
    )
    treaty_below_threshold = warning(
        "It is not priced, because it starts below the modelling threshold. Lower the threshold, or raise the "
        "deductible."
    )
    treaty_infinite_mean = warning(
        "It is not priced, because the law of severity has an infinite mean. Give the largest claim, a limit or "
        "another law."
    )
    treaty_after_unpriced = warning("It is not priced, because it pays on what an unpriced treaty leaves.")
    treaty_infinite_variance = warning(
        "The law of severity has an infinite variance, so the standard deviation and the capital move with the seed. "
        "Give the largest claim."
    )
    treaty_out_of_reach = warning("No claim can reach this layer, so its expected loss is 0.")
    treaty_seldom_hit = warning(
        "It pays in only {hits} of {count} simulated years, too few for its capital to be reliable. Simulate "
        "more years."
    )
    treaty_closing_stopped = warning(
        "A module of the SCR is stopped, so the programmes cannot be tried on the closing."
    )
    treaty_needs_segment = warning(
        "To see the effect on the SCR, give these portfolios a non-life or health segment that has premiums for N+1: "
        "{names}."
    )
    treaty_exceeds_segment = warning(
        "The portfolios of {name} have premiums of {premium:amount}, and the segment only {planned:amount}. Correct "
        "one of the two, to see the effect on the SCR."
    )
    treaty_other_year = warning(
        "The treaties are priced for {year}, and tried on a closing whose next year is {coming}."
    )
    treaty_charges_entered = warning("These charges are entered, so no programme moves them: {risks:risk}.")
    treaty_loss_ratios_differ = warning(
        "The price takes a loss ratio of {ratio:percent}, and the closing {own:percent}. The effect of a quota share "
        "on own funds follows the closing's."
    )
    treaty_unused_by_law = warning(
        "“{column:treaty}” is not used by the chosen law or curve. Choose one that takes it, or empty it."
    )
    treaty_unused_without_triangle = warning(
        "“{column:treaty}” is not used without the portfolio's triangle. Include it in the loss ratio."
    )
    treaty_unused_factors = warning(
        "“{column:treaty}” has nothing to develop on some rows of the patterns. A layer's factors need its name. "
        "Those of the portfolio's triangle and of its number of claims need a blank treaty."
    )
    treaty_events_as_claims = warning(
        "These per-event layers are priced on single risks, or on the same losses as a per-risk layer: {names}. Give "
        "them a portfolio of their own, whose claims are events."
    )
    treaty_large_exceed_premium = warning(
        "Large claims alone cost {large:percent} of the premium. Check the laws and the units."
    )
    treaty_stop_loss_low = warning(
        "This stop loss pays in {share:percent} of the years. Its deductible and limit are amounts, not loss ratios: "
        "check them."
    )
    treaty_quote_far = warning(
        "The quote, {quote:amount}, is very far from the technical premium, {technical:amount}. Check its unit, the "
        "share placed and the laws."
    )
    treaty_programme_partial = warning(
        "This programme leaves these portfolios without cover, though another protects them: {names}. To put a treaty"
        " in two programmes, give it twice."
    )
    treaty_years_without_cells = warning(
        "The triangle has nothing for these years, so they are left out: {years}. Enter 0 for a year without loss."
    )
    treaty_triangle_final = warning(
        "The triangle gives one amount for each year, which is taken as ultimate. If it is not, give the earlier "
        "developments, or select factors."
    )
    treaty_years_ahead = warning(
        "These years come after the priced one, {year}, and their premiums are not used: {years}. Check the priced "
        "year."
    )
    treaty_last_years_claim_free = warning(
        "These years come after the last listed claim, and count as free of claims: {years}. If the listing does not "
        "cover them, mark them as not used."
    )
    treaty_numbers_unmeasured = warning(
        "The numbers of large claims give no factor from these developments, so 1 is taken: {steps}. Select your own."
    )
    treaty_few_numbers = warning(
        "Too few past claims exceed the threshold to tell their frequency: {count}. Lower the threshold, or enter the"
        " claims a year."
    )
    treaty_loss_ratio_of_bands = warning(
        "Exposure rating takes the loss ratio of the bands, {ratio:percent}, in place of the portfolio's, "
        "{own:percent}."
    )
    treaty_load_on_whole = warning(
        "The large-claim load is added to a triangle that still holds its large claims. Cap them or take them out, "
        "and tick “Triangle without large claims”."
    )
    treaty_programme_stopped = warning(
        "A module of the SCR stops under this programme, so the effect on the closing is not shown."
    )
    treaty_scenario_shared = warning(
        "These treaties protect different portfolios of one segment, and each recovers from its whole catastrophe "
        "scenarios, which understates the SCR: {names}. Give each its own perils, or merge the portfolios."
    )
