"""The wording of the notices on the balance sheet and own funds."""

from app.model.messages import Notices, information, warning


class AccountsNotices(Notices):
    step = "capital"
    source = "balance_sheet"

    no_statutory_equity = information(
        "The statutory balance sheet implies an equity of {amount:amount}. Add the equity item to have it checked."
    )
    deferred_taxes_entered = information("Deferred taxes are those that you entered in the balance sheet.")
    tax_asset_not_recognised = information(
        "A deferred tax asset of {amount:amount} is left out, for lack of future taxable profits."
    )
    own_funds_entered = information("The entered own funds are used. The balance sheet would give {amount:amount}.")
    own_funds_over_limits = information(
        "{amount:amount} of own funds is over the tier limits, and does not cover the SCR."
    )
    ancillary_funds_need_approval = information(
        "Ancillary own funds of {amount:amount} are taken to have been approved."
    )
    no_life_share = information(
        "The notional MCRs have no coverage ratio, because the life share of own funds is not set."
    )
    no_own_funds = information(
        "There is no coverage ratio. Give the trial balance or the balance sheet, or enter eligible own funds."
    )
    balance_sheet_without_margin = warning("Without a risk margin there is no Solvency II balance sheet.")
    accounts_do_not_balance = warning(
        "Statutory assets exceed liabilities and equity by {amount:amount}. An item is missing or wrong."
    )
    solvency_value_ignored = warning("Margelle values these items itself, and ignores your values: {items}.")
    item_without_segments = warning("The closing gives no amount for these items, which count as 0: {items}.")
    item_not_in_asset_list = warning(
        "The asset list has no line for these items, which count as 0: {items}. "
        "That is right only if their CIC puts them under another item.",
        source="assets",
    )
    item_partly_listed = warning(
        "The asset list gives these items well under their statutory value: {items}. Check that it is complete.",
        source="assets",
    )
    item_of_several_rows = warning(
        "The asset list replaces every row of these items: {items}. Add to the list what it lacks, such as equipment."
    )
    item_without_charge = warning(
        "These items count in own funds but bear no market charge, as the asset list lacks them: {items}.",
        source="assets",
    )
    item_at_book_value = warning(
        "With no asset list, these investments stay at their statutory value: {items}.", source="assets"
    )
    no_tax_rate = warning(
        "No tax rate is set, so there are no deferred taxes. Enter it, or 0 if you pay no tax.", source="tax_rate"
    )
    own_fund_items_unused = warning(
        "The own-fund items are not used, because there is no balance sheet.", source="own_fund_items"
    )
    discretionary_benefits_capped = warning(
        "Future discretionary benefits are cut to the with-profit best estimate, {amount:amount}.",
        source="future_discretionary_benefits",
    )
    provisions_absorption_incomplete = warning(
        "Provisions absorb no loss: that needs both future discretionary benefits and the net basic SCR.",
        source="net_basic_scr",
    )
    tax_absorption_incomplete = warning(
        "Deferred taxes absorb no loss: that needs both a tax rate and a balance sheet.", source="tax_rate"
    )
    absorption_by_future_profits = warning(
        "{amount:amount} of the loss absorption rests on future taxable profits, which you must be able to justify.",
        source="future_taxable_profits",
    )
    notional_mcr_not_covered = warning(
        "The own funds of one activity do not cover its notional MCR.", source="life_own_funds_share"
    )
    requirement_not_covered = warning("Eligible own funds do not cover the capital requirement.")
