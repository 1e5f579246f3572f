"""Frames for the tests."""

from example_files import EXAMPLES, load_template

from isobase import study

THREE_STOREYS = load_template("gravity").model
TINY = THREE_STOREYS.replace(bays_x=[6, 6], storey_heights=[3.3])
# The frame of benchmarks/plain_frame.py, with the bearings' moments.
SEVEN_STOREYS = study.load(EXAMPLES / "seven_storey_robustness.toml").model.replace(live_load="2 kPa")
