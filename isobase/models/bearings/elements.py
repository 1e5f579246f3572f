"""The one bearing builder.

OpenSees's own bearing elements and its Bidirectional section commit a stale plastic displacement when an
iteration overshoots. The Elliptical section does not, so a bearing is that in a zero-length element.
"""

from dataclasses import dataclass

from isobase.engine import Domain, ops
from isobase.models.bearings.bilinear import Bearing

_SIZES = {"diameter", "rubber_thickness", "height"}
_AXES = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0)  # local x is up, and local y is along x
_NEGLIGIBLE, _RIGID = 1e-9, 1e4  # times the bearing's own stiffness


@dataclass(frozen=True)
class PlacedBearing:
    """A bearing in the live domain, between the nodes `ground` and `top`.

    Its element and nodes may stand for several equal bearings that move as one; `copies` says how many.
    With moments, `element` has the shear alone, and `carrier` the axial force and its P·Δ. With a height
    too, `element` is at mid-height, under a rigid `link` from the top.
    """

    name: str
    x: float
    y: float
    bearing: Bearing
    element: int
    ground: int
    top: int
    copies: int = 1
    carrier: int | None = None
    link: int | None = None

    def displacement(self) -> list[float]:
        """Of the top, along x, y and z (up)."""
        moved: list[float] = ops.nodeDisp(self.top)[:3]
        return moved

    def force(self) -> list[float]:
        """The shears along x and y, with the displacement's sign, and the axial force, tension positive."""
        resisted: list[float] = ops.eleResponse(self.element, "force")[6:9]
        if self.carrier is not None:
            resisted[2] = ops.eleForce(self.carrier, 9)
        return resisted if self.copies == 1 else [force / self.copies for force in resisted]

    def elements(self) -> dict[str, int]:
        parts = {"": self.element, "/axial": self.carrier, "/link": self.link}
        return {f"bearing {self.name}{part}": tag for part, tag in parts.items() if tag is not None}

    def remove(self) -> list[tuple[int, list[float]]]:
        """Take it out of the domain. Returns the six forces that it exerted on each node above it.

        A link stays, to hold its lower node, and carries nothing once the forces on that node are gone.
        """
        exerted = []
        for element in filter(None, (self.element, self.carrier)):
            exerted.append((ops.eleNodes(element)[1], [-force for force in ops.eleForce(element)[6:]]))
            ops.remove("element", element)
        return exerted


def place_bearing(
    domain: Domain, name: str, bearing: Bearing, top: int, *, copies: int = 1, damped: bool = False
) -> PlacedBearing:
    """Put a bearing, or several `copies` as one element, under a node of a 3D domain with z up.

    It carries no moment, and takes no Rayleigh damping unless it is `damped`.
    A bearing without a `compression_stiffness` carries nothing vertically, so fix that freedom.
    """
    x, y, z = ops.nodeCoord(top)
    ground, whole = domain.node(x, y, z, fixed=[1] * 6), side_by_side(bearing, copies)
    element = _zero_length(
        domain, ground, top, _section(domain, whole, vertical_material(domain, whole)), damped
    )
    return PlacedBearing(name, x, y, bearing, element, ground, top, copies)


def mid_height_node(domain: Domain, bearing: Bearing, top: int) -> int:
    """Where a bearing with moments has its shear: the top itself, if it has no height."""
    x, y, z = ops.nodeCoord(top)
    return domain.node(x, y, z - bearing.height / 2) if bearing.height else top


