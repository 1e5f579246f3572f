"""Buckling, damage, limits and measured loops of bearings."""
