"""The values that stand until she calibrates or enters her own. None is a legal parameter."""

# Kamega's calibration on Friggit's French series, 1955-2005, and his starting values, which are those of 1997-2005.
FRENCH = {
    "inflation": {"speed": 0.261, "mean": 0.051, "volatility": 0.026, "start": 0.015},
    "real_short": {"speed": 0.397, "volatility": 0.024, "start": 0.015},
    "real_long": {"speed": 0.451, "mean": 0.029, "volatility": 0.023, "start": 0.031},
    "property": {"speed": 0.152, "mean": 0.094, "volatility": 0.037, "start": 0.081},
    "black_scholes": {"premium": 0.033, "volatility": 0.175},
}
# Margelle's own, fitted to no data: inflation at the ECB's target, and a ten-year rate that moves by about 0.7 point
# a year. The real rates give way to the closing's curve. Equities and the correlations are the paper's.
PRESENT = {
    "inflation": {"speed": 0.4, "mean": 0.02, "volatility": 0.012, "start": 0.02},
    "real_short": {"speed": 0.4, "volatility": 0.013, "start": 0.002},
    "real_long": {"speed": 0.1, "mean": 0.01, "volatility": 0.012, "start": 0.007},
    "property": {"speed": 0.7, "mean": 0.045, "volatility": 0.09, "start": 0.045},
    "black_scholes": FRENCH["black_scholes"],
    "vasicek": {"speed": 0.1, "mean": 0.03, "volatility": 0.01, "start": 0.022},
    "cox_ingersoll_ross": {"speed": 0.1, "mean": 0.03, "volatility": 0.055, "start": 0.022},
}
# The correlations of the paper's residuals, in the order of `ERRORS`. It has no dividends, so theirs are 0.
CORRELATIONS = (
    (1, 0.202, -0.858, -0.651, -0.324, 0),
    (0.202, 1, -0.321, -0.269, 0.103, 0),
    (-0.858, -0.321, 1, 0.802, 0.176, 0),
    (-0.651, -0.269, 0.802, 1, 0.112, 0),
    (-0.324, 0.103, 0.176, 0.112, 1, 0),
    (0, 0, 0, 0, 0, 1),
)

# Invented, where the paper gives no value. Equities and rates stay near the mean and the spread of its calibration.
ILLUSTRATIVE = {
    "dividend": {"speed": 0.2, "mean": 0.03, "volatility": 0.15, "start": 0.03},
    "merton": {"premium": 0.033, "volatility": 0.145, "intensity": 0.2, "jump_mean": -0.2, "jump_volatility": 0.1},
    "heston": {
        "premium": 0.033,
        "volatility": 0.17,
        "start": 0.17,
        "speed": 2.0,
        "variance_volatility": 0.3,
        "correlation": -0.6,
    },
    "hardy": {
        "calm_premium": 0.09,
        "calm_volatility": 0.125,
        "crisis_premium": -0.25,
        "crisis_volatility": 0.27,
        "to_crisis": 0.04,
        "to_calm": 0.2,
    },
    "vasicek": {"speed": 0.15, "mean": 0.08, "volatility": 0.015, "start": 0.03},
    "cox_ingersoll_ross": {"speed": 0.15, "mean": 0.08, "volatility": 0.055, "start": 0.03},
    "hull_white": {"speed": 0.1, "volatility": 0.01},
    "credit": {"correlation": 0.2, "recovery_sensitivity": 0.3, "equity_correlation": 0.5},
}

# Cumulative probabilities of default, in per cent, from AAA to CCC, as Kamega quotes them.
DEFAULTS = {
    "moodys": (  # 1970-2003
        (1, 2, 3, 4, 5, 7, 10, 15, 20),
        (0.00, 0.00, 0.00, 0.04, 0.12, 0.29, 0.62, 1.21, 1.55),
        (0.02, 0.03, 0.06, 0.15, 0.24, 0.43, 0.68, 1.51, 2.70),
        (0.02, 0.09, 0.23, 0.38, 0.54, 0.91, 1.59, 2.94, 5.24),
        (0.20, 0.57, 1.03, 1.62, 2.16, 3.24, 5.10, 9.12, 12.59),
        (1.26, 3.48, 6.00, 8.59, 11.17, 15.44, 21.01, 30.88, 38.56),
        (6.21, 13.76, 20.65, 26.66, 31.99, 40.79, 50.02, 59.21, 60.73),
        (23.65, 37.20, 48.02, 55.56, 60.83, 69.36, 77.91, 80.23, 80.23),
    ),
    "standard_and_poors": (  # January 2001
        (1, 2, 3, 4, 5, 7, 10, 15),
        (0.00, 0.00, 0.04, 0.07, 0.12, 0.32, 0.67, 0.67),
        (0.01, 0.04, 0.10, 0.18, 0.29, 0.62, 0.96, 1.39),
        (0.04, 0.12, 0.21, 0.36, 0.57, 1.01, 1.86, 2.59),
        (0.24, 0.55, 0.89, 1.55, 2.23, 3.60, 5.20, 6.85),
        (1.08, 3.48, 6.65, 9.71, 12.57, 18.09, 23.86, 27.09),
        (5.94, 13.49, 20.12, 25.36, 29.58, 36.34, 43.41, 48.81),
        (25.26, 34.79, 42.16, 48.18, 54.65, 58.64, 62.58, 66.12),
    ),
}
# Moody's, corporate bonds, 1982-2003.
RECOVERIES = {
    "senior_secured": 0.516,
    "senior_unsecured": 0.361,
    "senior_subordinated": 0.325,
    "subordinated": 0.311,
    "junior_subordinated": 0.245,
}
