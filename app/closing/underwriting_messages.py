"""The wording of the notices on underwriting risks and reinsurance."""

from app.language import N_

INFORMATION: dict[str, str] = {
    "no_exposure_declared": N_("You have declared that no catastrophe scenario strikes it."),
    "exposure_from_premiums": N_("With no catastrophe exposure given, the charge is on all of next year's premiums."),
    "all_residential": N_("Where no residential part is given, subsidence strikes the whole sum insured."),
    "highest_zone_weight": N_(
        "Sums insured in these countries have no zone, and take the highest zone weight (Article 90b): {names}. "
        "For a closer figure, enter their loss."
    ),
    "vessels_left_out": N_("{count} vessel row(s) are outside the scope of Article 130 under these rules."),
    "ten_year_disability_dropped": N_(
        "These rules have no ten-year disability. Give its benefits under permanent or twelve-month disability."
    ),
    "ceded_share_as_quota_share": N_(
        "No treaty names these segments, so their ceded share applies to catastrophes as a quota share: {names}."
    ),
    "ceded_share_not_applied": N_(
        "Only the programme's treaties reduce its catastrophe losses. If its ceded share is a quota share, add it."
    ),
    "mortality_as_survivors": N_("The mortality table is read as survivors (lx)."),
    "mortality_as_rates": N_("The mortality table is read as death rates (qx)."),
    "annuities_not_indexed": N_("The annuities are valued without indexation."),
    "shock_replaces_revaluation": N_("An entered shock replaces the revaluation of its annuities."),
    "segment_without_region": N_("It has no region, and counts in the largest region of its line."),
    "diversification_not_allowed": N_(
        "Annex III allows no geographical diversification to this line, or with a volatility of your own."
    ),
    "exposure_added_to_share": N_("The exposure is added to the share of recoverables, as other debts, for: {names}."),
    "rating_prevails": N_("The credit quality step prevails over the solvency ratio or the status for: {names}."),
    "mitigation_by_share": N_(
        "The ceded best estimate is not positive. Recoverables count as 0, and reinsurers share the risk-mitigating "
        "effect by their shares."
    ),
}

WARNINGS: dict[str, str] = {
    "locations_unknown": N_(
        "Sums insured of {amount:amount} have no known zone, and go to the French zone where each peril costs most. "
        "Correct these locations: {names}."
    ),
    "motor_amounts_inferred": N_(
        "The motor scenario's floor of {euros:amount} euros and its multiplier are inferred, not read in the law. "
        "Check them in the Official Journal."
    ),
    "fire_as_one_risk": N_(
        "A fire concentration with no count is taken as one risk, which may overstate what a per-risk treaty pays."
    ),
    "no_mass_accident_there": N_("Annex XVI has no mass accident for these countries. Check their codes: {names}."),
    "benefit_very_large": N_(
        "A benefit per person comes to {euros:amount} euros. Check that it is in the closing's unit."
    ),
    "treaty_exhausted": N_(
        "Treaty “{name}” pays {amount:amount} over all scenarios, but at most {capacity:amount} in a year. "
        "Each scenario had the whole of it: restrict its perils, or justify the credit taken."
    ),
    "reinstatements_unpriced": N_("Treaty “{name}” has no premium, so its reinstatements cost nothing."),
    "mortality_ends_early": N_("The mortality table stops at age {age}, and nobody is taken to outlive it."),
    "annuitants_and_cash_flows": N_(
        "The annuitants' cash flows are added to the segment's others, which are not revalued. "
        "Check that they do not overlap."
    ),
    "annuities_without_expenses": N_("The annuities bear no expenses, and so no expense risk."),
    "annuity_very_large": N_(
        "An annuity comes to {euros:amount} euros a year. Check that it is in the closing's unit."
    ),
    "annuities_ended": N_("{count} annuitant(s) are past their ending age, and are paid nothing."),
    "segment_not_shocked": N_(
        "It has neither annuitants nor shocked best estimates, so it adds nothing to its module."
    ),
    "mitigation_missing": N_(
        "The risk-mitigating effect of these reinsurers counts as 0. Enter it, or give their share: {names}."
    ),
    "mitigation_without_entered": N_(
        "Entered charges are the same with and without reinsurance, so the risk-mitigating effect leaves out: "
        "{risks:risk}."
    ),
    "loan_in_spread_risk": N_(
        "Under these rules a defaulted loan belongs to spread risk, and has no default charge. "
        "Check that the assets hold: {names}."
    ),
}

REFUSALS: dict[str, str] = {
    "exposure_missing": N_(
        "Non-life catastrophe risk cannot be computed, as these segments lack exposures: {names}. "
        "A fire line needs both sums insured and a fire concentration. Give them, or a row of the kind “No exposure”."
    ),
    "health_exposure_missing": N_(
        "Health catastrophe risk cannot be computed, as these segments have no health exposure: {names}. "
        "Give their insured people, or 0."
    ),
    "region_without_factor": N_(
        "Margelle has no natural catastrophe factor for “{region}” under the {rules} rules. Correct the location, "
        "enter its loss for each peril, or give its premiums as an exposure outside Europe."
    ),
    "treaties_exceed_loss": N_(
        "Treaty “{name}” and others of its order pay more than the loss. Give them different orders."
    ),
}
