"""The wording of the notices on assets, curves and own funds."""

from app.language import N_

INFORMATION: dict[str, str] = {
    "curve_smith_wilson": N_(
        "Beyond {point} years the curve is rebuilt by Smith-Wilson, with an ultimate forward rate of "
        "{percent:multiple} % and an alpha of {alpha:factor}."
    ),
    "curve_smoothed": N_(
        "Beyond {point} years the curve is rebuilt by the method of 2027, with an ultimate forward rate of "
        "{percent:multiple} % and a speed of {speed:percent}."
    ),
    "no_liquid_weights": N_(
        "With no table of liquid maturities, the last liquid forward rate is that of the last liquid year alone. "
        "EIOPA's also weighs longer swaps, so its curve will differ."
    ),
    "accrued_added": N_("Accrued interest of {amount:amount} is added to the market values."),
    "treatment_chosen": N_("Your own treatment replaces that of the CIC for: {names}."),
    "public_debt_charged": N_(
        "This public debt is charged like a corporate bond: {names}. "
        "If Article 180(2) exempts it, give its issuer's country or set its treatment to exempt."
    ),
    "covered_bond_unproven": N_(
        "These covered bonds are not under a specific law, and are charged like ordinary bonds: {names}."
    ),
    "asset_hedge": N_("These hedges earn no credit, and any positive value is charged whole as an equity: {names}."),
    "symmetric_adjustment_bounded": N_("The symmetric adjustment is held at its bound of {rate:percent}."),
    "foreign_currencies": N_(
        "Assets are held in {currencies}. All liabilities are taken to be in euros, "
        "and foreign bonds are shocked on the euro curve."
    ),
    "assets_in_default_module": N_("{amount:amount} of the asset list goes to counterparty default risk."),
    "banks_listed_twice": N_("These counterparties are in the asset list too, and only its amounts count: {names}."),
    "no_statutory_equity": N_(
        "The statutory balance sheet implies an equity of {amount:amount}. Add the equity item to have it checked."
    ),
    "deferred_taxes_entered": N_("Deferred taxes are those that you entered in the balance sheet."),
    "tax_asset_not_recognised": N_(
        "A deferred tax asset of {amount:amount} is left out, for lack of future taxable profits."
    ),
    "own_funds_entered": N_("The entered own funds are used. The balance sheet would give {amount:amount}."),
    "own_funds_over_limits": N_("{amount:amount} of own funds is over the tier limits, and does not cover the SCR."),
    "ancillary_funds_need_approval": N_("Ancillary own funds of {amount:amount} are taken to have been approved."),
    "no_life_share": N_("The notional MCRs have no coverage ratio, because the life share of own funds is not set."),
}

