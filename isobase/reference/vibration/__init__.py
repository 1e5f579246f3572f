"""Exact solutions for frame-wall buildings and random vibration, which need no OpenSees."""

from isobase.reference.vibration._continuum import ContinuumModes, continuum_modes
from isobase.reference.vibration._oscillator import white_noise_variance

__all__ = ["ContinuumModes", "continuum_modes", "white_noise_variance"]
