"""Design spectra: those of four codes, and a table for any other."""
