"""The formats of strong-motion agencies, one in each module."""
