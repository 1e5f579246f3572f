"""Uplift, rocking and overturning of a rigid block."""
