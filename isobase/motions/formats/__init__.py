"""The formats of record files."""
