"""The stages of a collapse analysis: demand, pushover, gravity ramp, bearing removal and search."""
