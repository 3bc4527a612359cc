"""ν by the rule's formula, tier by tier, under any k_rs."""

from collections.abc import Callable, Sequence

from numpy.typing import ArrayLike

from ..models.spaces import Space
from ..rules.efficiency import Capping, efficiency
from .ratios import TierRatios


def chained(
    tiers: Sequence[Space],
    ratios: Sequence[TierRatios],
    factor: Callable[[float], ArrayLike] = lambda r_s: 1.0,
    capping: Capping = "multiply-first",
) -> list[float]:
    """Each tier's ν is its own share of the ν of the tier that it stands on."""
    found = {0: 1.0}
    for space, own in zip(tiers, ratios, strict=True):
        found[space.part] = found[space.below[-1].part] * float(efficiency(own.chi, factor(own.r_s or 0.0), capping))
    return [found[space.part] for space in tiers]
