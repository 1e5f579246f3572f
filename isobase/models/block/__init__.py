"""A rigid block that may lift, rock and overturn."""
