"""The wording of the ORSA's notices."""

from app.language import N_

READING_INFORMATION = {
    "orsa_premiums_assumed": N_("The rows that name only a segment were read as its gross earned premiums."),
}

INFORMATION = {
    "orsa_constant_structure": N_(
        "Each class of assets keeps today's lines, ratings and times to maturity. Participations, property for own "
        "use and the other items of the balance sheet earn nothing and are kept."
    ),
    "orsa_risk_free_returns": N_(
        "The financial plan gives no return, so equities and property earn the risk-free rate."
    ),
    "orsa_no_other_result": N_(
        "The plan has no other income or charge: no investment fee, no interest on debts, no social action."
    ),
    "orsa_programme_indexed": N_(
        "Catastrophe exposures, and the deductibles and limits of their treaties, follow the premiums."
    ),
    "orsa_not_calendar_years": N_(
        "A year of the plan runs from one valuation date to the next: {year} is the twelve months to {day}."
    ),
    "orsa_symmetric_adjustment": N_("The symmetric adjustment stays at today's level, unless equities are shocked."),
    "orsa_volatility_adjustment": N_("The volatility adjustment stays at today's level, even when spreads widen."),
    "orsa_curve_not_by_rules": N_(
        "The curve is not extrapolated by the rules, so the projected closings do not follow their change of method."
    ),
    "orsa_bonds_without_spread": N_(
        "Bonds and deposits worth {amount:amount} have no nominal or no maturity, so they earn the risk-free rate."
    ),
    "orsa_borrowed": N_(
        "The overdrafts and the debts of funds in the asset list stay at {amount:amount}, and cost the risk-free rate."
    ),
    "orsa_premiums_level": N_("The premiums stay at their level of {year}. Give a growth if they keep changing."),
    "orsa_cession_changes": N_(
        "The planned quota share changes. It also applies to the past year's premiums in the SCR and the MCR. Among "
        "the treaties that answer catastrophes, only a quota share of this segment alone, at today's rate, follows it."
    ),
    "orsa_profit_sharing": N_(
        "Absorption by provisions keeps today's proportions, and no stress changes the discretionary benefits."
    ),
    "orsa_notional_minimums": N_("The notional MCRs of life and of non-life are not projected: only the whole MCR is."),
    "orsa_no_tax": N_("There is no tax rate, so results are not taxed."),
    "orsa_segment_unplanned": N_("The plan does not name it, so it repeats next year's premiums and ratios."),
    "orsa_first_year_differs": N_(
        "The plan's first year differs from what the closing expects. The difference falls in that year's result."
    ),
    "orsa_late_rows": N_("{table:table}: these years come after the plan, and are not used: {years}."),
    "orsa_life_run_off": N_("This life segment runs off as expected, and takes no new business."),
    "orsa_life_yearly": N_(
        "This life segment runs off as expected. Its new premiums are yearly cover, whose claims are paid in the year."
    ),
    "orsa_psnem": N_("Today's PSNEM runs off. The claims of new premiums are reserved as soon as those are earned."),
    "orsa_full_margin": N_(
        "Later margins by the full method take today's simulated charges, in proportion to each triangle's reserve."
    ),
    "orsa_future_profits": N_("The future taxable profits stay as they are entered, under stress too."),
    "orsa_unconfirmed": N_(
        "The projected closings also use {count} unconfirmed legal parameters that today's does not."
    ),
    "orsa_rules_switch": N_("From the closing of {year}, the projection applies the {rules}."),
    "orsa_stresses_left_out": N_("The closing does not hold the data for these stresses: {stresses}."),
    "orsa_stresses_under_target": N_("These stresses take coverage under its target of {target:percent}: {stresses}."),
    "orsa_nothing_measured": N_(
        "No segment has the five years of data that its own volatilities need, so no deviation is measured."
    ),
    "orsa_no_reverse": N_("Reverse stresses were not sought. Press Simulate on their page, or set orsa.reverse."),
    "orsa_no_futures": N_("No future was simulated. Press Simulate on that page, or set orsa.simulations."),
    "orsa_on_scenarios": N_("Economic scenarios: {text}"),
    "orsa_futures_scope": N_(
        "The simulated futures draw markets, inflation, claims and reserves around the plan. They draw no catastrophe, "
        "spread, lapse, longevity, operational loss or reinsurer's default."
    ),
    "orsa_too_few_futures": N_(
        "The chance of a breach lies between {low:percent} and {high:percent}, on both sides of the one that you "
        "accept. Simulate more futures to settle it."
    ),
}

