"""Statistics of a sample that several studies share: probabilities, correlation, risk measures, diversification."""
