"""A reinforced-concrete frame on bearings."""
