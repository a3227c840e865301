"""The wording of the ORSA's notices."""

from app.closing.rules.risks import risk_name
from app.language import _
from app.model.messages import Notices, information, warning
from app.studies.orsa.inputs.tables import DECLARATIONS


class OrsaNotices(Notices):
    step = "orsa"
    formats = {"table": lambda name: _(next(one.label for one in DECLARATIONS if one.name == name)), "risk": risk_name}

    orsa_premiums_assumed = information(
        "The rows that name only a segment were read as its gross earned premiums.", step="data"
    )
    orsa_constant_structure = information(
        "Each class of assets keeps today's lines, ratings and times to maturity. Participations, property for own "
        "use and the other items of the balance sheet earn nothing and are kept."
    )
    orsa_risk_free_returns = information(
        "The financial plan gives no return, so equities and property earn the risk-free rate."
    )
    orsa_no_other_result = information(
        "The plan has no other income or charge: no investment fee, no interest on debts, no social action."
    )
    orsa_programme_indexed = information(
        "Catastrophe exposures, and the deductibles and limits of their treaties, follow the premiums."
    )
    orsa_not_calendar_years = information(
        "A year of the plan runs from one valuation date to the next: {year} is the twelve months to {day}."
    )
    orsa_symmetric_adjustment = information(
        "The symmetric adjustment stays at today's level, unless equities are shocked."
    )
    orsa_volatility_adjustment = information(
        "The volatility adjustment stays at today's level, even when spreads widen."
    )
    orsa_curve_not_by_rules = information(
        "The curve is not extrapolated by the rules, so the projected closings do not follow their change of method."
    )
    orsa_bonds_without_spread = information(
        "Bonds and deposits worth {amount:amount} have no nominal or no maturity, so they earn the risk-free rate."
    )
    orsa_borrowed = information(
        "The overdrafts and the debts of funds in the asset list stay at {amount:amount}, and cost the risk-free rate."
    )
    orsa_premiums_level = information(
        "The premiums stay at their level of {year}. Give a growth if they keep changing."
    )
    orsa_cession_changes = information(
        "The planned quota share changes. It also applies to the past year's premiums in the SCR and the MCR. Among "
        "the treaties that answer catastrophes, only a quota share of this segment alone, at today's rate, follows it."
    )
    orsa_profit_sharing = information(
        "Absorption by provisions keeps today's proportions, and no stress changes the discretionary benefits."
    )
    orsa_notional_minimums = information(
        "The notional MCRs of life and of non-life are not projected: only the whole MCR is."
    )
    orsa_no_tax = information("There is no tax rate, so results are not taxed.")
    orsa_segment_unplanned = information("The plan does not name it, so it repeats next year's premiums and ratios.")
    orsa_first_year_differs = information(
        "The plan's first year differs from what the closing expects. The difference falls in that year's result."
    )
    orsa_late_rows = information("{table:table}: these years come after the plan, and are not used: {years}.")
    orsa_life_run_off = information("This life segment runs off as expected, and takes no new business.")
    orsa_life_yearly = information(
        "This life segment runs off as expected. Its new premiums are yearly cover, whose claims are paid in the year."
    )
    orsa_life_policies = information(
        "Its policies in force run off as expected. Only the plan's premiums beyond theirs are new business, which "
        "earns the plan's margin in the year and bears the same risks."
    )
    orsa_life_premiums_in_flows = warning(
        "Its entered cash flows bring money in, so they are taken to hold {amount:amount} of premiums each year, and "
        "only the rest is new business. To be exact, list its policies or give its later premiums."
    )
    orsa_psnem = information(
        "Today's PSNEM runs off. The claims of new premiums are reserved as soon as those are earned."
    )
    orsa_full_margin = information(
        "Later margins by the full method take today's simulated charges, in proportion to each triangle's reserve."
    )
    orsa_future_profits = information("The future taxable profits stay as they are entered, under stress too.")
    orsa_unconfirmed = information(
        "The projected closings also use {count} unconfirmed legal parameters that today's does not."
    )
    orsa_rules_switch = information("From the closing of {year}, the projection applies the {rules}.")
    orsa_stresses_left_out = information("The closing does not hold the data for these stresses: {stresses}.")
    orsa_stresses_under_target = information(
        "These stresses take coverage under its target of {target:percent}: {stresses}."
    )
    orsa_nothing_measured = information(
        "No segment has the five years of data that its own volatilities need, so no deviation is measured."
    )
    orsa_no_reverse = information(
        "Reverse stresses were not sought. Press Simulate on their page, or set orsa.reverse."
    )
    orsa_no_futures = information("No future was simulated. Press Simulate on that page, or set orsa.simulations.")
    orsa_on_scenarios = information("Economic scenarios: {text}")
    orsa_futures_scope = information(
        "The simulated futures draw markets, spreads, inflation, claims, reserves, catastrophes, membership and "
        "reinsurers' defaults around the plan. They draw no longevity or operational loss."
    )
    orsa_decisions_scope = information(
        "A decision changes nothing else: no member leaves for a rise in rates or a call, and trades cost nothing."
    )
    orsa_modules_unassessed = information("You give no view of the standard formula's assumptions on {count} risks.")
    orsa_out_of_scope = information(
        "By the unconfirmed thresholds of 2027, the undertaking could stand outside Solvency II in: {years}."
    )
    orsa_too_few_futures = information(
        "The chance of a breach lies between {low:percent} and {high:percent}, on both sides of the one that you "
        "accept. Simulate more futures to settle it."
    )
    orsa_without_asset_list = warning(
        "Without an asset list, the investments earn the risk-free rate and no market shock is applied."
    )
    orsa_past_rows = warning(
        "{table:table}: these years are over: {years}. They hand on only the growth, the cost of reinsurance, the "
        "returns and the other income. Update the plan."
    )
    orsa_premiums_jump = warning(
        "The premiums of {year} are over ten times those of the year before, or under a tenth. Check their unit."
    )
    orsa_commission_unused = warning(
        "The plan gives a reinsurance commission and cedes nothing. Brokers' commissions go in the expense ratio."
    )
    orsa_no_expenses = warning("The plan earns premiums at no expense. Give an expense ratio.")
    orsa_segment_launched = warning(
        "The plan launches this segment. Its catastrophe exposures and life shocks stay as the closing gives them, if "
        "it does. Without past claims, its claims are paid within the year and leave no reserve."
    )
    orsa_funds_as_equities = warning(
        "These funds are not looked through, so they earn the return of equities and fall with them: {names}."
    )
    orsa_no_reinsurer = warning(
        "The plan cedes premiums and the closing lists no reinsurer, so their default is not counted. List them."
    )
    orsa_entered_taxes = warning(
        "Deferred taxes or their absorption were entered, and stay as they are. Under stress this flatters coverage."
    )
    orsa_stress_changes_nothing = warning("Stress “{stress}” changes nothing. Check its size, and what it strikes.")
    orsa_deviation_hidden = warning(
        "An entered charge stands in for premium and reserve risk, so your own volatilities cannot move it."
    )
    orsa_no_commission = warning(
        "The plan cedes premiums and receives no commission on them. Enter it in the programme, if there is one."
    )
    orsa_no_excess_cost = warning("The closing has non-proportional cover, and the plan gives it no cost. Enter it.")
    orsa_entered_charges = warning(
        "These charges were entered, so they only follow volumes, and no change of rules: {risks:risk}."
    )
    orsa_stress_strikes_nothing = warning("Stress “{stress}” is left out: the closing holds no data for “{shock}”.")
    orsa_shock_outside = warning("Stress “{stress}”: “{shock}” falls in {year}, outside the plan, and is not applied.")
    orsa_mix_unused = warning("The planned asset mix and returns are not applied: they need the asset list.")
    orsa_stress_unvalued = warning("Stress “{stress}” is left out. {reason}")
    orsa_unexplained = warning(
        "In {year}, {amount:amount} of the change in own funds is not explained. Please report it."
    )
    orsa_central_under_target = warning(
        "Even without a stress, coverage falls to {coverage:percent} in {year}, under its target of {target:percent}."
    )
    orsa_stresses_uncovered = warning("These stresses leave the SCR uncovered: {stresses}.")
    orsa_mcr_uncovered = warning("Even without a stress, the MCR is not covered in: {years}.")
    orsa_needs_uncovered = warning("The overall solvency needs exceed own funds in: {years}.")
    orsa_profits_exceeded = warning(
        "The closing counts on future taxable profits of {claimed:amount}, and the plan supports {planned:amount}."
    )
    orsa_over_limits = warning("The plan takes these risks over their limits: {risks}.")
    orsa_deviation = warning(
        "Your own volatilities raise the SCR by {share:percent}, which Article 279 holds to be a significant deviation."
    )
    orsa_appetite_breached = warning(
        "The chance of falling under the target is {chance:percent}, and you accept {accepted:percent}."
    )
    orsa_some_unvalued = warning(
        "{count} simulated futures could not be valued. They count as breaches, and are not in the charts."
    )
    orsa_futures_refused = warning("The futures could not be simulated. {text}")
    orsa_futures_unvalued = warning("{count} of them could not be valued. {reason}")
    orsa_futures_inexact = warning(
        "On this closing, the approximation of the futures misses coverage by up to {error:percent}. With {count} "
        "futures or fewer, each is then valued as whole closings."
    )
    orsa_decision_outside = warning(
        "Plan “{plan}”: this decision falls in {year}, outside the plan, and is not applied."
    )
    orsa_plan_unvalued = warning("Plan “{plan}” is left out. {reason}")
    orsa_actions_unvalued = warning("One stress cannot be shown with the management actions. {reason}")
    orsa_action_too_late = warning("Management action “{action}” waits longer than the plan lasts, so it never acts.")
    orsa_actions_harm = warning("The management actions lower coverage instead of raising it, under: {stresses}.")
    orsa_new_cession = warning(
        "A decision cedes more of these segments, which earn no reinsurance commission: {names}."
    )
    orsa_solve_too_late = warning(
        "Nothing is solved: the decision would take effect after the plan. Choose an earlier year."
    )
    orsa_nothing_to_solve = warning("Nothing is solved: the plan has neither yearly cover nor equities.")
    orsa_unsolved = warning("Nothing is solved. {reason}")
    orsa_rates_unreachable = warning(
        "{case}, no rise in rates up to {bound:percent} keeps coverage at {target:percent}: it reaches "
        "{best:percent} at best, in {year}. Lower the target, act earlier or raise capital."
    )
    orsa_equities_unreachable = warning(
        "{case}, no share of equities keeps coverage at {target:percent}: it reaches {best:percent} at best, in "
        "{year}. Another decision is needed."
    )
    orsa_charges_deviate = warning(
        "Your own volatilities and charges raise the SCR by {share:percent}, which Article 279 holds to be significant."
    )
    orsa_deviation_unquantified = warning(
        "You find that the formula understates these risks, and give no charge of your own: {risks:risk}."
    )
