"""The shear formulas of Ahmed's (2017) guideline."""

import math


def design_shear_force(moment: float, length: float) -> float:
    """T_S = πM/L."""
    return math.pi * moment / length


def stile_force(shear_flow: float, pitch: float) -> float:
    """F = τ t ℓ / 2, where the shear flow is τ t."""
    return abs(shear_flow) * pitch / 2
