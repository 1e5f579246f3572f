"""The one bearing builder.

OpenSees's own bearing elements and its Bidirectional section commit a stale plastic displacement when an
iteration overshoots. The Elliptical section does not, so a bearing is that in a zero-length element.
"""

from dataclasses import dataclass

from isobase.engine import Domain, ops
from isobase.models._bearing import Bearing

_SIZES = {"diameter", "rubber_thickness"}


@dataclass(frozen=True)
class PlacedBearing:
    """A bearing in the live domain, between the nodes `ground` and `top`.

    Its element and nodes may stand for several equal bearings that move as one; `copies` says how many.
    """

    name: str
    x: float
    y: float
    bearing: Bearing
    element: int
    ground: int
    top: int
    copies: int = 1

    def displacement(self) -> list[float]:
        """Of the top, along x, y and z (up)."""
        moved: list[float] = ops.nodeDisp(self.top)[:3]
        return moved

    def force(self) -> list[float]:
        """The shears along x and y, with the displacement's sign, and the axial force, tension positive."""
        resisted: list[float] = ops.eleResponse(self.element, "force")[6:9]
        return resisted if self.copies == 1 else [force / self.copies for force in resisted]


def place_bearing(
    domain: Domain, name: str, bearing: Bearing, top: int, *, copies: int = 1, damped: bool = False
) -> PlacedBearing:
    """Put a bearing, or several `copies` as one element, under a node of a 3D domain with z up.

    It carries no moment, and takes no Rayleigh damping unless it is `damped`.
    A bearing without a `compression_stiffness` carries nothing vertically, so fix that freedom.
    """
    x, y, z = ops.nodeCoord(top)
    ground = domain.node(x, y, z, fixed=[1] * 6)
    section = _section(domain, side_by_side(bearing, copies))
    local_x_up, local_y_along_x = (0.0, 0.0, 1.0), (1.0, 0.0, 0.0)
    element = domain.add(
        "element", "zeroLengthSection", ground, top, section,
        "-orient", *local_x_up, *local_y_along_x, "-doRayleigh", int(damped),
    )  # fmt: skip
    return PlacedBearing(name, x, y, bearing, element, ground, top, copies)


def side_by_side(bearing: Bearing, copies: int) -> Bearing:
    """One bearing with the stiffness and strength of several."""
    if copies == 1:
        return bearing
    laws = {name: getattr(bearing, name) for name in Bearing.model_fields.keys() - _SIZES}
    return Bearing(**{name: copies * value for name, value in laws.items() if value is not None})


def _section(domain: Domain, bearing: Bearing) -> int:
    vertical = vertical_material(domain, bearing)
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
