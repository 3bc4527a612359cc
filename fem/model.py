"""A mesh with its sections, and its stiffness matrix."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from .beams import Beams, BeamSection
from .elements import Elements
from .mesh import Floats, Mesh
from .shapes import QUAD, TRIANGLE
from .shells import Shells, ShellSection


@dataclass(frozen=True)
class Model:
    """A second-order mesh, whose tags index the sections."""

    mesh: Mesh
    shell_sections: Sequence[ShellSection] = ()
    beam_sections: Sequence[BeamSection] = ()

    @cached_property
    def shells(self) -> list[Shells]:
        sections = np.array([astuple(section) for section in self.shell_sections], float)
        families = ((self.mesh.quads, QUAD), (self.mesh.triangles, TRIANGLE))
        return [Shells(self.mesh.points, cells, shape, sections) for cells, shape in families if len(cells)]

    @cached_property
    def beams(self) -> Beams:
        sections = np.array([section.row() for section in self.beam_sections], float).reshape(-1, 12)
        return Beams(self.mesh.points, self.mesh.lines, sections)

    @property
    def families(self) -> list[Elements]:
        return [*self.shells, self.beams] if len(self.beams) else [*self.shells]

    @cached_property
    def masses(self) -> Floats:
        """The mass that goes with each node."""
        return np.asarray(
            sum(batch.spread(batch.mass_density()) for family in self.families for batch in family.batches())
        )

    def stiffness(self) -> sparse.csr_array:
        """The upper triangle of the stiffness matrix. DOF 6n + i is component i of node n.

        Entries are summed as one 6 × 6 block for each pair of nodes, which sorts 36 times fewer indices.
        """
        count = len(self.mesh.points)
        batches = [batch for family in self.families for batch in family.batches()]
        keys = [batch.cells.nodes[:, :, None] * count + batch.cells.nodes[:, None, :] for batch in batches]
        uppers = [key // count <= key % count for key in keys]
        pairs = np.unique(np.concatenate([key[upper] for key, upper in zip(keys, uppers, strict=True)]))
        blocks = np.zeros((len(pairs), 36))
        for batch, key, upper in zip(batches, keys, uppers, strict=True):
            width = key.shape[1]
            # A fresh copy of the batch, so that its cached basis is freed at once.
            own = batch[:].stiffness().reshape(-1, width, 6, width, 6).transpose(0, 1, 3, 2, 4)[upper]
            touched, slot = np.unique(key[upper], return_inverse=True)
            gather = sparse.csc_array((np.ones(len(slot)), slot, np.arange(len(slot) + 1)))
            blocks[np.searchsorted(pairs, touched)] += gather @ own.reshape(-1, 36)

        rows, columns = np.divmod(pairs, count)
        blocks[rows == columns] *= np.triu(np.ones((6, 6))).ravel()
        starts = np.searchsorted(rows, np.arange(count + 1))
        matrix = sparse.bsr_array(
            (blocks.reshape(-1, 6, 6), columns.astype(np.int32), starts.astype(np.int32)), shape=(6 * count, 6 * count)
        ).tocsr()
        matrix.eliminate_zeros()
        return matrix
