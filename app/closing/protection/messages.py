"""The wording of the notices on annuitants, claimants, policies and their tables."""

from app.closing.rules.risks import risk_name
from app.model.messages import Notices, information, warning


class ProtectionNotices(Notices):
    step = "best_estimate"
    formats = {"risk": risk_name}

    mortality_male = information("{source}: this was read as the mortality table for men.", step="data")
    mortality_female = information("{source}: this was read as the mortality table for women.", step="data")
    mortality_as_survivors = information("The mortality table is read as survivors (lx).")
    mortality_as_rates = information("The mortality table is read as death rates (qx).")
    annuities_not_indexed = information("The annuities are valued without indexation.")
    mortality_ends_early = warning(
        "The mortality table stops at age {age}, and nobody is taken to outlive it.", source="mortality_table"
    )
    annuitants_and_cash_flows = warning(
        "The annuitants' cash flows are added to the segment's others, which are not revalued. "
        "Check that they do not overlap."
    )
    annuities_without_expenses = warning(
        "The annuities bear no expenses, and so no expense risk.", source="annuities.expense_ratio"
    )
    annuity_very_large = warning(
        "An annuity comes to {euros:amount} euros a year. Check that it is in the closing's unit.", source="annuitants"
    )
    annuities_ended = warning(
        "{count} annuitant(s) are past their ending age, and are paid nothing.", source="annuitants"
    )

    table_built_in = information("Mortality follows the built-in table {name}.")
    generation_extended = information("Those born after {year} take the rates of that generation, the table's last.")
    ages_shifted = warning("The age shifts of TH and TF 00-02 were not read in the official text. Check them.")

    names_dropped = information(
        "{source}: these columns may identify people, and were not kept: {columns}.", step="data"
    )
    booked_provisions_aside = information(
        "{source}: Margelle computes the provisions itself, and did not read yours: {columns}.", step="data"
    )
    made_yearly = information("{source}: “{column}” was multiplied by {factor}, to give a yearly amount.", step="data")
    totals_divided = information(
        "{source}: “{column}” was read as the total of its row, and divided by the number of policies.", step="data"
    )
    closed_claims_dropped = information(
        "{source}: {count} claim(s) had ended according to “{column}”, and were left out.", step="data"
    )
    rows_placed = information("{source}: {count} row(s) went to the segment “{name}”.", step="data")
    rows_kept = warning(
        "{source}: {count} earlier row(s), of another segment or state, were kept. Check that they are current.",
        step="data",
    )
    segment_added = information(
        "{source}: the segment “{name}” was added, on line {line}. Check its line and its reinsurance.", step="data"
    )

    basis_assumed = warning(
        "It has claimants and a triangle, and nothing says which gives the provision. The claimants do, and the "
        "triangle's reserve of {amount:amount} is left out."
    )
    basis_claimants = information(
        "The claimants give the provision. The triangle's reserve of {amount:amount} is left out."
    )
    basis_triangle_for_incapacity = information(
        "The triangle gives the provision for incapacity, and the claimants the rest."
    )
    basis_triangle = information(
        "The triangle gives the best estimate. The claimants give only the statutory provision."
    )
    late_claims = information("{number} late claim(s) are added, each at the average cost of {count} open claim(s).")
    no_late_claims = warning(
        "Nothing is provided for stops that are not yet reported. Give their number, even 0, or a triangle of counts."
    )
    benefits_unusual = warning(
        "The average benefit comes to {euros:amount} euros a year. Check its unit and its period."
    )
    invalids_in_non_life = warning(
        "{count} invalid(s) are on a non-life line, and bear reserve risk. Annuities in payment usually belong on "
        "line 33."
    )
    incapacity_ending = warning(
        "{count} claimant(s) are in their 36th month of incapacity, where the tables provide little. Check whether "
        "they become invalid."
    )
    claimants_without_expenses = information("Its claimants bear no expenses, as its claims expense ratio is 0.")
    claimants_not_indexed = information("The claimants' benefits are valued without indexation.")
    no_technical_rate = information("No technical rate is given, so the statutory provisions are not discounted.")
    end_age_assumed = information("{count} claimant(s) have no ending age, and are paid until 62.")
    own_continuance = information("Your own tables replace the BCAC's for: {names}.")
    tables_extended = information(
        "{count} claimant(s) are paid beyond {age}, where the tables stop. Their last rates are extended."
    )
    first_row_taken = information(
        "{count} claimant(s) were younger than the table's first age, and take its first row."
    )
    claimants_repeated = warning(
        "{count} row(s) repeat an earlier claim, with the same reference, dates and benefit. Each is counted."
    )
    listing_and_cash_flows = warning(
        "Its claimants or policies are added to its entered cash flows, which are not revalued. Check that they do "
        "not overlap."
    )

    policies_on_experience = information("The policies are valued on the table of the mortality study.")
    sex_assumed = information("{count} row(s) of policies give no sex, and take men's mortality.")
    sums_unusual = warning(
        "The average sum assured comes to {euros:amount} euros. Check its unit, and that it is for one policy."
    )
    policies_without_expenses = warning(
        "Its policies bear no expenses, which understates the best estimate and expense risk."
    )
    policies_loaded = information(
        "{count} row(s) of policies give no expense, and bear the segment's: {premiums:percent} of their premiums "
        "and {claims:percent} of the sums paid on death."
    )
    policies_are_an_asset = warning(
        "Its policies have a negative best estimate, which adds {amount:amount} to own funds and takes the place of "
        "the statutory provision. It assumes that no policy ever lapses. Give a lapse rate, even 0, and check the age "
        "at which premiums end and the indexation."
    )
    policies_not_loaded = information(
        "Its policies bear the expenses of their own rows, and not the segment's claims expense ratio."
    )
    no_surrender_values = warning(
        "Its whole-life policies have no surrender value, so a lapse is taken to cost nothing. That may understate "
        "lapse risk."
    )
    premiums_far_from_budget = warning(
        "Its policies pay {listed:amount} next year, and its premiums say {budget:amount}. Check that the list is "
        "whole."
    )
    yearly_death = information("It is valued as yearly renewable death cover, from its premiums and its loss ratio.")
    yearly_income = information("Its premiums are valued and shocked as yearly renewable income protection.")
    yearly_medical = information(
        "Its premiums are valued and shocked as yearly renewable medical cover, as it has no claimant and no yearly "
        "benefit."
    )
    capital_at_risk_from_setting = information("Its capital at risk is the one entered for the MCR.")
    yearly_without_capital = warning(
        "It has no capital at risk, so its life catastrophe charge counts as 0. Give it in the head counts."
    )
    death_rate_unusual = warning(
        "Its loss ratio and its capital at risk imply {rate} deaths per thousand. Check the capital's unit."
    )
    exposures_proposed = warning(
        "Health catastrophe risk rests on exposures that Margelle proposed for: {names}. Check their assumptions, and"
        " adopt or correct them.",
        step="capital",
    )
    simplified = information("{risk:risk} takes the simplified formula ({article:article}). {reason}", step="capital")
    nothing_to_simplify = warning(
        "{risk:risk} is to be simplified, but no obligation valued here bears it.", step="capital"
    )
    shock_without_premium_provision = warning(
        "An entered shock gives no amount before it, and is measured from {amount:amount}, which leaves out the "
        "premium provision. Give that amount.",
        step="capital",
    )
