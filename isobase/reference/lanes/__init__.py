"""Many time histories of lumped models at once, each in one lane of NumPy's arrays."""
