"""The wording of the notices on the closing as a whole."""

from app.closing.rules.risks import risk_name
from app.closing.undertaking.lines import line_name
from app.model.messages import Formats, Notices, information, warning

_FORMATS: Formats = {"risk": risk_name, "line": line_name}


class _BestEstimateNotices(Notices):
    step = "best_estimate"

    curve_source = information("Curve: {source}")
    volatility_adjustment = information(
        "The best estimate is discounted with the volatility adjustment, and the risk margin without it."
    )
    entered_flows_not_loaded = information("Entered cash flows are taken as they are, with no claims expense added.")
    life_premiums = information(
        "The cash flows of a life line are taken to include its premiums. No premium provision is added."
    )
    pattern_from_entered_flows = information(
        "With no triangle, new claims are paid on the pattern of the entered flows."
    )
    pattern_from_claimants = information("With no triangle, new claims are paid on the pattern of the claimants.")
    no_outstanding_claims = information(
        "It has no triangle and no unpaid deaths, so its past claims are taken to be paid in full."
    )
    curve_date_differs = warning("The curve is dated {day}, which is not the valuation date.", source="curve_date")
    triangle_and_cash_flows = warning(
        "Entered cash flows are added to the triangle's. Check that they do not overlap.", source="cashflows"
    )
    entered_flows_not_ceded = warning(
        "The ceded share does not apply to entered cash flows. Fill in their ceded column.", source="cashflows"
    )
    ceded_exceeds_gross = warning("The entered ceded flows exceed the gross ones.", source="cashflows")
    no_loss_ratio = warning("The loss ratio is 0, so the premium provision expects no claims.", source="premiums")
    pattern_immediate = warning("With no triangle, new claims are taken to be paid in their year of cover.")
    unearned_exceeds_recognised = warning(
        "Unearned premium exceeds recognised premium by {amount:amount}. No claims are provided for on that part.",
        source="premiums",
    )
    no_reinsurer = warning(
        "Claims are ceded but no reinsurer is listed, so recoverables bear no default adjustment and no charge.",
        source="counterparties",
    )


class _MarginNotices(Notices):
    step = "article_38"
    formats = _FORMATS

    composite = information(
        "Life and non-life go to two reference undertakings. Charges they share are split by their drivers."
    )
    duration_mismatch = information(
        "The duration mismatch adds {amount:amount} to methods 1 to 3. It rests on a fall in rates, "
        "and Article 38(1)(i) leaves interest rate risk out: it is prudence, not a requirement."
    )
    comparison_unconfirmed = information(
        "The figures under the {rules} rules also use {count} other unconfirmed parameters, from: {articles:article}."
    )
    comparison_stopped = information(
        "Under the {rules} rules there is no SCR, as this cannot be computed: {risks:risk}."
    )
    absorption_in_margin = information(
        "In the margin, with-profit segments absorb the same share of the basic SCR as provisions do in yours."
    )
    comparison_keeps_curve = information(
        "Both rule sets use the same curve. To measure the new extrapolation, let it follow the rules."
    )
    comparison_keeps_adjustment = information(
        "Both rule sets use the same volatility adjustment, though 2027 changes it."
    )
    comparison_moves_own_funds = information(
        "Under the other rule set, entered own funds take the change in net technical provisions, before tax."
    )
    negative_allocation = information("A line that offsets the others' risk receives a negative share of the margin.")
    chosen_method_withheld = warning(
        "This is the chosen method, so there is no risk margin and there are no technical provisions. "
        "Mend the cause or choose another method.",
        source="risk_margin_method",
    )
    today_only = warning("These charges have nothing to run off with, and count in the first year only: {risks:risk}.")
    first_year_is_growth = warning(
        "With no operational history, the first year's premiums count as growth, which raises operational risk."
    )
    banks_stay_in_entered_default = warning(
        "The default charge is entered, so banks cannot be taken out of it. It stays whole in the margin."
    )
    default_driver_negative = warning(
        "Nothing is ceded and net provisions are negative, so they are a poor driver for default risk on banks."
    )


