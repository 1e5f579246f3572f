"""Many time histories of lumped models. Each is a lane: one system under one scaled motion."""
