"""What analyses in time share: the driver, its recorders and their cross-check."""