class SolvencyNotices(_BestEstimateNotices, _MarginNotices):
    step = "capital"
    formats = _FORMATS

    rules_deferred = information(
        "Parts of the {rules} rules do not apply yet at this date: {articles:article}.", step="undertaking"
    )
    overridden_parameters = information("Your own values replace these legal parameters: {keys}.", step="undertaking")
    unconfirmed_parameters = information(
        "Of the legal parameters used here, {count} could not be confirmed in the Official Journal. "
        "The table of parameters marks them, and you can override each. They are in: {articles:article}."
    )
    entered_charges = information("Entered, not computed: {risks:risk}.")
    interest_shock_assumed = information("The interest rate charge is assumed to come from the downward shock.")
    floor_inferred = information(
        "From the lines of business, the MCR's absolute floor is taken as {euros:amount} euros. "
        "Enter the floor if your licences give another."
    )
    partly_covered = information(
        "{lines:line}: not every segment has excess-of-loss cover, so none gets the reduced factor."
    )
    rules_not_in_force = warning(
        "The {rules} rules are used, but they are not those in force at the valuation date.",
        step="undertaking",
        source="rules",
    )
    no_premiums = warning("There are no premiums, so no premium provision and no premium risk.", step="data")
    no_previous_premiums = warning(
        "N-1 has no premiums, so operational risk counts all of year N as growth.", step="data"
    )
    no_claims_provision = warning("There is no triangle and no cash flow, so the claims provision is 0.", step="data")
    charges_missing = warning(
        "These charges were neither entered nor computed, and count as 0: {risks:risk}.", source="capital"
    )
    entered_twice = warning(
        "These entered charges do not change the SCR, as their module is entered too: {risks:risk}.", source="capital"
    )
    exposure_far_from_recoverables = warning(
        "Reinsurers' exposures add up to {exposure:amount}, but the recoverables are {recoverables:amount}.",
        source="counterparties",
    )
    unrated_counterparties = warning(
        "With no credit quality step, these count as unrated: {names}. "
        "Give their step, an insurer's solvency ratio, or the status of a bank.",
        source="counterparties",
    )
    mitigation_ignored = warning(
        "A risk-mitigating effect counts for reinsurers only. It is ignored for: {names}.", source="counterparties"
    )
    no_discretionary_benefits = warning(
        "No future discretionary benefits are entered, so all with-profit provisions count as guaranteed.",
        source="future_discretionary_benefits",
    )
    no_unit_linked_expenses = warning(
        "No unit-linked expenses are entered, so operational risk leaves them out.", source="unit_linked_expenses"
    )
    unit_linked_expenses_unused = warning(
        "Unit-linked expenses are ignored, because no segment is in line 31.", source="unit_linked_expenses"
    )
    scr_stopped = warning("Until that is mended or its charge entered, there is no SCR, no MCR and no coverage ratio.")
    margin_stopped = warning(
        "Until that is mended or its charge entered, there is no SCR, no MCR, no risk margin and no coverage ratio."
    )
    floor_below_lines = warning(
        "The MCR's floor is entered as {entered:amount} euros, but these lines need {euros:amount}. "
        "It is in euros, whatever the closing's unit.",
        source="mcr_floor",
    )
    floor_above_scr = warning("The MCR's absolute floor exceeds the SCR. Check the unit of the amounts.", source="unit")
    no_capital_at_risk = warning(
        "No capital at risk is entered for the life activity, so the linear MCR leaves it out.",
        source="capital_at_risk",
    )
    scr_carried = information(
        "The SCR is that of {day}, carried. Today's inputs give {computed:amount}, on which the modules, the risk "
        "margin, the sensitivities and the projections rest.",
        step="capital",
    )
    scr_carried_differs = warning(
        "Today's inputs give an SCR of {computed:amount}, over 10 % away from the carried {carried:amount}. If the "
        "risk profile has changed, calculate it again: empty the carried SCR.",
        step="capital",
    )
    scr_carried_over_rules = warning(
        "The rules have changed since {day}, the date of the carried SCR. Calculate it again: empty the carried SCR.",
        step="capital",
    )
