"""How much a ship's superstructure helps its hull to carry longitudinal bending.

Names are imported on first use, so that a formula never waits for the mesher or the solver to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .analysis.afloat import loading as loading
    from .analysis.calibrated import Calibration as Calibration
    from .analysis.calibrated import load_calibration as load_calibration
    from .analysis.comparing import compare as compare
    from .analysis.estimating import estimate as estimate
    from .analysis.exporting import export as export
    from .analysis.properties import section_properties as section_properties
    from .analysis.result import Result as Result
    from .analysis.solving import solve as solve
    from .calibration.fitting import calibrate as calibrate
    from .calibration.folder import read_results as read_results
    from .calibration.main_job import study as study
    from .calibration.studies import Sample as Sample
    from .calibration.studies import Study as Study
    from .calibration.studies import load_study as load_study
    from .calibration.sweeping import sweep as sweep
    from .calibration.sweeping import to_grid as to_grid
    from .conversion.assessing import assess as assess
    from .conversion.crediting import credit as credit
    from .conversion.lengthening import lengthen as lengthen
    from .conversion.lengthening import lengthen_range as lengthen_range
    from .conversion.strapping import strap as strap
    from .conversion.straps import Straps as Straps
    from .examples import example as example
    from .fem.errors import AnalysisError as AnalysisError
    from .models.errors import InputError as InputError
    from .models.interior import Bulkheads as Bulkheads
    from .models.loads import Load as Load
    from .models.plating import Deck as Deck
    from .models.plating import DeckOpeningRow as DeckOpeningRow
    from .models.plating import Longitudinals as Longitudinals
    from .models.plating import Wall as Wall
    from .models.plating import WindowRow as WindowRow
    from .models.reading import load as load
    from .models.ship import Hull as Hull
    from .models.ship import Ship as Ship
    from .models.ship import Tier as Tier
    from .models.writing import save as save
    from .report.conversion_page import conversion_report as conversion_report
    from .report.conversion_plots import conversion_plot as conversion_plot
    from .report.ship_page import write_report as write_report
    from .report.viewing import view as view

_HOMES = {
    "analysis.afloat": ["loading"],
    "analysis.calibrated": ["Calibration", "load_calibration"],
    "analysis.comparing": ["compare"],
    "analysis.estimating": ["estimate"],
    "analysis.exporting": ["export"],
    "analysis.properties": ["section_properties"],
    "analysis.result": ["Result"],
    "analysis.solving": ["solve"],
    "calibration.fitting": ["calibrate"],
    "calibration.folder": ["read_results"],
    "calibration.main_job": ["study"],
    "calibration.studies": ["Sample", "Study", "load_study"],
    "calibration.sweeping": ["sweep", "to_grid"],
    "conversion.assessing": ["assess"],
    "conversion.crediting": ["credit"],
    "conversion.lengthening": ["lengthen", "lengthen_range"],
    "conversion.strapping": ["strap"],
    "conversion.straps": ["Straps"],
    "examples": ["example"],
    "fem.errors": ["AnalysisError"],
    "models.errors": ["InputError"],
    "models.interior": ["Bulkheads"],
    "models.loads": ["Load"],
    "models.plating": ["Deck", "DeckOpeningRow", "Longitudinals", "Wall", "WindowRow"],
    "models.reading": ["load"],
    "models.ship": ["Hull", "Ship", "Tier"],
    "models.writing": ["save"],
    "report.conversion_page": ["conversion_report"],
    "report.conversion_plots": ["conversion_plot"],
    "report.ship_page": ["write_report"],
    "report.viewing": ["view"],
}

if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(name for names in _HOMES.values() for name in names)
