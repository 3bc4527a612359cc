"""The error in ν that a solve aims at. Apart from the solver, so that the command line can start without it."""

from ..models.errors import Fault, InputError

DEFAULT_TOLERANCE = 0.01


def check_tolerance(tolerance: float) -> None:
    if not 1e-4 <= tolerance <= 1:
        raise InputError(Fault("tolerance", "is an error in ν; give 0.0001 to 1, such as 0.01", tolerance))
