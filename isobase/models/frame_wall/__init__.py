"""A shear wall tied to a frame."""
