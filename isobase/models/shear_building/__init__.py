"""Rigid slabs on bearings: the isolation layer, and the shear building on it."""
