"""Planes of symmetry, and the supports and inertia relief of a free body. Masks and loads are (node, 6)."""

import numpy as np
from scipy.linalg import null_space, qr

from .mesh import Floats, Mask

ON_PLANE = 1e-6


def symmetry(points: Floats, axis: int, at: float) -> Mask:
    """The DOFs that a mirror plane across `axis` holds."""
    components = np.array([i == axis for i in range(3)] + [i != axis for i in range(3)])
    return np.asarray((np.abs(points[:, axis] - at) < ON_PLANE)[:, None] & components)


def rigid_motions(points: Floats, held: Mask) -> Floats:
    """The rigid-body motions that `held` leaves free, as (motion, node, 6)."""
    arms = points - points.mean(axis=0)
    size = np.abs(arms).max()
    motions = np.zeros((6, len(points), 6))
    for axis, direction in enumerate(np.eye(3)):
        motions[axis, :, axis] = 1
        motions[3 + axis, :, :3] = np.cross(direction, arms) / size
        motions[3 + axis, :, 3 + axis] = 1 / size
    if not held.any():
        return motions
    free = null_space(np.linalg.qr(motions[:, held].T, mode="r"), rcond=1e-9)
    return np.asarray(np.einsum("mf,mnd->fnd", free, motions))


def determinate(motions: Floats, candidates: Mask) -> Mask:
    """Just enough of the `candidates` to stop the motions, as far apart as they can be."""
    _, order = qr(motions[:, candidates], mode="r", pivoting=True)
    chosen = np.zeros(candidates.size, bool)
    chosen[np.flatnonzero(candidates)[order[: len(motions)]]] = True
    return chosen.reshape(candidates.shape)


def inertia_relief(loads: Floats, motions: Floats, masses: Floats) -> Floats:
    """The inertia forces that balance each of the loads (load, node, 6) on a free body."""
    momenta = motions * masses[:, None] * [1, 1, 1, 0, 0, 0]
    inertia = np.einsum("mnd,knd->mk", motions, momenta)
    accelerations = np.linalg.solve(inertia, np.einsum("mnd,lnd->ml", motions, loads))
    return np.asarray(-np.einsum("ml,mnd->lnd", accelerations, momenta))
