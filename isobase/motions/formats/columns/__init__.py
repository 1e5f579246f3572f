"""Records as plain columns of numbers."""
