"""Frames for the tests."""

from pathlib import Path

from isobase import study

ROOT = Path(__file__).parents[1]
THREE_STOREYS = study.load(ROOT / "isobase" / "templates" / "gravity.toml").model
TINY = THREE_STOREYS.replace(bays_x=[6, 6], storey_heights=[3.3])
# The frame of benchmarks/plain_frame.py.
SEVEN_STOREYS = study.load(ROOT / "examples" / "seven_storey_robustness.toml").model.replace(
    live_load="2 kPa"
)
