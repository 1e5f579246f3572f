"""Pushover, pushdown, bearing removal and vertical IDA of a frame, with its limit states."""
