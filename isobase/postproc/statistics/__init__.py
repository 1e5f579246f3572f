"""Moments, reliability indices and confidence intervals."""
