"""Response to random ground motion, by formula and by simulation."""
