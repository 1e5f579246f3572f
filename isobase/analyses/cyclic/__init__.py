"""Static cycles of force or displacement, and measured loops."""
