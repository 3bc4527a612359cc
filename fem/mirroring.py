"""A model joined to its image in a plane of symmetry."""

from dataclasses import dataclass, replace

import numpy as np

from .mesh import Cells, Floats, Indices, Mask, Mesh
from .model import Model
from .supports import ON_PLANE

# By the number of nodes: the same shell, walked the other way round.
_BACKWARDS = {9: [0, 3, 2, 1, 7, 6, 5, 4, 8], 6: [0, 2, 1, 5, 4, 3]}


@dataclass(frozen=True)
class Doubled:
    """The half's nodes keep their numbers, and `images` gives each one's image.

    Shells keep their tags. An image beam has a reflected web, so its tag is its original's plus the half's count.
    """

    model: Model
    axis: int
    images: Indices

    def displacements(self, half: Floats) -> Floats:
        whole = np.zeros((len(half), len(self.model.mesh.points), 6))
        whole[:, self.images] = half * self._signs
        whole[:, : len(self.images)] = half
        return whole

    def loads(self, half: Floats) -> Floats:
        """A node in the plane takes the loads of both halves."""
        whole = np.zeros((len(half), len(self.model.mesh.points), 6))
        whole[:, self.images] = half * self._signs
        whole[:, : len(self.images)] += half
        return whole

    @property
    def _signs(self) -> Floats:
        along = np.where(np.arange(3) == self.axis, -1.0, 1.0)
        return np.concatenate([along, -along])


def doubled(model: Model, axis: int, at: float) -> Doubled:
    """An element in the plane is its own image, and gets back the share that the half left out."""
    mesh = model.mesh
    off = np.abs(mesh.points[:, axis] - at) >= ON_PLANE
    images = np.where(off, len(off) + np.cumsum(off) - 1, np.arange(len(off)))
    flip = np.where(np.arange(3) == axis, -1.0, 1.0)

    def both(cells: Cells, shift: int = 0) -> Cells:
        outside = cells[np.flatnonzero(off[cells.nodes].any(axis=1))]
        return Cells.joined(cells, Cells(images[outside.nodes], outside.tags + shift))

    def in_plane(*families: Cells) -> set[int]:
        return {tag for cells in families for tag in cells.tags[~off[cells.nodes].any(axis=1)].tolist()}

    plates, bars = in_plane(mesh.quads, mesh.triangles), in_plane(mesh.lines)
    shells = [
        replace(s, share=min(2 * s.share, 1)) if tag in plates else s for tag, s in enumerate(model.shell_sections)
    ]
    beams = [replace(s, share=min(2 * s.share, 1)) if tag in bars else s for tag, s in enumerate(model.beam_sections)]
    reflected = [replace(section, web=tuple((flip * section.web).tolist())) for section in beams]
    points = np.concatenate([mesh.points, mesh.points[off] * flip + (1 - flip) * at])
    whole = Mesh(points, both(mesh.quads), both(mesh.triangles), both(mesh.lines, len(beams)))
    return Doubled(Model(whole, shells, beams + reflected), axis, images)


def turned_over(cells: Cells, which: Mask) -> Cells:
    """The same shells, with the normals of some reversed."""
    return Cells(np.where(which[:, None], cells.nodes[:, _BACKWARDS[cells.nodes.shape[1]]], cells.nodes), cells.tags)
