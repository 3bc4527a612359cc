"""Refitting k_rs by least squares in ν.

Inverting ν for χ is ill-conditioned near ν = 1 and impossible above it, so the fit runs through the formula
and its cap.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize, special

from ..analysis.calibrated import Calibration, Coefficients, Errors, Intervals
from ..models.errors import Fault, InputError, suggestion
from ..models.members import Floats
from ..rules.efficiency import CAPPINGS, CHI_CAP, PUBLISHED, Capping, chi_for, efficiency
from .observations import Source, observations

# A case above this sits on the cap, where every k_rs large enough gives the same ν.
INFORMATIVE_BELOW = 0.99
FEWEST_INFORMATIVE = 5
FOLDS = 10


@dataclass(frozen=True)
class _Cases:
    r_s: Floats
    chi: Floats
    nu: Floats
    capping: Capping

    def __getitem__(self, rows: "np.typing.NDArray[np.bool_]") -> "_Cases":
        return _Cases(self.r_s[rows], self.chi[rows], self.nu[rows], self.capping)

    @property
    def terms(self) -> Floats:
        """χ_new before the last cap is terms @ coefficients."""
        chi = np.minimum(self.chi, CHI_CAP) if self.capping == "cap-first" else self.chi
        return np.asarray(chi[:, None] * self.r_s[:, None] ** np.arange(3))

    def misses(self, coefficients: Floats) -> Floats:
        return efficiency(self.terms @ coefficients) - self.nu

    def slopes(self, coefficients: Floats) -> Floats:
        corrected = self.terms @ coefficients
        return np.asarray(self.terms * ((0.37 - 0.068 * corrected) * (corrected > 0) * (corrected < CHI_CAP))[:, None])

    def fit(self) -> Floats:
        """The cap makes the misfit flat in places, so the search starts from several curves."""
        usable = self.nu < INFORMATIVE_BELOW
        inverted = np.linalg.lstsq(self.terms[usable], chi_for(self.nu[usable]))[0]
        starts = [
            inverted,
            np.array([1.05, -0.24, -1.33]),
            np.array([1.0, -1.0, 0.0]),
            np.array([2 / self.chi.max(), 0, 0]),
        ]
        found = [optimize.least_squares(self.misses, start, self.slopes, xtol=1e-12, ftol=1e-12) for start in starts]
        return np.asarray(min(found, key=lambda result: result.cost).x)


def calibrate(source: Source, *, capping: Capping = "multiply-first") -> Calibration:
    """Fit k_rs = c0 + c1 r_s + c2 r_s² to a sweep's table or folder, or to a table of `r_s`, `chi` and `efficiency`."""
    if capping not in CAPPINGS:
        raise InputError(Fault("capping", suggestion(capping, CAPPINGS), capping))
    try:
        seen = observations(source)
        r_s, chi, nu = seen.rows[["r_s", "chi", "efficiency"]].to_numpy().T
        return _calibrated(_Cases(r_s, chi, nu, capping), seen.left_out)
    except InputError as error:
        raise (error if isinstance(source, pd.DataFrame) else error.within(source)) from None


def _calibrated(cases: _Cases, left_out: dict[str, int]) -> Calibration:
    usable = cases.nu < INFORMATIVE_BELOW
    ratios = len(np.unique(np.round(cases.r_s[usable], 3)))
    skipped = "".join(f" Left out: {count} {reason}." for reason, count in left_out.items())
    too_few = InputError(
        f"too few informative cases to fit k_rs: {usable.sum()} of {len(usable)} have ν under {INFORMATIVE_BELOW}, at "
        f"{ratios} values of r_s. The fit needs {FEWEST_INFORMATIVE} that stay off the cap, at 3 values or more; add "
        f"cases with larger windows.{skipped}"
    )
    if usable.sum() < FEWEST_INFORMATIVE or ratios < 3:
        raise too_few
    coefficients = cases.fit()
    slopes = cases.slopes(coefficients)
    active = slopes.any(axis=1)
    freedom = int(active.sum()) - 3
    if freedom < 1 or np.linalg.matrix_rank(slopes, tol=1e-7) < 3:
        raise too_few

    # The scatter grows with r_s, so the covariance is the sandwich estimate, which allows for that.
    influence = np.linalg.pinv(slopes) * cases.misses(coefficients)
    covariance = influence @ influence.T * active.sum() / freedom
    reach = special.stdtrit(freedom, 0.975) * np.sqrt(np.diag(covariance))
    names = ("c0", "c1", "c2")
    misses = {
        "rule": efficiency(cases.chi) - cases.nu,
        "published": efficiency(cases.chi, PUBLISHED(cases.r_s)) - cases.nu,
        "published_cap_first": efficiency(cases.chi, PUBLISHED(cases.r_s), "cap-first") - cases.nu,
        "refitted": _cross_validated(cases),
    }
    return Calibration(
        cases=len(cases.nu),
        informative_cases=int(usable.sum()),
        k_rs=Coefficients(**dict(zip(names, coefficients, strict=True))),
        capping=cases.capping,
        intervals_95=Intervals(**{n: (c - r, c + r) for n, c, r in zip(names, coefficients, reach, strict=True)}),
        covariance=covariance.tolist(),
        r_s_range=(cases.r_s.min(), cases.r_s.max()),
        chi_range=(cases.chi.min(), cases.chi.max()),
        errors={name: errors_of(values) for name, values in misses.items()},
        left_out=left_out,
    )


def _cross_validated(cases: _Cases) -> Floats:
    """Each case's miss by a fit that never saw it. Folds are dealt in order of r_s, so the table's order is of no
    account."""
    folds = np.argsort(np.lexsort([cases.nu, cases.chi, cases.r_s])) % FOLDS
    misses = np.empty(len(folds))
    for fold in np.unique(folds):
        misses[folds == fold] = cases[folds == fold].misses(cases[folds != fold].fit())
    return misses


def errors_of(misses: Floats) -> Errors:
    return Errors(rms=np.sqrt(np.mean(misses**2)), most_over=max(misses.max(), 0), most_under=max(-misses.min(), 0))
