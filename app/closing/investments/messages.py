"""The wording of the notices on the asset list and market risk."""

from app.closing.rules.risks import risk_name
from app.closing.undertaking.lines import line_name
from app.model.messages import Notices, information, warning


class InvestmentNotices(Notices):
    step = "capital"
    source = "assets"
    formats = {"line": line_name, "risk": risk_name}

    values_as_filed = information(
        "{source}: the values are those of S.06.02, at the date of that return. Their accrued interest counts once.",
        "data",
    )
    inventory_adds_up = information(
        "{source}: the lines add up to the file's own total of {amount:amount}. Its headings and totals are left out.",
        "data",
    )
    filed_duration_unused = warning("{source}: “{text}” is not a duration in years, and is left blank.", "data")
    cic_from_categories = warning(
        "{source}: the file has no CIC. It is taken from the categories, and the country from the ISIN: {words}. "
        "Check it in the asset list, where your corrections are kept.",
        "data",
    )
    earlier_cells_kept = information(
        "{source}: where the file has none, your earlier cells are kept: {columns}.", "data"
    )
    earlier_ratings_kept = warning(
        "{source}: the earlier ratings or solvency ratios are kept for: {names}. Check that they still hold.", "data"
    )
    earlier_treatments_lost = warning(
        "{source}: you had chosen a treatment for these lines, which are not found in the file: {names}. "
        "If they were only renamed, choose it again.",
        "data",
    )
    accrued_added = information("Accrued interest of {amount:amount} is added to the market values.")
    treatment_chosen = information("Your own treatment replaces that of the CIC for: {names}.")
    public_debt_charged = information(
        "This public debt is charged like a corporate bond: {names}. "
        "If Article 180(2) exempts it, give its issuer's country or set its treatment to exempt."
    )
    covered_bond_unproven = information(
        "These covered bonds are not under a specific law, and are charged like ordinary bonds: {names}."
    )
    asset_hedge = information(
        "These hedges earn no credit, and any positive value is charged whole as an equity: {names}."
    )
    symmetric_adjustment_bounded = information("The symmetric adjustment is held at its bound of {rate:percent}.")
    foreign_currencies = information(
        "Assets are held in {currencies}. All liabilities are taken to be in euros, "
        "and foreign bonds are shocked on the euro curve."
    )
    currency_from_country = information(
        "These lines have no currency, and take that of their listing or their country (Article 188): {names}."
    )
    own_group_left_out = information(
        "These holdings within the group are left out of concentration risk and of its base (Article 184): {names}."
    )
    own_group_possible = information(
        "These participations bear a concentration charge: {names}. "
        "If Article 184(2)(b) leaves them out, say that they are within your group."
    )
    currency_unknown = warning(
        "The currency of these lines is not one in use, and is charged as a foreign one: {names}. Correct its code."
    )
    currency_missing = warning(
        "These lines come from outside the euro area and have no currency, so they count as euros: {names}. "
        "Give their currency."
    )
    euro_on_foreign_listing = warning(
        "These equities or properties are given in euros, but are listed or located outside the euro area: {names}. "
        "They bear no currency risk. Empty the currency to apply Article 188(1)."
    )
    exempt_by_cic = warning(
        "This public debt is exempt on the strength of its CIC alone: {names}. Set its treatment to exempt if "
        "Article 180(2) or Regulation 2015/2011 lists its issuer, and to another if not."
    )
    issuer_status_missing = warning(
        "These unrated lines may be those of a bank or an insurer, and are charged as any other issuer's: {names}. "
        "Give the issuer's prudential status, and an insurer's solvency ratio."
    )
    solvency_ratio_missing = warning(
        "These unrated insurers have no solvency ratio, and are charged as if it were 100 %: {names}. "
        "Give the latest that they published."
    )
    solvency_ratio_unused = warning(
        "A solvency ratio counts only for an insurer under Solvency II, and is not used for: {names}."
    )
    cic_unknown = warning("The CIC is not known, so these lines are charged as type 2 equities: {names}.")
    listing_unknown = warning("The CIC gives no country of listing, so these equities count as type 2: {names}.")
    rating_unknown = warning(
        "The rating is not understood, so these lines take the worst credit quality step: {names}. "
        "Correct it, or give the step."
    )
    country_from_listing = warning(
        "These government bonds are exempt only on the strength of their country of listing: {names}. "
        "Give the issuer's country."
    )
    fund_not_looked_through = warning(
        "What is not looked through in these funds is charged as a type 2 equity, and as one name: {names}."
    )
    fund_scaled = warning(
        "The lines of these funds add up to more than you hold, and are scaled down to it: {names}. "
        "If the fund borrows, give weights instead."
    )
    fund_leveraged = warning("The weights of these funds add up to more than the whole, and are all charged: {names}.")
    asset_structured = warning(
        "These structured notes and convertibles are charged both as bonds and as type 2 equities: {names}. "
        "Set their treatment if you know better."
    )
    asset_securitisation = warning(
        "Securitisations are not assessed, and lose all their value in spread risk: {names}."
    )
    asset_derivative = warning(
        "Margelle does not revalue derivatives, and leaves out their counterparty risk: {names}."
    )
    asset_short = warning("These lines have a negative value, and are not revalued: {names}.")
    asset_without_duration = warning("These lines lack a maturity date or a duration: {names}.")
    bond_matured = warning("These bonds are past their maturity date, and are taken to be repaid at once: {names}.")
    coupon_missing = warning("With no coupon and no duration, these bonds are taken as zero-coupon bonds: {names}.")
    nominal_implausible = warning(
        "The nominal is too far from the market value to be used: {names}. Check its unit and its currency."
    )
    duration_differs = warning(
        "The duration given is far from that of the coupon and maturity date, which are used: {names}. "
        "Empty the coupon to use the duration."
    )
    no_symmetric_adjustment = warning(
        "The symmetric adjustment is not set, and counts as 0. Enter the one that EIOPA published for this date.",
        source="symmetric_adjustment",
    )
    equity_class_not_in_rules = warning("These rules have no reduced shock for: {names}. The ordinary one applies.")
    benefits_do_not_follow_assets = warning("{lines:line}: in market shocks, the benefits do not move with the assets.")
    taken_as_floating = warning(
        "These bonds have a duration far shorter than their maturity, and are taken to pay a floating rate, with "
        "spread risk until maturity: {names}. If that is wrong, give their spread duration."
    )
    stopped_by_derivative = warning(
        "{risk:risk} is not computed, because of these derivatives: {names}. "
        "Enter the charge, or set their treatment to hedge if they only protect you."
    )
    stopped_without_duration = warning(
        "{risk:risk} is not computed. Give a maturity date or a duration for: {names}. "
        "At a floating rate, give the maturity date or both durations."
    )
    stopped_by_short_position = warning(
        "{risk:risk} is not computed, because of these negative values: {names}. Correct them, or enter the charge."
    )


# The column of the asset list that settles each remark on a line. For any other, it is the treatment.
COLUMN_TO_CHECK = {
    InvestmentNotices.cic_unknown: "cic",
    InvestmentNotices.listing_unknown: "cic",
    InvestmentNotices.covered_bond_unproven: "cic",
    InvestmentNotices.rating_unknown: "rating",
    InvestmentNotices.country_from_listing: "country",
    InvestmentNotices.asset_without_duration: "modified_duration",
    InvestmentNotices.bond_matured: "maturity",
    InvestmentNotices.coupon_missing: "coupon",
    InvestmentNotices.nominal_implausible: "nominal",
    InvestmentNotices.currency_from_country: "currency",
    InvestmentNotices.currency_unknown: "currency",
    InvestmentNotices.currency_missing: "currency",
    InvestmentNotices.euro_on_foreign_listing: "currency",
    InvestmentNotices.issuer_status_missing: "issuer_status",
    InvestmentNotices.solvency_ratio_missing: "solvency_ratio",
    InvestmentNotices.solvency_ratio_unused: "solvency_ratio",
    InvestmentNotices.own_group_left_out: "own_group",
    InvestmentNotices.own_group_possible: "own_group",
}
