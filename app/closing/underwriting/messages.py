"""The wording of the notices on underwriting risks."""

from app.closing.rules.risks import risk_name
from app.model.messages import Notices, information, warning


class UnderwritingNotices(Notices):
    step = "capital"
    formats = {"risk": risk_name}

    no_exposure_declared = information("You have declared that no catastrophe scenario strikes it.")
    exposure_from_premiums = information(
        "With no catastrophe exposure given, the charge is on all of next year's premiums."
    )
    all_residential = information("Where no residential part is given, subsidence strikes the whole sum insured.")
    highest_zone_weight = information(
        "Sums insured in these countries have no zone, and take the highest zone weight (Article 90b): {names}. "
        "For a closer figure, enter their loss."
    )
    vessels_left_out = information("{count} vessel row(s) are outside the scope of Article 130 under these rules.")
    treaties_left_out = information(
        "These treaties do not reduce the fire, marine and aviation scenarios, as what they pay depends on the "
        "year's other claims (Articles 130 to 132): {names}."
    )
    ten_year_disability_dropped = information(
        "These rules have no ten-year disability. Give its benefits under permanent or twelve-month disability."
    )
    shock_replaces_revaluation = information("An entered shock replaces its revaluation under that shock.")
    segment_without_region = information("It has no region, and counts in the largest region of its line.")
    diversification_not_allowed = information(
        "Annex III allows no geographical diversification to this line, or with a volatility of your own."
    )
    mitigation_by_share = information(
        "The ceded best estimate is not positive. Recoverables count as 0, and reinsurers share the risk-mitigating "
        "effect by their shares."
    )
    locations_unknown = warning(
        "Sums insured of {amount:amount} have no known zone, and go to the French zone where each peril costs most. "
        "Correct these locations: {names}.",
        source="sums_insured",
    )
    motor_amounts_inferred = warning(
        "The motor scenario's floor of {euros:amount} euros and its multiplier are inferred, not read in the law. "
        "Check them in the Official Journal."
    )
    fire_as_one_risk = warning(
        "A fire concentration with no count is taken as one risk, which may overstate what a per-risk treaty pays.",
        source="catastrophe_exposures",
    )
    no_mass_accident_there = warning(
        "Annex XVI has no mass accident for these countries. Check their codes: {names}.", source="health_exposures"
    )
    segment_not_shocked = warning(
        "It has no insured lives to revalue and no shocked best estimates, so it adds nothing to its module.",
        source="life_shocks",
    )
    mitigation_without_entered = warning(
        "Entered charges are the same with and without reinsurance, so the risk-mitigating effect leaves out: "
        "{risks:risk}."
    )
    exposure_missing = warning(
        "Non-life catastrophe risk cannot be computed, as these segments lack exposures: {names}. "
        "A fire line needs both sums insured and a fire concentration. Give them, or a row of the kind “No exposure”.",
        source="catastrophe_exposures",
    )
    health_exposure_missing = warning(
        "Health catastrophe risk cannot be computed, as these segments have no health exposure: {names}. "
        "Give their insured people, or 0.",
        source="head_counts",
    )
    region_without_factor = warning(
        "Margelle has no natural catastrophe factor for “{region}” under the {rules} rules. Correct the location, "
        "enter its loss for each peril, or give its premiums as an exposure outside Europe.",
        source="sums_insured",
    )
