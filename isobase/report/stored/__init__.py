"""The stored form of a result, from which it reopens."""
