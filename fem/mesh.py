"""The mesh, and the numbering of its second-order nodes."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from skfem import ElementLineP2, MeshLine1DG
from skfem.assembly import Dofs

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Cells:
    """Elements of one shape: a row of nodes for each, in scikit-fem's order, and the index of its section."""

    nodes: Indices
    tags: Indices

    @classmethod
    def none(cls, width: int) -> "Cells":
        return cls(np.empty((0, width), np.intp), np.empty(0, np.intp))

    @classmethod
    def joined(cls, *groups: "Cells") -> "Cells":
        return cls(np.concatenate([cells.nodes for cells in groups]), np.concatenate([cells.tags for cells in groups]))

    def __len__(self) -> int:
        return len(self.nodes)

    def __getitem__(self, which: Indices | Mask | slice) -> "Cells":
        return Cells(self.nodes[which], self.tags[which])


@dataclass(frozen=True)
class Mesh:
    """Points and cells. A mesher gives corners only; `second_order` adds the nodes that the elements need."""

    points: Floats
    quads: Cells = field(default_factory=lambda: Cells.none(4))
    triangles: Cells = field(default_factory=lambda: Cells.none(3))
    lines: Cells = field(default_factory=lambda: Cells.none(2))


def sides(corners: Indices) -> Indices:
    """The pairs of corners around each cell, as (cell, side, 2)."""
    return np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1)


def side_keys(pairs: Indices, count: int) -> Indices:
    """One number for each pair of the `count` points, whichever way round it is given."""
    return np.asarray(pairs.min(axis=-1) * count + pairs.max(axis=-1), np.intp)


def second_order(mesh: Mesh, curved: Indices | None = None, through: Floats | None = None) -> Mesh:
    """Nine-node quadrilaterals, six-node triangles and three-node lines. The `curved` sides pass `through` a point.

    scikit-fem has no mesh of mixed cells. So it numbers the network of all their sides, which the cells share.
    """
    count = len(mesh.points)
    keys = [
        side_keys(sides(mesh.quads.nodes), count),
        side_keys(sides(mesh.triangles.nodes), count),
        side_keys(mesh.lines.nodes[:, None, :], count),
    ]
    distinct = np.unique(np.concatenate([key.ravel() for key in keys]))
    ends = np.array(np.divmod(distinct, count))
    network = MeshLine1DG(np.tile([[0.0, 1.0]], len(distinct)), ends, validate=False)
    dofs = Dofs(network, ElementLineP2())
    if dofs.nodal_dofs.size != count:
        raise ValueError("the mesh ends with points that belong to no cell")
    middles = dofs.interior_dofs[0].astype(np.intp)
    centres = dofs.N + np.arange(len(mesh.quads))

    points = np.empty((dofs.N + len(centres), 3))
    points[dofs.nodal_dofs[0]] = mesh.points
    points[middles] = mesh.points[ends].mean(axis=0)
    if curved is not None and through is not None:
        wanted = side_keys(curved, count)
        kept = np.isin(wanted, distinct)
        points[middles[np.searchsorted(distinct, wanted[kept])]] = through[kept]
    quad, triangle, line = (middles[np.searchsorted(distinct, key)] for key in keys)
    # The centre of the eight-node map, which follows a curved side.
    points[centres] = points[quad].sum(axis=1) / 2 - points[mesh.quads.nodes].sum(axis=1) / 4
    return Mesh(
        points,
        Cells(np.column_stack([mesh.quads.nodes, quad, centres]), mesh.quads.tags),
        Cells(np.column_stack([mesh.triangles.nodes, triangle]), mesh.triangles.tags),
        Cells(np.column_stack([mesh.lines.nodes, line]), mesh.lines.tags),
    )