WARNINGS = {
    "orsa_without_asset_list": N_(
        "Without an asset list, the investments earn the risk-free rate and no market shock is applied."
    ),
    "orsa_past_rows": N_(
        "{table:table}: these years are over: {years}. They hand on only the growth, the cost of reinsurance, the "
        "returns and the other income. Update the plan."
    ),
    "orsa_premiums_jump": N_(
        "The premiums of {year} are over ten times those of the year before, or under a tenth. Check their unit."
    ),
    "orsa_commission_unused": N_(
        "The plan gives a reinsurance commission and cedes nothing. Brokers' commissions go in the expense ratio."
    ),
    "orsa_no_expenses": N_("The plan earns premiums at no expense. Give an expense ratio."),
    "orsa_segment_launched": N_(
        "The plan launches this segment. Its catastrophe exposures and life shocks stay as the closing gives them, if "
        "it does. Without past claims, its claims are paid within the year and leave no reserve."
    ),
    "orsa_funds_as_equities": N_(
        "These funds are not looked through, so they earn the return of equities and fall with them: {names}."
    ),
    "orsa_no_reinsurer": N_(
        "The plan cedes premiums and the closing lists no reinsurer, so their default is not counted. List them."
    ),
    "orsa_entered_taxes": N_(
        "Deferred taxes or their absorption were entered, and stay as they are. Under stress this flatters coverage."
    ),
    "orsa_stress_changes_nothing": N_("Stress “{stress}” changes nothing. Check its size, and what it strikes."),
    "orsa_deviation_hidden": N_(
        "An entered charge stands in for premium and reserve risk, so your own volatilities cannot move it."
    ),
    "orsa_no_commission": N_("The plan cedes premiums and receives no commission on them. Enter it, if there is one."),
    "orsa_no_excess_cost": N_("The closing has non-proportional cover, and the plan gives it no cost. Enter it."),
    "orsa_entered_charges": N_(
        "These charges were entered, so they only follow volumes, and no change of rules: {risks:risk}."
    ),
    "orsa_stress_strikes_nothing": N_("Stress “{stress}” is left out: the closing holds no data for “{shock}”."),
    "orsa_shock_outside": N_("Stress “{stress}”: “{shock}” falls in {year}, outside the plan, and is not applied."),
    "orsa_mix_unused": N_("The planned asset mix and returns are not applied: they need the asset list."),
    "orsa_stress_unvalued": N_("Stress “{stress}” is left out. {reason}"),
    "orsa_unexplained": N_("In {year}, {amount:amount} of the change in own funds is not explained. Please report it."),
    "orsa_central_under_target": N_(
        "Even without a stress, coverage falls to {coverage:percent} in {year}, under its target of {target:percent}."
    ),
    "orsa_stresses_uncovered": N_("These stresses leave the SCR uncovered: {stresses}."),
    "orsa_mcr_uncovered": N_("Even without a stress, the MCR is not covered in: {years}."),
    "orsa_needs_uncovered": N_("The overall solvency needs exceed own funds in: {years}."),
    "orsa_profits_exceeded": N_(
        "The closing counts on future taxable profits of {claimed:amount}, and the plan supports {planned:amount}."
    ),
    "orsa_over_limits": N_("The plan takes these risks over their limits: {risks}."),
    "orsa_deviation": N_(
        "Your own volatilities raise the SCR by {share:percent}, which Article 279 holds to be a significant deviation."
    ),
    "orsa_appetite_breached": N_(
        "The chance of falling under the target is {chance:percent}, and you accept {accepted:percent}."
    ),
    "orsa_some_unvalued": N_(
        "{count} simulated futures could not be valued. They count as breaches, and are not in the charts."
    ),
    "orsa_futures_refused": N_("The futures could not be simulated. {text}"),
    "orsa_futures_unvalued": N_("{count} of them could not be valued. {reason}"),
}
