"""One case of a sweep, solved: the rows that it gives the results table."""

import time
from typing import Any

from ..analysis.formulas import Formulas
from ..analysis.solving import solve
from ..fem.errors import AnalysisError, MemoryShortageError
from ..models.errors import InputError
from ..models.ship import Ship, Tier
from ..models.structure import structure_of


def solve_case(ship_data: dict[str, Any], tolerance: float) -> dict[str, Any]:
    """`rows`, one for each load and tier; or only a `message`. It is `final` if trying again would give the same."""
    started = time.perf_counter()
    try:
        ship = Ship.from_dict(ship_data)
        result = solve(ship, tolerance=tolerance)
    except (InputError, AnalysisError) as error:
        return {"message": str(error), "final": not isinstance(error, MemoryShortageError)}
    formulas = Formulas(structure_of(ship))
    spaces = formulas.tiers
    described = [
        {"tier": space.part, "tier_name": space.name, "r_l": own.r_l, "r_s": own.r_s, "r_d": own.r_d, "chi": own.chi}
        | {"rule": rule, "published": published}
        | _windows(tier)
        for space, tier, own, rule, published in zip(
            spaces, ship.tiers, formulas.ratios, formulas.rule(), formulas.published(), strict=True
        )
    ]
    rows = []
    for case in result.cases.values():
        common = {
            "load": case.name,
            "tier_count": len(spaces),
            "moment_knm": case.moment_knm,
            "deflection_mm": case.deflection_mm,
            "hull_bottom_stress_mpa": case.hull.bottom_stress_mpa,
            "hull_deck_stress_mpa": case.hull.deck_stress_mpa,
            "unknowns": result.mesh.unknowns,
            "seconds": round(time.perf_counter() - started, 2),
        }
        solved = [{key: value for key, value in tier.to_dict().items() if key != "name"} for tier in case.tiers]
        rows += [own | tier | common for own, tier in zip(described, solved, strict=True)] or [common]
    return {"rows": rows, "message": " ".join(result.warnings), "final": result.converged}


def _windows(tier: Tier) -> dict[str, float | None]:
    """The shape of the tier's first row."""
    row = next((row for row in tier.windows if row.count), None)
    return {f"window_{name}_m": getattr(row, name, None) for name in ("width", "height", "pitch")}
