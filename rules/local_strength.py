"""Plate buckling, and plates and stiffeners under pressure, after Dick and Orji (2021) and UR S11.

Thicknesses are in mm, spacings and spans in m, pressures in kPa, stresses in MPa and moduli in cm³.
"""

import math

YOUNG = 206_000.0


def elastic_buckling_stress(
    thickness: float, breadth: float, length: float, psi: float = 1.0, free_edges: int = 0
) -> float:
    """Of a panel compressed along its `length`. `psi` is its least compression over its greatest.

    A long panel has UR S11's m = 8.4 / (ψ + 1.1). A short one has the classical (1 + (l/b)²)² in place of 4, which
    tends to Dick and Orji's eq. 6 as it widens. An unsupported edge takes the classical outstand or strut.
    """
    if free_edges:
        m = 0.425 + (breadth / length) ** 2 if free_edges == 1 else 0.91 * (breadth / length) ** 2
        return 0.9 * m * YOUNG * (thickness / 1000 / breadth) ** 2
    shape = 4 if length >= breadth else (1 + (length / breadth) ** 2) ** 2
    m = shape * 2.1 / (min(max(psi, 0), 1) + 1.1)
    return 0.9 * m * YOUNG * (thickness / 1000 / min(breadth, length)) ** 2


def corrected_buckling_stress(elastic: float, yield_stress: float) -> float:
    """Johnson–Ostenfeld."""
    return elastic if elastic <= yield_stress / 2 else yield_stress * (1 - yield_stress / (4 * elastic))


def least_buckling_stress(compression: float, k: float, factor: float) -> float:
    """Eqs. 7 and 8: the compression counts as at least 30 / k."""
    return max(compression, 30 / k) / factor


def first_yield_thickness(spacing: float, pressure: float, yield_stress: float) -> float:
    """Eq. 9, for a long clamped plate."""
    return 1000 * spacing * math.sqrt(pressure / 1000 / (2 * yield_stress))


def collapse_thickness(spacing: float, pressure: float, yield_stress: float) -> float:
    """Eq. 10."""
    return 1000 * spacing * math.sqrt(pressure / 1000 / (4 * yield_stress))


def dnv_thickness(spacing: float, span: float, pressure: float, f1: float, corrosion_addition: float) -> float:
    """Eq. 11, whose constant is misprinted as 1.58."""
    aspect = min(max((1.1 - 0.25 * spacing / span) ** 2, 0.72), 1.0)
    return 15.8 * aspect * spacing * math.sqrt(pressure / (120 * f1)) + corrosion_addition


def longitudinal_modulus(pressure: float, spacing: float, span: float, coefficient: float, stress: float) -> float:
    """Eq. 4, with f_bdg = 12 for a horizontal stiffener. `stress` is its yield stress."""
    return pressure * spacing * 1000 * span**2 / (12 * coefficient * stress)


def girder_modulus(breadth: float, span: float, head: float, k: float) -> float:
    """Eq. 5."""
    return 4.74 * breadth * span**2 * head * k


def with_plating(
    area: float, centroid: float, inertia: float, height: float, breadth: float, thickness: float
) -> tuple[float, float, float]:
    """A profile, with its `centroid` measured from its foot, on plating; any one unit of length.

    Gives the neutral axis from the tip, the inertia, and the lesser of the moduli at the tip and at the plate.
    """
    plate = breadth * thickness
    axis = (area * (height - centroid) + plate * (height + thickness / 2)) / (area + plate)
    whole = inertia + plate * thickness**2 / 12 + area * plate / (area + plate) * (centroid + thickness / 2) ** 2
    return axis, whole, whole / max(axis, height + thickness - axis)
