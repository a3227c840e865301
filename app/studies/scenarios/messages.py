"""The wording of the generator's notices."""

from app.closing.rules.messages import RulesNotices
from app.language import _
from app.model.messages import information, warning
from app.studies.scenarios.inputs.settings import GROUPS


class ScenarioNotices(RulesNotices):
    step = "scenarios"
    formats = {"economic": lambda name: _(GROUPS[name])}

    scenario_preset = information(
        "Kamega's calibration on French series of 1955-2005, with starting values of 1997-2005, serves for: "
        "{variables:economic}."
    )
    scenario_present = information(
        "Margelle's present-day values, fitted to no data and with inflation at 2 %, serve for: {variables:economic}."
    )
    scenario_preset_inflation = information(
        "In that calibration inflation tends to {level:percent}, far above the ECB's target. You may enter another "
        "long-run level."
    )
    scenario_illustrative = information(
        "Illustrative parameters, fitted to no data, serve for: {variables:economic}. You may enter your own."
    )
    scenario_calibrated = information("Calibrated on your history of {first}-{last}: {variables:economic}.")
    scenario_history_unused = information(
        "The history is fitted for comparison only. To use it, choose it as the calibration."
    )
    scenario_parameters_unused = information(
        "You entered parameters for models that are not chosen, so they are not used: {variables:economic}."
    )
    scenario_heteroscedastic = information(
        "The ARCH test finds a changing variance in the residuals of: {variables:economic}."
    )
    scenario_not_normal = information(
        "The Jarque-Bera test rejects normal residuals for: {variables:economic}. Extremes may be understated."
    )
    scenario_off_curve = information(
        "The model's own curve is up to {gap:percent} away from the risk-free curve. Hull-White reproduces it exactly."
    )
    scenario_curve_extended = information(
        "Beyond {years} years, Hull-White continues the last forward rate of the curve."
    )
    scenario_pending = information("Press Simulate to draw the scenarios. The expected paths are already exact.")
    scenario_export_partial = information("The file of paths holds the first {exported} of the {count} scenarios.")
    scenario_defaults_high = warning(
        "Your probabilities of default are over ten times Moody's for: {ratings}. If they are percentages, add the % "
        "sign."
    )
    scenario_preset_property = warning(
        "The return of property still tends to {level:percent}, as it did under the high inflation of 1955-2005. Enter "
        "a long-run level that suits your own inflation."
    )
    scenario_history_short = warning(
        "{variable:economic}: not calibrated, since {count} years are usable and {fewest} are needed. Real rates need "
        "inflation and the long rate, and equities need the short rate."
    )
    scenario_history_constant = warning(
        "{variable:economic}: not calibrated, since the series shows no random variation. Check it."
    )
    scenario_history_not_reverting = warning(
        "{variable:economic}: not calibrated. Each year keeps {persistence:percent} of the last year's gap, and the "
        "model needs a share between 0 and 100 %. Use other years, or enter the parameters."
    )
    scenario_history_apart = warning(
        "The correlations are not calibrated, since the series share {count} years and {fewest} are needed."
    )
    scenario_estimate_bounded = warning(
        "{name}: the history gives {found}, which is out of range, so {used} is used. Check the "
        "series, or enter a value."
    )
    scenario_history_brief = warning(
        "With fewer than 30 years, the estimates are uncertain and the speeds too high for: {variables:economic}."
    )
    scenario_history_dated = warning(
        "The history does not end at the valuation date for: {variables:economic}. Its last year gives the starting "
        "values that you do not enter."
    )
    scenario_history_empty = warning(
        "The history has years but no series. Fill it in, or check the headers of its file."
    )
    scenario_start_unchanged = warning(
        "The starting value that you entered is still that of the previous closing for: {variables:economic}."
    )
    scenario_rates_under_inflation = warning(
        "In year {year}, the expected short rate is {rate:percent} and inflation {inflation:percent}. This model of "
        "rates does not follow the level of inflation: enter a long-run inflation that suits it."
    )
    scenario_not_significant = warning(
        "Fisher's test finds the regression not significant for: {variables:economic}. The speed is poorly known."
    )
    scenario_autocorrelated = warning(
        "The Breusch-Godfrey test finds autocorrelated residuals for: {variables:economic}. The spread over several "
        "years may be misjudged."
    )
    scenarios_explosive = warning(
        "Some scenarios grow beyond any meaningful size. Lower the volatility of rates or equities, or the years."
    )
    scenario_prices_explosive = warning(
        "Some zero-coupon prices are beyond any meaningful size. Export shorter maturities, or lower the volatility of "
        "rates."
    )
    scenarios_below_total_loss = warning(
        "{variable:economic}: some scenarios fall to -100 %. Lower the volatility, or raise the speed of reversion."
    )
