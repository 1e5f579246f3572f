"""Yu and Zhang's eight-storey frame-wall: its frequencies, and its design envelopes at 99.1 % reliability."""

from isobase import analyses, models, motions
from isobase.units import tf

building = models.FrameWall(
    storeys=8,
    storey_height=3.6,
    wall_bending_stiffness=3_796_875 * tf,
    wall_shear_stiffness=781_250 * tf,
    frame_shear_stiffness=38_067.9 * tf,
    mass_per_height=13 / 3 * tf,  # what their frequencies need; they state 130 t/m
    damping=0.07,
)
soil = motions.KanaiTajimi(intensity=0.1098 / 20, frequency=242**0.5, damping=0.41**0.5)
result = analyses.RandomResponse(spectrum=soil, duration=20, reliability=0.991).run(building)

print(f"psi = {building.psi:.6f} (published 2.883757), phi = {building.phi:.6f} (published 0.005859)")
for ours, published in zip(result.circular_frequencies, (7.474, 28.787, 63.849), strict=False):
    print(f"{ours:.3f} rad/s (published {published})")
print(result.displacement[["height", "sigma", "level"]].to_string(index=False))
