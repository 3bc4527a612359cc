"""Stresses at the nodes of the shells."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from skfem import ElementLineP2

from .mesh import Floats, Indices
from .shapes import GAUSS_2
from .statics import Solution

Surface = Literal["membrane", "top", "bottom"]


@dataclass(frozen=True)
class NodalStresses:
    """A node appears once for each plate that meets there, so nothing is averaged across a fold or a change of section.

    Stresses are (load, entry, [σ1, σ2, τ]) in the plate's `axes`. `cells` are the model's shells, numbered by entry.
    """

    nodes: Indices
    tags: Indices
    axes: Floats
    cells: list[Indices]
    membrane: Floats
    bending: Floats

    def on(self, surface: Surface) -> Floats:
        """`top` is the face that the normal leaves."""
        return self.membrane + {"membrane": 0.0, "top": 1.0, "bottom": -1.0}[surface] * self.bending


def nodal_stresses(solution: Solution) -> NodalStresses:
    families = solution.model.shells
    sampled = [
        np.concatenate(batch.stresses(solution.displacements, batch.basis_at(batch.shape.element.doflocs.T)), axis=-1)
        for shells in families
        for batch in shells.batches()
    ]
    stresses = np.concatenate([part.reshape(len(part), -1, 6) for part in sampled], axis=1)
    nodes = np.concatenate([shells.cells.nodes.ravel() for shells in families])
    tags = np.concatenate([np.repeat(shells.cells.tags, shells.cells.nodes.shape[1]) for shells in families])
    axes = np.concatenate([np.repeat(shells.axes, shells.cells.nodes.shape[1], axis=0) for shells in families])

    facing = (np.rint(axes[:, 2] * 100).astype(np.intp) + 100) @ [1, 201, 201**2]
    plates = np.unique(tags * 201**3 + facing, return_inverse=True)[1]
    _, first, entry = np.unique(nodes * (plates.max() + 1) + plates, return_index=True, return_inverse=True)
    sums = np.zeros((len(stresses), len(first), 6))
    np.add.at(sums.swapaxes(0, 1), entry, stresses.swapaxes(0, 1))
    means = sums / np.bincount(entry)[:, None]
    by_family = np.split(entry, np.cumsum([shells.cells.nodes.size for shells in families])[:-1])
    cells = [part.reshape(shells.cells.nodes.shape) for part, shells in zip(by_family, families, strict=True)]
    return NodalStresses(nodes[first], tags[first], axes[first], cells, means[..., :3], means[..., 3:])


def edge_strains(points: Floats, nodes: Indices, displacements: Floats) -> tuple[Floats, Floats]:
    """Places (side, point, xyz) on three-node sides, and the stretch along them there (load, side, point).

    The places are the two Gauss points, where a second-order element's strain is most accurate.
    """
    shapes, slopes = zip(*(ElementLineP2().lbasis(GAUSS_2[None], node) for node in range(3)), strict=True)
    slope = np.concatenate(slopes).T
    tangents, moves = slope @ points[nodes], slope @ displacements[:, nodes, :3]
    return np.transpose(shapes) @ points[nodes], (moves * tangents).sum(axis=-1) / (tangents**2).sum(axis=-1)


def von_mises(stress: Floats) -> Floats:
    along, across, shear = np.moveaxis(stress, -1, 0)
    return np.asarray(np.sqrt(along**2 - along * across + across**2 + 3 * shear**2))
