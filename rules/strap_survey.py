"""The straps of the ships that SSC-361 surveyed (tables 4 to 7), in its inches and feet."""

import math
from typing import NamedTuple

INCH_MM, FOOT_M = 25.4, 0.3048


class Surveyed(NamedTuple):
    """`number` is on each side, and a split strap counts by its strips. `extent` is over L."""

    ship: str
    kind: str
    block_ft: float
    length_to_depth: float | None
    location: str
    number: int
    width_in: float
    thickness_in: float
    slots: bool
    extent: float | None


SURVEY = (
    Surveyed("A", "bulk carrier", 120, 10.7, "deck", 3, 23.5, 2.0, False, 0.75),
    Surveyed("B", "tanker", 144, 12.6, "deck", 2, 84, 0.75, True, 0.6),
    Surveyed("B", "tanker", 144, 12.6, "deck", 1, 103, 0.75, True, 0.6),
    Surveyed("C", "container ship", 100, 14.8, "deck", 3, 24, 2.6, False, 0.55),
    Surveyed("C", "container ship", 100, 14.8, "bottom", 10, 18, 1.3, False, 0.5),
    Surveyed("C", "container ship", 100, 14.8, "sheer", 1, 19, 2.6, False, 0.55),
    Surveyed("D", "container ship", 90, 14.0, "bottom", 1, 84, 0.75, True, 0.4),
    Surveyed("E", "container ship", 96, 12.9, "box girder", 2, 14, 1.57, False, None),
    Surveyed("E", "container ship", 96, 12.9, "box girder", 1, 17.7, 1.57, False, None),
    Surveyed("E", "container ship", 96, 12.9, "bottom", 2, 21, 1.5, False, None),
    Surveyed("F", "container ship", 87, 12.3, "box girder", 2, 17.7, 2.76, False, 1 / 3),
    Surveyed("G", "ro-ro ship", 126.5, 12.8, "inner bottom", 1, 66, 1.25, True, 0.4),
    Surveyed("G", "ro-ro ship", 126.5, 12.8, "inner bottom", 1, 31, 1.25, True, 0.4),
    Surveyed("H", "bulk carrier", 96, None, "deck", 3, 25, 1.75, False, 2 / 3),
    Surveyed("H", "bulk carrier", 96, None, "bottom", 3, 18, 1.5, False, 2 / 3),
    Surveyed("J", "container ship", 97.5, 13.7, "deck", 2, 15, 1.2, False, 0.5),
    Surveyed("J", "container ship", 97.5, 13.7, "sheer", 2, 15, 1.0, False, 0.4),
    Surveyed("K", "container ship", 99, 12.7, "coaming", 1, 35.4, 1.26, False, None),
    Surveyed("K", "container ship", 99, 12.7, "bottom", 3, 55, 0.75, False, 0.4),
    Surveyed("L", "navy escort", 0, 13.6, "sheer", 2, 9, 0.75, False, None),
    Surveyed("L", "navy escort", 0, 13.6, "bottom", 2, 9, 0.75, False, None),
    Surveyed("M", "multi-purpose ship", 126, 11.3, "deck", 6, 24, 1.0, False, None),
    Surveyed("N", "container ship", 52.4, 11.5, "coaming", 1, 29.52, 1.77, False, 0.41),
    Surveyed("N", "container ship", 52.4, 11.5, "deck", 2, 29.52, 1.77, False, 0.48),
    Surveyed("N", "container ship", 52.4, 11.5, "bottom", 2, 21.65, 1.26, False, 0.43),
    Surveyed("P", "container ship", 49.4, 11.4, "deck", 3, 26.38, 1.77, False, None),
    Surveyed("P", "container ship", 49.4, 11.4, "bottom", 4, 24.61, 1.0, False, 0.49),
)
THICKEST_MM = max(strap.thickness_in for strap in SURVEY) * INCH_MM
WIDEST_MM = max(strap.width_in for strap in SURVEY) * INCH_MM


def nearest(location: str, count: int, width_mm: float, thickness_mm: float) -> list[Surveyed]:
    """Most alike first, by the ratios of width, thickness and number. Another location counts as a ratio of e."""

    def distance(strap: Surveyed) -> float:
        ratios = (
            strap.width_in * INCH_MM / width_mm,
            strap.thickness_in * INCH_MM / thickness_mm,
            strap.number / count,
        )
        return math.hypot(*map(math.log, ratios), strap.location != location)

    return sorted(SURVEY, key=distance)
