"""The components of one recording: which belong together, and their spectra."""
