"""The robustness study of Shi and Du: its samples, the work on each, and the statistics."""
