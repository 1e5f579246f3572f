"""The fibre frame against closed forms."""

import dataclasses
import math
from collections.abc import Iterator

from isobase import analyses, models
from isobase.engine import LoadControl, Stepper, ops
from isobase.units import g
from isobase.verification.check import Check

SPAN, HEIGHT, FLOOR_LOAD, UNIT_WEIGHT = 6.0, 3.3, 5e3, 25e3
MODULUS, CONCRETE, STEEL, BEARING_K1 = 30e9, 30e6, 450e6, 200e3
COLUMN, BEAM_WIDTH = 1.2, 0.25
BARS, BAR, BAR_INSET = 3, 0.02, 0.05
_POINT_LOAD = 6  # OpenSees's class tag


def _one_storey(beam_depth: float, **changes: object) -> models.IsolatedFrame:
    """One storey of two bays by two. Its columns are so stiff that the beams' ends do not turn."""
    bars = {"bar_diameter": BAR, "top_bars": BARS, "bottom_bars": BARS}
    beam = models.Section.model_validate({"width": BEAM_WIDTH, "depth": beam_depth, **bars})
    frame = models.IsolatedFrame(
        bays_x=(SPAN, SPAN),
        bays_y=(SPAN, SPAN),
        storey_heights=(HEIGHT,),
        dead_load=FLOOR_LOAD,
        live_load=0.0,
        concrete=models.Concrete(cover_strength=CONCRETE, core_strength=CONCRETE),
        steel=models.Steel(yield_strength=STEEL, hardening=0.0),
        column=models.Section(
            width=COLUMN, depth=COLUMN, bar_diameter=0.04, top_bars=12, bottom_bars=12, side_bars=20
        ),
        beam=beam,
        isolation_beam=beam,
        bearing=models.Bearing(k1=BEARING_K1, compression_stiffness=1e12),
        hinge_length=0.5,
    )
    return frame.replace(changes)


def _weight(beam_depth: float, panels: int, beams: int, columns: int) -> float:
    concrete = 2 * beams * SPAN * BEAM_WIDTH * beam_depth + columns * COLUMN**2 * HEIGHT
    return 2 * panels * FLOOR_LOAD * SPAN**2 + UNIT_WEIGHT * concrete


def checks() -> Iterator[Check]:
    frame, whole = _one_storey(0.6), _weight(0.6, panels=4, beams=12, columns=9)
    yield Check(
        name="frame: sum of the reactions",
        found=analyses.Gravity().run(frame).total_reaction,
        expected=whole,
        source="floors, beams and columns, added up",
        tolerance=1e-6,
        unit="kN",
    )
    yield Check(
        name="frame: period on soft bearings",
        found=analyses.Modes(count=1).run(frame).periods[0],
        expected=2 * math.pi * math.sqrt(whole / g / (9 * BEARING_K1)),
        source="rigid body, 2π·√(m/Σk)",
        tolerance=0.01,
        unit="s",
    )
    yield from _floor_load()
    yield _bearing_moment()
    yield from _elastic_removal()
    lever = 0.6 - BAR_INSET - (tension := BARS * math.pi * BAR**2 / 4 * STEEL) / (1.7 * CONCRETE * BEAM_WIDTH)
    yield Check(
        name="frame: static pushdown of one storey",
        found=analyses.Pushdown(bearing=("B2",)).run(frame).static_load_factor or math.nan,
        expected=8 * 2 * tension * lever / SPAN / _weight(0.6, panels=1, beams=2, columns=1),
        source="plastic mechanism, Σ 2·Mp/L with Mp = As·fy·(d − a/2)",
        tolerance=0.05,
    )


def _floor_load() -> Iterator[Check]:
    """An inner beam of weightless concrete carries two triangles."""
    frame, load = _one_storey(0.6, **{"concrete.unit_weight": 0.0}), FLOOR_LOAD * SPAN**2 / 2
    structure = frame.build()
    structure.apply_gravity()
    beam = structure.elements["beam B1-B2/1"]
    # By statics, from the loads that OpenSees holds for this element.
    owners, kinds, data = ops.getEleLoadTags(), ops.getEleLoadClassTags(), iter(ops.getEleLoadData())
    moment = 0.0
    for owner, kind in zip(owners, kinds, strict=True):
        values = [next(data) for _ in range(4 if kind == _POINT_LOAD else 3)]
        if owner == beam:
            lever = min(values[3], 1 - values[3]) * SPAN / 2 if kind == _POINT_LOAD else SPAN**2 / 8
            moment -= values[0] * lever
    for name, found in (
        ("in OpenSees", moment),
        ("in the limit state", structure.members[beam].load.free_moment),
    ):
        yield Check(
            name=f"frame: a beam's free moment, {name}",
            found=found,
            expected=load * SPAN / 6,
            source="triangular load, WL/6",
            tolerance=1e-6,
            unit="kN*m",
        )
    clamped = frame.replace({"elastic": True, "beam.cracked_stiffness": 1e-4}).build()
    clamped.apply_gravity()
    yield Check(
        name="frame: a clamped beam's end moment",
        found=ops.basicForce(clamped.elements["beam B1-B2/1"])[1],
        expected=5 * load * SPAN / 48,
        source="triangular load, 5WL/48",
        tolerance=1e-3,
        unit="kN*m",
    )


def _bearing_moment() -> Check:
    height, shear = 0.3, 40e3
    changes = {"elastic": True, "bearing_moments": True, "bearing.height": height}
    structure = _one_storey(0.6, **changes).build()
    structure.apply_gravity()
    structure.domain.pattern()
    for each in structure.bearings:
        ops.load(each.top, shear, 0.0, 0.0, 0.0, 0.0, 0.0)
    Stepper(LoadControl(), dataclasses.replace(structure.solver, stops_at_balance=False), "push").require(1.0)
    # The axial forces hold the moments that the bearings put on the frame, and its weight moves with them.
    couple = sum(-each.force()[2] * (each.x - SPAN) for each in structure.bearings)
    whole, sway = _weight(0.6, panels=4, beams=12, columns=9), shear / BEARING_K1
    return Check(
        name="frame: overturning moment from the bearings",
        found=couple,
        expected=whole * sway / 2 + 9 * shear * height / 2,
        source="statics, W·Δ/2 + V·h/2",
        tolerance=0.01,
        unit="kN*m",
    )


def _elastic_removal() -> Iterator[Check]:
    depth, light = 0.3, 0.01  # too light for the beams to act as cables
    frame = _one_storey(depth, elastic=True, damping=0.0)
    stiffness = 8 * 12 * MODULUS * 0.5 * BEAM_WIDTH * depth**3 / 12 / SPAN**3
    static = light * _weight(depth, panels=1, beams=2, columns=1) / stiffness
    frame = frame.replace(dead_load_factor=light)
    removal = analyses.BearingRemoval(bearing=("B2",), release_time=1e-3).run(frame)
    yield Check(
        name="frame: undamped elastic drop on losing a bearing",
        found=removal.peak_drop or math.nan,
        expected=2 * static,
        source="twice the static drop of eight clamped beams",
        tolerance=0.02,
        unit="mm",
    )
    yield Check(
        name="frame: movement when a bearing is replaced by its forces",
        found=math.nan if removal.replacement_shift is None else removal.replacement_shift,
        expected=0.0,
        scale=static,
        source="equilibrium; as a share of the static drop",
        tolerance=1e-4,
        unit="mm",
    )
