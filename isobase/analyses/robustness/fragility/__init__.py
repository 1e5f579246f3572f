"""The fragility of a robustness study: every sampled frame under every record."""