WARNINGS: dict[str, str] = {
    "cic_unknown": N_("The CIC is not known, so these lines are charged as type 2 equities: {names}."),
    "listing_unknown": N_("The CIC gives no country of listing, so these equities count as type 2: {names}."),
    "rating_unknown": N_(
        "The rating is not understood, so these lines take the worst credit quality step: {names}. "
        "Correct it, or give the step."
    ),
    "country_from_listing": N_(
        "These government bonds are exempt only on the strength of their country of listing: {names}. "
        "Give the issuer's country."
    ),
    "fund_not_looked_through": N_(
        "What is not looked through in these funds is charged as a type 2 equity, and as one name: {names}."
    ),
    "fund_scaled": N_(
        "The lines of these funds add up to more than you hold, and are scaled down to it: {names}. "
        "If the fund borrows, give weights instead."
    ),
    "fund_leveraged": N_("The weights of these funds add up to more than the whole, and are all charged: {names}."),
    "asset_structured": N_(
        "These structured notes and convertibles are charged both as bonds and as type 2 equities: {names}. "
        "Set their treatment if you know better."
    ),
    "asset_securitisation": N_("Securitisations are not assessed, and lose all their value in spread risk: {names}."),
    "asset_derivative": N_("Margelle does not revalue derivatives, and leaves out their counterparty risk: {names}."),
    "asset_short": N_("These lines have a negative value, and are not revalued: {names}."),
    "asset_without_duration": N_("These lines lack a maturity date or a duration: {names}."),
    "bond_matured": N_("These bonds are past their maturity date, and are taken to be repaid at once: {names}."),
    "coupon_missing": N_("With no coupon and no duration, these bonds are taken as zero-coupon bonds: {names}."),
    "nominal_implausible": N_(
        "The nominal is too far from the market value to be used: {names}. Check its unit and its currency."
    ),
    "duration_differs": N_(
        "The duration given is far from that of the coupon and maturity date, which are used: {names}. "
        "Empty the coupon to use the duration."
    ),
    "no_symmetric_adjustment": N_(
        "The symmetric adjustment is not set, and counts as 0. Enter the one that EIOPA published for this date."
    ),
    "equity_class_not_in_rules": N_("These rules have no reduced shock for: {names}. The ordinary one applies."),
    "benefits_do_not_follow_assets": N_("{lines:line}: in market shocks, the benefits do not move with the assets."),
    "banks_in_both_tables": N_(
        "The asset list has cash, and these counterparties are counted besides it: {names}. "
        "If they are the same accounts, give them the same name or delete them."
    ),
    "balance_sheet_without_margin": N_("Without a risk margin there is no Solvency II balance sheet."),
    "accounts_do_not_balance": N_(
        "Statutory assets exceed liabilities and equity by {amount:amount}. An item is missing or wrong."
    ),
    "solvency_value_ignored": N_("Margelle values these items itself, and ignores your values: {items}."),
    "item_without_segments": N_("The closing gives no amount for these items, which count as 0: {items}."),
    "item_not_in_asset_list": N_(
        "The asset list has no line for these items, which count as 0: {items}. "
        "That is right only if their CIC puts them under another item."
    ),
    "item_partly_listed": N_(
        "The asset list gives these items well under their statutory value: {items}. Check that it is complete."
    ),
    "item_of_several_rows": N_(
        "The asset list replaces every row of these items: {items}. Add to the list what it lacks, such as equipment."
    ),
    "bank_not_listed": N_(
        "{amount:amount} of cash in the balance sheet has no bank, and is charged as held at one unrated bank. "
        "List the accounts among the assets or the counterparties."
    ),
    "deposit_not_listed": N_(
        "{amount:amount} of deposits in the balance sheet has no cedant, and is charged as held by one unrated cedant. "
        "List them among the counterparties."
    ),
    "receivable_not_listed": N_(
        "{amount:amount} of receivables in the balance sheet has no debtor, and is charged as type 2, none of it "
        "overdue. List them among the counterparties."
    ),
    "taken_as_floating": N_(
        "These bonds have a duration far shorter than their maturity, and are taken to pay a floating rate, with "
        "spread risk until maturity: {names}. If that is wrong, give their spread duration."
    ),
    "item_without_charge": N_(
        "These items count in own funds but bear no market charge, as the asset list lacks them: {items}."
    ),
    "item_at_book_value": N_("With no asset list, these investments stay at their statutory value: {items}."),
    "no_tax_rate": N_("No tax rate is set, so there are no deferred taxes. Enter it, or 0 if you pay no tax."),
    "own_fund_items_unused": N_("The own-fund items are not used, because there is no balance sheet."),
    "discretionary_benefits_capped": N_(
        "Future discretionary benefits are cut to the with-profit best estimate, {amount:amount}."
    ),
    "provisions_absorption_incomplete": N_(
        "Provisions absorb no loss: that needs both future discretionary benefits and the net basic SCR."
    ),
    "tax_absorption_incomplete": N_("Deferred taxes absorb no loss: that needs both a tax rate and a balance sheet."),
    "absorption_by_future_profits": N_(
        "{amount:amount} of the loss absorption rests on future taxable profits, which you must be able to justify."
    ),
    "notional_mcr_not_covered": N_("The own funds of one activity do not cover its notional MCR."),
}

REFUSALS: dict[str, str] = {
    "stopped_by_derivative": N_(
        "{risk:risk} is not computed, because of these derivatives: {names}. "
        "Enter the charge, or set their treatment to hedge if they only protect you."
    ),
    "stopped_without_duration": N_(
        "{risk:risk} is not computed. Give a maturity date or a duration for: {names}. "
        "At a floating rate, give the maturity date or both durations."
    ),
    "stopped_by_short_position": N_(
        "{risk:risk} is not computed, because of these negative values: {names}. Correct them, or enter the charge."
    ),
}
