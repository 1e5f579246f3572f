"""What every model and analysis is made of: validated values, units, messages and warnings."""
