"""Spectral moments, first passage and free vibration."""
