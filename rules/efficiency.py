"""The Bureau Veritas formula for bending efficiency, and its correction k_rs, as Ahmed (2017) gives them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

CHI_CAP = 5.0
# The rule holds for sides at most this share of the breadth inboard.
MOST_INSET = 0.04

# "multiply-first": χ_new = min(k χ, 5). "cap-first": χ_new = min(k min(χ, 5), 5). The paper has both.
Capping = Literal["multiply-first", "cap-first"]
CAPPINGS: tuple[Capping, ...] = ("multiply-first", "cap-first")


@dataclass(frozen=True)
class Girder:
    """`lever` is the distance of its neutral axis from the deck between the two girders."""

    area: float
    inertia: float
    shear_area: float
    lever: float


def chi(below: Girder, tier: Girder, tier_length: float) -> float:
    """χ = jλ before the cap, with λ half the tier's length."""
    if tier.shear_area <= 0:
        return 0.0
    area, product = below.area + tier.area, below.area * tier.area
    omega = (area * (below.inertia + tier.inertia) + product * (below.lever + tier.lever) ** 2) / (
        area * below.inertia * tier.inertia + product * (below.inertia * tier.lever**2 + tier.inertia * below.lever**2)
    )
    return math.sqrt(omega / 2.6 / (1 / below.shear_area + 1 / tier.shear_area)) * tier_length / 2


def efficiency(chi: ArrayLike, k: ArrayLike = 1.0, capping: Capping = "multiply-first") -> NDArray[np.float64]:
    """ν over the ν of the tier below: 0.37 χ − 0.034 χ², with χ corrected by k. It is never negative."""
    corrected = np.multiply(k, np.minimum(chi, CHI_CAP) if capping == "cap-first" else chi)
    corrected = np.clip(corrected, 0, CHI_CAP)
    return np.asarray(np.minimum(0.37 * corrected - 0.034 * corrected**2, 1.0))


def chi_for(efficiency: ArrayLike) -> NDArray[np.float64]:
    """The χ that gives this ν. NaN from ν = 1 up, where the cap hides it."""
    nu = np.asarray(efficiency, float)
    return np.asarray((0.37 - np.sqrt(np.where(nu < 1, 0.37**2 - 4 * 0.034 * nu, np.nan))) / (2 * 0.034))


@dataclass(frozen=True)
class SideOpeningFactor:
    """k_rs = c0 + c1 r_s + c2 r_s²."""

    c0: float
    c1: float
    c2: float

    def __call__(self, r_s: ArrayLike) -> NDArray[np.float64]:
        ratio = np.asarray(r_s, float)
        return np.asarray(self.c0 + self.c1 * ratio + self.c2 * ratio**2)

    def __str__(self) -> str:
        return f"{self.c0:.3f} {self.c1:+.3f} r_s {self.c2:+.3f} r_s²".replace("+", "+ ").replace("-", "− ")


PUBLISHED = SideOpeningFactor(1.05, -0.24, -1.33)
