"""Incremental dynamic analysis under horizontal records."""