def place_bearing_with_moments(
    domain: Domain, name: str, bearing: Bearing, top: int, middle: int
) -> PlacedBearing:
    """A bearing that puts P·Δ/2 and V·h/2 on its top. `middle` is from `mid_height_node`.

    twoNodeLinkSection could do all this, but its P·Δ is NaN at zero length. OpenSees's bearing element has
    the right moment, and its stale plastic displacement does no harm while it has no shear stiffness.
    """
    x, y, z = ops.nodeCoord(middle)
    ground = domain.node(x, y, z, fixed=[1] * 6)
    element = _zero_length(domain, ground, middle, _section(domain, bearing, None), damped=False)
    negligible, never_yields = _NEGLIGIBLE * bearing.k1, bearing.k1
    free = domain.add("uniaxialMaterial", "Elastic", negligible)
    # With a length, its axis is that of its nodes, and its own moments from rotation are left at the ground.
    axes = ("-orient", *_AXES) if middle == top else ("-shearDist", 1.0, "-orient", *_AXES[3:])
    carrier = domain.add(
        "element", "elastomericBearingPlasticity", ground, top, negligible, never_yields, 0.5, 0.0, 2.0,
        "-P", vertical_material(domain, bearing), "-T", free, "-My", free, "-Mz", free, *axes,
    )  # fmt: skip
    link = (
        None if middle == top else _rigid_link(domain, middle, top, _RIGID * max(bearing.elastic_stiffness))
    )
    return PlacedBearing(name, x, y, bearing, element, ground, top, carrier=carrier, link=link)


def _zero_length(domain: Domain, ground: int, top: int, section: int, damped: bool) -> int:
    return domain.add(
        "element", "zeroLengthSection", ground, top, section, "-orient", *_AXES, "-doRayleigh", int(damped)
    )


def _rigid_link(domain: Domain, lower: int, upper: int, stiffness: float) -> int:
    """A cantilever of this stiffness at its tip, since a frame's constraint handler takes no rigid link."""
    length = ops.nodeCoord(upper)[2] - ops.nodeCoord(lower)[2]
    transformation, inertia = domain.add("geomTransf", "Linear", 0.0, 1.0, 0.0), length**3 / 3
    return domain.add(
        "element", "elasticBeamColumn", lower, upper,
        length, stiffness, stiffness, inertia, inertia, inertia, transformation,
    )  # fmt: skip


def side_by_side(bearing: Bearing, copies: int) -> Bearing:
    """One bearing with the stiffness and strength of several."""
    if copies == 1:
        return bearing
    laws = {name: getattr(bearing, name) for name in Bearing.model_fields.keys() - _SIZES}
    return Bearing(**{name: copies * value for name, value in laws.items() if value is not None})


def _section(domain: Domain, bearing: Bearing, vertical: int | None) -> int:
    axial = () if vertical is None else (vertical, "P")
    if bearing.is_linear:
        along_x, along_y = (domain.add("uniaxialMaterial", "Elastic", k) for k in bearing.elastic_stiffness)
        return domain.add("section", "Aggregator", *axial, along_x, "Vy", along_y, "Vz")
    k1, k2, strength = bearing.elastic_stiffness, bearing.post_yield_stiffness, bearing.yield_radius
    kinematic_hardening = [a * b / (a - b) for a, b in zip(k1, k2, strict=True)]
    shear = domain.add(
        "section", "Elliptical", *k1, strength, strength, 0.0, *kinematic_hardening, "Vy", "Vz"
    )
    return domain.add("section", "Aggregator", *axial, "-section", shear) if axial else shear


def vertical_material(domain: Domain, bearing: Bearing) -> int | None:
    """The elastic vertical law, or None if the bearing has none."""
    compression = bearing.compression_stiffness
    if compression is None:
        return None
    tension = compression if bearing.tension_stiffness is None else bearing.tension_stiffness
    force, after_yield = bearing.tension_yield_force, bearing.tension_stiffness_after_yield
    if force is None or after_yield is None:
        return _two_slopes(domain, compression, tension)
    if force == 0:
        return _two_slopes(domain, compression, after_yield)
    stretch = force / tension
    # The material carries its end slopes on beyond the last points.
    return domain.add(
        "uniaxialMaterial", "ElasticMultiLinear", 0.0,
        "-strain", -1.0, 0.0, stretch, stretch + 1.0,
        "-stress", -compression, 0.0, force, force + after_yield,
    )  # fmt: skip


def _two_slopes(domain: Domain, compression: float, tension: float) -> int:
    if tension == 0:  # Elastic would start from its slope in tension, which leaves nothing to carry gravity
        return domain.add("uniaxialMaterial", "ENT", compression)
    return domain.add("uniaxialMaterial", "Elastic", tension, 0.0, compression)
