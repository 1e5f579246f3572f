"""A suite of pairs, scaled to a design spectrum."""
