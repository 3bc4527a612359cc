"""Each formula with its numbers filled in. The answers are the analysis's own, so a hand check tests the analysis."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..analysis.estimating import Estimate
from ..analysis.guideline import GuidelineCase
from ..analysis.ratios import rule_station
from ..analysis.sections import SectionResult
from ..models.materials import STEEL
from ..models.section import Section, section_at
from ..models.spaces import Space
from ..models.structure import Structure
from ..rules.efficiency import CHI_CAP, PUBLISHED, Capping, SideOpeningFactor


@dataclass(frozen=True)
class Step:
    """`formula` names the quantity and gives it in symbols, where _x is a subscript. `numbers` is the same in figures."""

    formula: str
    numbers: str
    answer: str
    unit: str = ""


def figures(value: float) -> str:
    """Five significant figures, without an exponent."""
    return np.format_float_positional(value + 0.0, 5, fractional=False, trim="-").replace("-", "−")


def _step(formula: str, numbers: str, values: tuple[float, ...], answer: float, unit: str = "") -> Step:
    written = (f"({figures(value)})" if value < 0 else figures(value) for value in values)
    return Step(formula, numbers.format(*written), figures(answer), unit)


def rule_steps(
    structure: Structure, space: Space, estimate: Estimate, refitted: SideOpeningFactor, capping: Capping
) -> Iterator[Step]:
    """From the gross sections to ν by the rule and by each k_rs. Nothing for a tier without sides."""
    tier = estimate.tiers[space.part - 1]
    if not tier.chi or tier.r_s is None:
        return
    gross = section_at(structure, rule_station(structure, space), "gross")
    below, own = gross.of([lower.part for lower in space.below]), gross.of([space.part])
    levers = (space.floor - below.neutral_axis, own.neutral_axis - space.floor)
    yield _step("e_1 = z_deck − z_1", "{} − {}", (space.floor, below.neutral_axis), levers[0], "m")
    yield _step("e_e = z_e − z_deck", "{} − {}", (own.neutral_axis, space.floor), levers[1], "m")
    # Ω and j are taken back from the χ that the estimate gave.
    j = tier.chi / (space.length / 2)
    omega = 2.6 * j**2 * (1 / below.shear_area + 1 / own.shear_area)
    yield _step(
        "Ω = [(A_1 + A_e)(I_1 + I_e) + A_1 A_e (e_1 + e_e)²] / [(A_1 + A_e) I_1 I_e + A_1 A_e (I_1 e_e² + I_e e_1²)]",
        "[({0} + {1}) × ({2} + {3}) + {0} × {1} × ({4} + {5})²] / "
        "[({0} + {1}) × {2} × {3} + {0} × {1} × ({2} × {5}² + {3} × {4}²)]",
        (below.area, own.area, below.inertia, own.inertia, *levers),
        omega,
        "m⁻⁴",
    )
    shear_areas = (below.shear_area, own.shear_area)
    yield _step("j = √(Ω / 2.6 / (1/A_SH1 + 1/A_SHe))", "√({} / 2.6 / (1/{} + 1/{}))", (omega, *shear_areas), j, "m⁻¹")
    yield _step("χ = j λ", "{} × {}", (j, space.length / 2), tier.chi)

    sides = [plate for plate in structure.plates if (plate.part, plate.name) == (space.part, "side")]
    whole, left = sum(plate.outline.area for plate in sides), sum(plate.region.area for plate in sides)
    yield _step("r_s = open area / area of the sides", "{} / {}", (round(whole - left, 9), whole), tier.r_s)
    lower = space.below[-1].part
    for name, factor, order in (("rule", None, ""), ("published", PUBLISHED, ""), ("refitted", refitted, capping)):
        if factor is None:
            chi = min(tier.chi, CHI_CAP)
            yield _step("χ′_rule = min(χ, 5)", "min({}, 5)", (tier.chi,), chi)
        else:
            k, terms = float(factor(tier.r_s)), (factor.c0, factor.c1, factor.c2, tier.r_s)
            yield _step(f"k_{name} = c_0 + c_1 r_s + c_2 r_s²", "{0} + {1} × {3} + {2} × {3}²", terms, k)
            capped = order == "cap-first"
            chi = float(np.clip(k * (min(tier.chi, CHI_CAP) if capped else tier.chi), 0, CHI_CAP))
            symbols, numbers = ("k min(χ, 5)", "{} × min({}, 5)") if capped else ("k χ", "{} × {}")
            if k < 0:
                symbols, numbers = f"max({symbols}, 0)", f"max({numbers}, 0)"
            yield _step(f"χ′_{name} = min({symbols}, 5)", f"min({numbers}, 5)", (k, tier.chi), chi)
        under = getattr(estimate.tiers[lower - 1].efficiency, name) if lower else 1.0
        yield _step(
            f"ν_{name} = ν_below min(0.37 χ′ − 0.034 χ′², 1)",
            "{0} × min(0.37 × {1} − 0.034 × {1}², 1)",
            (under, chi),
            getattr(tier.efficiency, name),
        )


def hull_steps(structure: Structure, case: GuidelineCase) -> Iterator[Step]:
    hull = section_at(structure, structure.length / 2).of([0])
    for name, stress in (("bottom", case.hull.bottom_stress_mpa), ("deck", case.hull.deck_stress_mpa)):
        if stress is not None:
            yield _plate_stress(hull, 0, name, case.moment_knm, None, stress)
    yield _step(
        "T_S = π M_peak / L", "π × {} / {}", (case.peak_moment_knm, structure.length), case.shear_force_kn, "kN"
    )


def tier_steps(structure: Structure, space: Space, case: GuidelineCase, section: SectionResult) -> Iterator[Step]:
    """ν by finite elements, and then the guideline's stress and stile force."""
    net = section_at(structure, structure.length / 2)
    own, solved, guided = net.of([space.part]), section.tiers[space.part - 1], case.tiers[space.part - 1]
    if solved and solved.efficiency is not None:
        values = (section.moment_knm, own.area, own.neutral_axis, net.neutral_axis, net.inertia)
        yield _step("N_beam = M A_e (z_e − z_NA) / I", "{} × {} × ({} − {}) / {}", values, solved.beam_force_kn, "kN")
        yield _step("ν_FE = N / N_beam", "{} / {}", (solved.axial_force_kn, solved.beam_force_kn), solved.efficiency)
    if guided.deck_stress_mpa is not None:
        beam = net.of(range(space.part + 1))
        yield _plate_stress(beam, space.part, "deck", case.moment_knm, guided.efficiency, guided.deck_stress_mpa)
    if guided.stile_force_kn and guided.shear_stress_mpa:
        # The guideline keeps only its worst row: that is the plate and the pitch whose product gives its force.
        plates = (plate for plate in structure.plates if (plate.part, plate.name) == (space.part, "side"))
        pairs = [(plate.thickness * 1e3, row.pitch) for plate in plates for row in space.box.windows if row.count]
        product = 2 * guided.stile_force_kn / guided.shear_stress_mpa
        terms = (guided.shear_stress_mpa, *min(pairs, key=lambda pair: abs(pair[0] * pair[1] - product)))
        yield _step("F = τ t ℓ / 2", "{} × {} × {} / 2", terms, guided.stile_force_kn, "kN")


def _plate_stress(section: Section, part: int, name: str, moment: float, nu: float | None, answer: float) -> Step:
    strip = next(strip for strip in section.strips if (strip.plate.part, strip.plate.name) == (part, name))
    symbols, numbers = "M (z − z_NA) / I", "{} × ({} − {}) / {} / 1000"
    values: tuple[float, ...] = (moment, float(strip.ends[0, 1]), section.neutral_axis, section.inertia)
    if (young := strip.plate.material.young) != STEEL.young:
        symbols, numbers = f"(E / E_steel) {symbols}", "({} / {}) × " + numbers
        values = (young / 1e9, STEEL.young / 1e9, *values)
    if nu is not None:
        symbols, numbers, values = f"ν {symbols}", "{} × " + numbers, (nu, *values)
    return _step(f"σ_{name} = {symbols}", numbers, values, answer, "MPa")
