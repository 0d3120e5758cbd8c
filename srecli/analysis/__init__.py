"""Trend, goodness of fit, predictive record, ranking, prediction and verdict."""
