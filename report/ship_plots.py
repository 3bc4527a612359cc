"""The plots of one ship's results."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..analysis.afloat import load_curves
from ..analysis.along_ship import ForcesAlong
from ..analysis.result import CaseResult, Result
from ..analysis.sections import SectionResult
from ..models.section import section_at
from .figures import ALONG, colour, sheet, with_key

# ν is a ratio to the moment, so it is drawn only where that has this share of its peak.
LEAST_DRAWN = 0.2
EFFICIENCY_RANGE = (-0.5, 2.0)


def load_plot(result: Result) -> Figure:
    figure, panels = sheet(5.6, 3, sharex=True)
    for index, case in enumerate(result.solution.problem.cases):
        curves = load_curves(case, 800)
        for axes, values in zip(panels, (curves.load_kn_m, curves.shear_force_kn, curves.moment_knm), strict=True):
            axes.plot(curves.x_m, values, color=colour(index + 1))
    titles = ("net load upward,\nkN/m", "shear force,\nkN", "hogging moment,\nkN·m")
    for axes, title in zip(panels, titles, strict=True):
        axes.axhline(0, color="black", lw=0.6)
        axes.set(ylabel=title, xmargin=0.005)
    panels[-1].set_xlabel(ALONG)
    figure.align_ylabels()
    return with_key(figure, ((name, {"color": colour(index)}) for index, name in enumerate(result.cases, 1)))


def stress_plot(result: Result, section: SectionResult) -> Figure:
    """Over the height of the sides and across the decks, beside the ship as one beam."""
    figure, (height, breadth) = sheet(4.6, 1, 2)
    beam, key = section_at(result.solution.mesh.structure, section.x_m), []
    for strip in beam.strips:
        if strip.plate.name in ("side", "bilge", "deck"):
            z = strip.ends[:, 1]
            stress = [beam.stress(section.moment_knm * 1e3, at, strip.plate.material.young) / 1e6 for at in z]
            dashed = {"color": colour(strip.plate.part), "ls": "--", "lw": 0.9}
            if strip.plate.name == "deck":
                breadth.plot(strip.ends[:, 0], stress, **dashed)
            else:
                height.plot(stress, z, **dashed)
    for index, part in enumerate((section.hull, *section.tiers)):
        if part:
            dots = {"color": colour(index), "marker": "o", "ms": 2.6, "ls": ""}
            height.plot(part.side.stress_mpa, part.side.z_m, **dots)
            breadth.plot(part.deck.y_m, part.deck.stress_mpa, **dots)
            key.append((part.name, dots | {"ms": 5}))
    height.axvline(0, color="black", lw=0.6)
    breadth.axhline(0, color="black", lw=0.6)
    breadth.invert_xaxis()
    height.set(title="In the port side", xlabel="σx, MPa", ylabel="z, m above the baseline")
    breadth.set(title="Across the decks", xlabel="y, m to port", ylabel="σx, MPa")
    return with_key(figure, [*key, ("as one beam", {"color": "#777777", "ls": "--", "lw": 0.9})])


def efficiency_plot(result: Result, along: ForcesAlong, load: int) -> Figure:
    figure, (efficiency, force) = sheet(5.2, 2, sharex=True)
    names, moment = result.ship.part_names[1:], np.abs(along.moment[load])
    for part in range(1, len(names) + 1):
        own, beam = along.force[load, :, part] / 1e3, along.beam_force[load, :, part] / 1e3
        drawn = (moment >= LEAST_DRAWN * moment.max()) & (beam != 0)
        efficiency.plot(along.x, own / np.where(drawn, beam, np.nan), color=colour(part), lw=1.2)
        force.plot(along.x, own, color=colour(part), lw=1.2)
        force.plot(along.x, beam, color=colour(part), ls="--", lw=0.9)
    efficiency.axhline(1, color="#777777", ls="--", lw=0.9)
    low, high = np.clip(efficiency.get_ylim(), *EFFICIENCY_RANGE)
    efficiency.set(ylabel="efficiency ν", ylim=(min(low, 0), max(high, 1.05)))
    force.set(ylabel="axial force, kN", xlabel=ALONG, xlim=(0, result.ship.hull.length))
    figure.align_ylabels()
    key = [(name, {"color": colour(index)}) for index, name in enumerate(names, 1)]
    return with_key(figure, [*key, ("as one beam", {"color": "#777777", "ls": "--", "lw": 0.9})])


def stile_plot(result: Result, case: CaseResult, guideline: Sequence[float | None]) -> Figure:
    """The size of each stile's force, and the `guideline`'s for each tier."""
    figure, (axes,) = sheet(3.4)
    key = []
    for index, (tier, expected) in enumerate(zip(case.tiers, guideline, strict=True), 1):
        if own := [stile for stile in case.stiles if stile.part == tier.name]:
            x, dots = [stile.x_m for stile in own], {"color": colour(index), "marker": "o", "ms": 4, "ls": ""}
            axes.plot(x, [abs(stile.force_kn) for stile in own], clip_on=False, **dots)
            key.append((tier.name, dots))
            if expected is not None:
                axes.plot([min(x), max(x)], [expected] * 2, color=colour(index), ls="--", lw=0.9)
    axes.set(xlabel=ALONG, ylabel="stile force, kN", xlim=(0, result.ship.hull.length), ylim=(0, None))
    return with_key(figure, [*key, ("guideline", {"color": "#777777", "ls": "--", "lw": 0.9})])
