"""Exact solutions for frame-wall buildings and random vibration, which need no OpenSees."""

from isobase.reference.vibration.continuum import continuum_modes
from isobase.reference.vibration.oscillator import white_noise_variance

__all__ = ["continuum_modes", "white_noise_variance"]
