"""One ship answered by formulas alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields

from ..models.errors import Fault, InputError, suggestion
from ..models.load_cases import load_cases
from ..models.ship import Ship
from ..models.spaces import Space
from ..models.structure import structure_of
from ..rules.efficiency import CAPPINGS, MOST_INSET, PUBLISHED, Capping
from .calibrated import Calibration, shipped_calibration
from .formulas import chained
from .guideline import GuidelineCase, guideline
from .ratios import TierRatios, tier_ratios
from .records import Record


@dataclass(frozen=True)
class Efficiencies(Record):
    rule: float
    published: float
    refitted: float


@dataclass(frozen=True)
class TierEstimate(Record):
    name: str
    r_l: float
    r_s: float | None
    r_d: float
    chi: float
    efficiency: Efficiencies


@dataclass(frozen=True)
class Estimate(Record):
    """`cases` follows the guideline, with the ν that `efficiency_used` names. It goes by the load's name."""

    name: str
    tiers: list[TierEstimate]
    efficiency_used: str
    cases: dict[str, GuidelineCase]
    warnings: list[str]


ESTIMATES = [field.name for field in fields(Efficiencies)]


def estimate(
    ship: Ship,
    *,
    efficiency: str | Sequence[float] = "refitted",
    calibration: Calibration | None = None,
    capping: Capping = "multiply-first",
) -> Estimate:
    """ν by each formula, and the guideline's stresses under each load.

    The guideline takes the `efficiency` with that name, or the given value for each tier. `capping` is the order for
    the published k_rs; a `calibration` carries its own.
    """
    if capping not in CAPPINGS:
        raise InputError(Fault("capping", suggestion(capping, CAPPINGS), capping))
    structure, fit = structure_of(ship), calibration or shipped_calibration()
    spaces = structure.spaces[1:]
    ratios = [tier_ratios(structure, space) for space in spaces]
    columns = (
        chained(spaces, ratios),
        chained(spaces, ratios, PUBLISHED, capping),
        chained(spaces, ratios, fit.factor, fit.capping),
    )
    tiers = [
        TierEstimate(space.name, own.r_l, own.r_s, own.r_d, own.chi, Efficiencies(*values))
        for space, own, *values in zip(spaces, ratios, *columns, strict=True)
    ]
    loads = load_cases(structure)
    cases = guideline(structure, loads, [_chosen(efficiency, tiers)] * len(loads))
    warnings = [warning for load in loads for warning in load.warnings]
    for space, own in zip(spaces, ratios, strict=True):
        warnings += (f"{space.name}: {doubt}" for doubt in _out_of_range(space, own, fit, structure.length))
    return Estimate(ship.name, tiers, efficiency if isinstance(efficiency, str) else "given", cases, warnings)


def _chosen(efficiency: str | Sequence[float], tiers: Sequence[TierEstimate]) -> list[float]:
    if isinstance(efficiency, str):
        if efficiency not in ESTIMATES:
            raise InputError(Fault("efficiency", f"{suggestion(efficiency, ESTIMATES)} Or give numbers.", efficiency))
        return [getattr(tier.efficiency, efficiency) for tier in tiers]
    if len(efficiency) != len(tiers) or not all(abs(value) <= 10 for value in efficiency):
        problem = f"give one ratio, such as 0.68, for each of the {len(tiers)} tiers"
        raise InputError(Fault("efficiency", problem, list(efficiency)))
    return list(efficiency)


def _out_of_range(space: Space, ratios: TierRatios, fit: Calibration, length: float) -> Iterator[str]:
    if not space.covers(length / 2):
        yield "it does not reach amidships, where the rule holds. Its χ is taken at its own middle."
    if ratios.r_s is None:
        yield "it has no sides, so the rule gives it no efficiency."
        return
    if ratios.inset > MOST_INSET + 1e-9:
        yield f"its sides stand {ratios.inset:.2f} B inboard, and the rule holds up to {MOST_INSET} B. Use solve."
    if PUBLISHED(ratios.r_s) <= 0:
        yield f"the published k_rs is negative at r_s = {ratios.r_s:.2f}, so its ν is given as 0."
    elif PUBLISHED(ratios.r_s) > 1 and ratios.chi < 5:
        yield f"the published k_rs is above 1 at r_s = {ratios.r_s:.2f}, which puts its ν above the rule's."
    for name, value, (low, high) in (("r_s", ratios.r_s, fit.r_s_range), ("χ", ratios.chi, fit.chi_range)):
        if not low - 1e-6 <= value <= high + 1e-6:
            yield f"{name} = {value:.2f} is outside the {low:.2f} to {high:.2f} that the refitted k_rs covers."
