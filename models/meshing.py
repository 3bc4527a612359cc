"""From plates and beams to a finite-element model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from ..fem.beams import Beams, BeamSection
from ..fem.elements import Elements
from ..fem.errors import AnalysisError, place
from ..fem.mesh import Cells, Floats, Indices, Mesh, second_order
from ..fem.model import Model
from ..fem.shells import ShellSection
from .corners import Corners, angles_of, corners_of
from .gmsh_mesh import generate
from .layout import Layout, layout_of, ordered
from .members import Beam, Plate
from .plating import HAIR
from .rings import RATIO, ringed
from .sizing import Fineness, SizeField, divisions, largest_size, size_field
from .structure import Structure
from .symmetry import Mirror, share

# A quadrilateral with a wider angle than this, in degrees, does better as two triangles.
WIDEST_ANGLE = 160


@dataclass(frozen=True)
class ShipMesh:
    """The solved part of a ship. A shell's tag is the index of its plate, and a beam element's that of its beam."""

    structure: Structure
    mirrors: Sequence[Mirror]
    model: Model
    rounded: Indices  # the middle nodes of the element sides that follow rounded corners

    def mirrored(self, axis: int) -> bool:
        return any(mirror.axis == axis for mirror in self.mirrors)

    def parts(self, elements: Elements) -> Indices:
        members = self.structure.beams if isinstance(elements, Beams) else self.structure.plates
        return np.array([member.part for member in members], np.intp)[elements.cells.tags]


@dataclass(frozen=True)
class Mesher:
    """Meshes one structure, as finely as asked. The `mirrors` halve it."""

    structure: Structure
    mirrors: Sequence[Mirror] = ()

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.structure, self.mirrors, largest_size(self.structure.ship.hull))

    @cached_property
    def angles(self) -> list[list[Floats]]:
        return angles_of(self.layout)

    @cached_property
    def corners(self) -> Corners:
        return corners_of(self.layout, self.angles)

    @cached_property
    def edges(self) -> Indices:
        edges = {ordered(edge) for panel in self.layout.panels for edge in panel.edges()}
        return np.array(sorted(edges | {ordered((start, end)) for start, end, _ in self.layout.struts}), np.intp)

    def mesh(self, fineness: Fineness) -> ShipMesh:
        layout, plates = self.layout, self.structure.plates
        size = size_field(layout, self.edges, self.corners, fineness.scale)
        mesh, curved, middles = generate(layout, self.angles, divisions(layout, self.edges, size))
        mesh, curved = _compacted(_convex(_facing(mesh, plates), plates), curved)
        _check_covers(mesh, layout)
        mesh = second_order(self._ringed(mesh, size, fineness), curved, middles)

        shells = [_shell_section(plate, self.mirrors) for plate in plates]
        model = Model(mesh, shells, [_beam_section(beam, self.mirrors) for beam in self.structure.beams])
        distance, rounded = KDTree(mesh.points).query(middles) if len(middles) else (np.empty(0), np.empty(0, np.intp))
        return ShipMesh(self.structure, self.mirrors, model, rounded[distance < 1e-9])

    def _ringed(self, mesh: Mesh, size: SizeField, fineness: Fineness) -> Mesh:
        sharp, hard = (self.layout.vertices[which] for which in (self.corners.sharp, self.corners.hard))
        # A hard spot's stiffness falls without limit as the mesh is refined. A real one is as wide as its plates.
        thickness = np.median([plate.thickness for plate in self.structure.plates])
        to_thickness = np.maximum(np.rint(np.log(2 * thickness / size(hard)) / np.log(RATIO)), 0)
        rings = np.concatenate([np.full(len(sharp), fineness.rings), to_thickness.astype(np.intp)])
        return ringed(mesh, KDTree(mesh.points).query(np.concatenate([sharp, hard]))[1], rings)


def _area_vectors(points: Floats, cells: Cells) -> Floats:
    corners = points[cells.nodes]
    return np.asarray(np.cross(corners[:, 2] - corners[:, 0], corners[:, -1] - corners[:, 1]) / 2)


def _normals(cells: Cells, plates: Sequence[Plate]) -> Floats:
    return np.array([plate.plane.normal for plate in plates])[cells.tags]


def _facing(mesh: Mesh, plates: Sequence[Plate]) -> Mesh:
    """Every shell's normal becomes its plate's: forward, to port or up."""

    def turned(cells: Cells) -> Cells:
        backwards = (_area_vectors(mesh.points, cells) * _normals(cells, plates)).sum(axis=1) < 0
        return Cells(np.where(backwards[:, None], cells.nodes[:, ::-1], cells.nodes), cells.tags)

    return replace(mesh, quads=turned(mesh.quads), triangles=turned(mesh.triangles))


def _convex(mesh: Mesh, plates: Sequence[Plate]) -> Mesh:
    corners = mesh.points[mesh.quads.nodes]
    after, before = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    sine = (np.cross(after, before) * _normals(mesh.quads, plates)[:, None]).sum(axis=-1)
    angles = np.degrees(np.arctan2(sine, (after * before).sum(axis=-1))) % 360
    wide = angles.max(axis=1) > WIDEST_ANGLE
    nodes = np.take_along_axis(
        mesh.quads.nodes[wide], (angles[wide].argmax(axis=1)[:, None] + np.arange(4)) % 4, axis=1
    )
    halves = [Cells(nodes[:, half], mesh.quads.tags[wide]) for half in ([0, 1, 2], [0, 2, 3])]
    return replace(mesh, quads=mesh.quads[~wide], triangles=Cells.joined(mesh.triangles, *halves))


def _compacted(mesh: Mesh, curved: Indices) -> tuple[Mesh, Indices]:
    families = (mesh.quads, mesh.triangles, mesh.lines)
    used = np.unique(np.concatenate([cells.nodes.ravel() for cells in families]))
    cells = (Cells(np.searchsorted(used, cells.nodes), cells.tags) for cells in families)
    return Mesh(mesh.points[used], *cells), np.searchsorted(used, curved)


def _check_covers(mesh: Mesh, layout: Layout) -> None:
    """A hole or a fold in the mesh would still solve, to a wrong answer."""
    plates = layout.structure.plates
    meshed = np.zeros(len(plates))
    for cells in (mesh.quads, mesh.triangles):
        np.add.at(meshed, cells.tags, np.linalg.norm(_area_vectors(mesh.points, cells), axis=1))
    for plate, area, expected in zip(plates, meshed, layout.areas, strict=True):
        # Snapped edges move by a hair, and straight sides cut across rounded corners.
        slack = 2 * HAIR * plate.region.length + sum(1.2 * cutout.radius**2 for cutout in plate.cutouts)
        if abs(area - expected) > slack:
            centre = plate.plane.lift(plate.outline.centroid.coords[0])
            raise AnalysisError(
                f"the mesh covers {area:.4g} m² of {plate.key} near {place(centre)}, not {expected:.4g}"
            )


def _shell_section(plate: Plate, mirrors: Sequence[Mirror]) -> ShellSection:
    metal = plate.material
    return ShellSection(
        plate.thickness, metal.young, metal.poisson, metal.density, share(plate.plane.lift(plate.edges), mirrors)
    )


def _beam_section(beam: Beam, mirrors: Sequence[Mirror]) -> BeamSection:
    metal, profile = beam.material, beam.profile
    return BeamSection(
        young=metal.young,
        shear_modulus=metal.shear_modulus,
        area=profile.area,
        inertia=profile.inertia,
        lateral_inertia=profile.lateral_inertia,
        torsion_constant=profile.torsion_constant,
        shear_area=profile.shear_area,
        lateral_shear_area=profile.lateral_shear_area,
        web=(beam.web[0], beam.web[1], beam.web[2]),
        offset=beam.offset,
        density=metal.density,
        share=share(beam.ends, mirrors),
    )
