"""The linear static solution, with the checks that keep a singular model from returning a number."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .errors import AnalysisError, place
from .factor import Factor, SingularMatrixError, Solver, factorise
from .mesh import Floats, Mask
from .model import Model

# With the matrix scaled to a unit diagonal, a mode softer than this is round-off: a mechanism.
SOFTEST = 2e-15
RESIDUAL = 1e-4


@dataclass(frozen=True)
class Solution:
    """Arrays are (load, node, 6). Reactions are zero where nothing is held."""

    model: Model
    loads: Floats
    displacements: Floats
    reactions: Floats
    unknowns: int


def solve(
    model: Model, loads: Floats, held: Mask, *, prescribed: Floats | None = None, solver: Solver | None = None
) -> Solution:
    """Solve all `loads` with one factorisation. The `held` DOFs take their `prescribed` values, or zero."""
    check_connected(model)
    upper = model.stiffness()
    diagonal = upper.diagonal()

    def forces(displacements: Floats) -> Floats:
        return np.asarray(upper @ displacements + upper.T @ displacements - diagonal[:, None] * displacements)

    free = ~held.ravel()
    applied = loads.reshape(len(loads), -1).T
    displacements = np.zeros_like(applied)
    if prescribed is not None:
        displacements[~free] = prescribed.reshape(len(loads), -1).T[~free]
    unbalanced = (applied - forces(displacements))[free]
    displacements[free] = _stable_factor(model, upper[free][:, free], free, solver)(unbalanced)

    reactions = forces(displacements) - applied
    supported = 0 if prescribed is None else np.abs(reactions[~free]).sum(axis=0)
    if not np.all(np.abs(reactions[free]).max(axis=0) <= RESIDUAL * (np.abs(applied).sum(axis=0) + supported)):
        worst = np.flatnonzero(free)[np.abs(reactions[free]).max(axis=1).argmax()] // 6
        raise AnalysisError(f"the solution is out of equilibrium near {place(model.mesh.points[worst])}")
    reactions[free] = 0
    return Solution(
        model, loads, displacements.T.reshape(loads.shape), reactions.T.reshape(loads.shape), free.sum().item()
    )


def check_connected(model: Model) -> None:
    """Raise if any part shares no node with the largest one."""
    points = model.mesh.points
    first = np.concatenate([np.repeat(f.cells.nodes[:, 0], f.cells.nodes.shape[1]) for f in model.families])
    others = np.concatenate([family.cells.nodes.ravel() for family in model.families])
    links = sparse.coo_array((np.ones(len(first), bool), (first, others)), shape=(len(points), len(points)))
    count, labels = connected_components(links, directed=False)
    if count > 1:
        loose = points[labels == np.argsort(np.bincount(labels))[-2]]
        raise AnalysisError(
            f"a part is loose: nothing joins the structure between {place(loose.min(axis=0))} "
            f"and {place(loose.max(axis=0))} to the rest"
        )


def _stable_factor(model: Model, upper: sparse.csr_array, free: Mask, solver: Solver | None) -> Factor:
    diagonal = upper.diagonal()
    try:
        factor = factorise(upper, solver)
        # A pivot of round-off size passes the factorisation, so look at the softest mode as well.
        if _softest_mode(factor, diagonal)[0] > SOFTEST:
            return factor
    except SingularMatrixError:
        pass
    diagonal = np.where(diagonal > 0, diagonal, 1.0)
    _, mode = _softest_mode(factorise((upper + sparse.diags_array(1e-11 * diagonal)).tocsr(), solver), diagonal)
    motion = np.zeros((free.size // 6, 6))
    motion[free.reshape(-1, 6)] = np.abs(mode)
    moves = motion[:, :3].max() > 1e-6 * motion.max()
    motion[:, slice(3, 6) if moves else slice(3)] = 0
    node, component = np.unravel_index(motion.argmax(), motion.shape)
    raise AnalysisError(
        f"the structure is a mechanism: at {place(model.mesh.points[node])} it can "
        f"{'move along' if moves else 'turn about'} {'xyz'[component % 3]} with nothing to resist it"
    )


def _softest_mode(factor: Factor, diagonal: Floats) -> tuple[float, Floats]:
    """Two steps of inverse iteration on the matrix scaled to a unit diagonal: the eigenvalue and the mode."""
    scale = np.sqrt(diagonal)[:, None]
    mode = np.random.default_rng(0).standard_normal(scale.shape)
    for _ in range(2):
        mode = scale * factor(scale * mode / np.linalg.norm(mode))
    return float(1 / np.linalg.norm(mode)), (mode / scale).ravel()
