"""The wording of the generator's notices."""

from app.language import N_

INFORMATION = {
    "scenario_preset": N_(
        "Kamega's calibration on French series of 1955-2005, with starting values of 1997-2005, serves for: "
        "{variables:economic}."
    ),
    "scenario_preset_inflation": N_(
        "In that calibration inflation tends to {level:percent}, far above the ECB's target. You may enter another "
        "long-run level."
    ),
    "scenario_illustrative": N_(
        "Illustrative parameters, fitted to no data, serve for: {variables:economic}. You may enter your own."
    ),
    "scenario_calibrated": N_("Calibrated on your history of {first}-{last}: {variables:economic}."),
    "scenario_history_unused": N_(
        "The history is fitted for comparison only. To use it, choose it as the calibration."
    ),
    "scenario_parameters_unused": N_(
        "You entered parameters for models that are not chosen, so they are not used: {variables:economic}."
    ),
    "scenario_heteroscedastic": N_(
        "The ARCH test finds a changing variance in the residuals of: {variables:economic}."
    ),
    "scenario_not_normal": N_(
        "The Jarque-Bera test rejects normal residuals for: {variables:economic}. Extremes may be understated."
    ),
    "scenario_off_curve": N_(
        "The model's own curve is up to {gap:percent} away from the risk-free curve. Hull-White reproduces it exactly."
    ),
    "scenario_curve_extended": N_("Beyond {years} years, Hull-White continues the last forward rate of the curve."),
    "scenario_pending": N_("Press Simulate to draw the scenarios. The expected paths are already exact."),
    "scenario_export_partial": N_("The file of paths holds the first {exported} of the {count} scenarios."),
}
WARNINGS = {
    "scenario_defaults_high": N_(
        "Your probabilities of default are over ten times Moody's for: {ratings}. If they are percentages, add the % "
        "sign."
    ),
    "scenario_preset_property": N_(
        "The return of property still tends to {level:percent}, as it did under the high inflation of 1955-2005. Enter "
        "a long-run level that suits your own inflation."
    ),
    "scenario_history_short": N_(
        "{variable:economic}: not calibrated, since {count} years are usable and {fewest} are needed. Real rates need "
        "inflation and the long rate, and equities need the short rate."
    ),
    "scenario_history_constant": N_(
        "{variable:economic}: not calibrated, since the series shows no random variation. Check it."
    ),
    "scenario_history_not_reverting": N_(
        "{variable:economic}: not calibrated. Each year keeps {persistence:percent} of the last year's gap, and the "
        "model needs a share between 0 and 100 %. Use other years, or enter the parameters."
    ),
    "scenario_history_apart": N_(
        "The correlations are not calibrated, since the series share {count} years and {fewest} are needed."
    ),
    "scenario_estimate_bounded": N_(
        "{name}: the history gives {found}, which is out of range, so {used} is used. Check the "
        "series, or enter a value."
    ),
    "scenario_history_brief": N_(
        "With fewer than 30 years, the estimates are uncertain and the speeds too high for: {variables:economic}."
    ),
    "scenario_history_dated": N_(
        "The history does not end at the valuation date for: {variables:economic}. Its last year gives the starting "
        "values that you do not enter."
    ),
    "scenario_history_empty": N_("The history has years but no series. Fill it in, or check the headers of its file."),
    "scenario_start_unchanged": N_(
        "The starting value that you entered is still that of the previous closing for: {variables:economic}."
    ),
    "scenario_rates_under_inflation": N_(
        "In year {year}, the expected short rate is {rate:percent} and inflation {inflation:percent}. This model of "
        "rates does not follow the level of inflation: enter a long-run inflation that suits it."
    ),
    "scenario_not_significant": N_(
        "Fisher's test finds the regression not significant for: {variables:economic}. The speed is poorly known."
    ),
    "scenario_autocorrelated": N_(
        "The Breusch-Godfrey test finds autocorrelated residuals for: {variables:economic}. The spread over several "
        "years may be misjudged."
    ),
}
REFUSALS = {
    "scenarios_explosive": N_(
        "Some scenarios grow beyond any meaningful size. Lower the volatility of rates or equities, or the years."
    ),
    "scenario_prices_explosive": N_(
        "Some zero-coupon prices are beyond any meaningful size. Export shorter maturities, or lower the volatility of "
        "rates."
    ),
    "scenarios_below_total_loss": N_(
        "{variable:economic}: some scenarios fall to -100 %. Lower the volatility, or raise the speed of reversion."
    ),
}
