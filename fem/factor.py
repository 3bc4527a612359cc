"""The sparse factorisation: CHOLMOD's supernodal Cholesky from the cvxopt wheel, or else SuperLU."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Literal

import numpy as np
from scipy import sparse

from .mesh import Floats

Solver = Literal["cholmod", "superlu"]
Factor = Callable[[Floats], Floats]


class SingularMatrixError(ArithmeticError):
    """The matrix is not positive definite."""


def factorise(upper: sparse.csr_array, solver: Solver | None = None) -> Factor:
    """From a symmetric matrix's upper triangle, a function that solves for right-hand sides (unknown, load)."""
    if solver is None:
        solver = "cholmod" if find_spec("cvxopt") else "superlu"
    return {"cholmod": _cholmod, "superlu": _superlu}[solver](upper)


def _cholmod(upper: sparse.csr_array) -> Factor:
    from cvxopt import cholmod, matrix, spmatrix

    entries = upper.tocoo()
    # Read by columns, the rows of the upper triangle are the lower one, already in cvxopt's order.
    lower = spmatrix(
        matrix(entries.data), matrix(entries.col.astype(np.int64)), matrix(entries.row.astype(np.int64)), upper.shape
    )
    del entries
    cholmod.options["supernodal"] = 2
    factor = cholmod.symbolic(lower)
    try:
        cholmod.numeric(lower, factor)
    except ArithmeticError as error:
        raise SingularMatrixError from error

    def solve(loads: Floats) -> Floats:
        columns = matrix(np.asfortranarray(loads))
        cholmod.solve(factor, columns)
        return np.array(columns)

    return solve


def _superlu(upper: sparse.csr_array) -> Factor:
    from scipy.sparse.linalg import splu

    whole = (upper + sparse.triu(upper, 1).T).tocsc()
    try:
        # Without these options SuperLU pivots off the diagonal and fills many times as much.
        factor = splu(whole, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise SingularMatrixError from error
    return lambda loads: np.asarray(factor.solve(loads))
