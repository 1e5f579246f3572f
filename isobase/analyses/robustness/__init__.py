"""The parts of the robustness study: its samples, what a worker does with one, and the statistics."""
