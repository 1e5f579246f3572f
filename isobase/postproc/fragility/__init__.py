"""Lognormal fragility curves: their fit, their intervals and the empirical steps."""
