"""The arch in its own plane, on the large-displacement beam element of the columns."""

import math
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from stbl.arch.analysis.loading import Applied, joined
from stbl.arch.analysis.statics import Statics
from stbl.arch.axis import cross, dot
from stbl.arch.model import LOAD_SPACING
from stbl.mechanics import banded, hermite, mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.chain import UNUSED, Chain
from stbl.mechanics.plane_beam import Beam, PlaneBeams

_ELEMENTS, _PER_SPAN = 32, 8
_ON_A_NODE = 1e-9  # of the length
_TURN_LEVER = 1 / 6  # of the length: how far a rotation is taken to move the arch


class Balance(NamedTuple):
    """Of a displaced frame under some factor on its loads."""

    residual: Array
    tangent: Array
    rate: Array  # of the loads with the factor
    end_forces: Array  # (element, 6)


class Frame:
    """Each node has two displacements and an anticlockwise rotation, and a hinge has a second rotation.

    A uniform compression comes with a free strain that cancels its shortening, so that held ends do not bend the arch.
    """

    def __init__(self, statics: Statics, halvings: int, sliding: bool = False) -> None:
        """`sliding` puts the right end on a roller whatever the supports are."""
        self.statics, self.arch, self.halvings, self.sliding = statics, statics.arch, halvings, sliding
        self.nodes = nodes = self._mesh()
        self.crown = self._node_at(self.arch.axis.crown)
        self._number()
        self.points, self.tangents = self.arch.axis.point(nodes), self.arch.axis.tangent(nodes)
        middles, modulus = (nodes[1:] + nodes[:-1]) / 2, self.arch.material.modulus
        areas, inertias = (self.arch.sections.constant(name, middles) for name in ("area", "inertia_in_plane"))
        self._sections = [Beam(modulus, *both) for both in zip(areas.tolist(), inertias.tolist(), strict=True)]
        self.held, self._springs = self._supports()
        self._axial_stiffness = modulus * areas
        self._free_strain = statics.uniform_compression / self._axial_stiffness
        self._shape(
            banded.by_element(np.column_stack((self.points.real, self.points.imag, self.arch.axis.slope(nodes))))
        )
        self._load()

    def imperfect(self, imperfection: Array) -> "Frame":
        """The same frame and loads, free of stress in a displaced shape."""
        frame = copy(self)
        frame._shape(self._axes + imperfection[self._ends])
        return frame

    def _shape(self, axes: Array) -> None:
        """`axes` holds the stress-free place and slope at both ends of each element."""
        self._axes = axes
        kinds = np.arange(len(axes))
        self._beams = PlaneBeams(
            self._chain, axes.reshape(-1, 2, 3), self._sections, kinds, self._springs, plastic=False
        )
        # Held straight, the free strain would push on the nodes as the loads do.
        self._swelling = -self._beams.respond(np.zeros(self.size), self._beams.unstrained, self._free_strain).gradient

    def _mesh(self) -> Array:
        arch, least = self.arch, LOAD_SPACING * self.arch.length
        spans = mesh.spaced((0.0, arch.length), [prop.place for prop in arch.props], least / 2)
        breaks = mesh.spaced(mesh.spaced(spans, [arch.axis.crown], least / 2), self.statics.breaks, least)
        span = np.diff(spans)[mesh.element_of(spans, breaks[:-1])]
        size = np.maximum(np.minimum(arch.length / _ELEMENTS, span / _PER_SPAN), least) / 2**self.halvings
        return mesh.subdivide(breaks, np.ceil(np.diff(breaks) / size - 1e-9).astype(np.intp))

    def _node_at(self, place: float) -> int:
        return int(np.abs(self.nodes - place).argmin())

    def _number(self) -> None:
        """`across` and `turns` are the unknowns of each node, and `_ends` those of each element."""
        count, hinged = len(self.nodes), self.arch.hinge is not None
        self.across = 3 * np.arange(count) + hinged * (np.arange(count) > self.crown)
        self.turns, self.size = self.across + 2, 3 * count + 2 * hinged
        self._ends = banded.by_element(self.across[:, None] + np.arange(3))
        self._ends[self.crown, 2] += hinged
        slots = np.full((count - 1, 6 + hinged), UNUSED)
        np.put_along_axis(slots, self._ends - self._ends[:, :1], np.arange(6), axis=1)
        self._chain = Chain.of(self.size, self._ends[:, 0], slots)
        self.levers = np.full(self.size, _TURN_LEVER * self.arch.length)
        self.levers[self.across] = self.levers[self.across + 1] = 1.0

    def _supports(self) -> tuple[Any, Array]:
        arch, stiffness = self.arch, np.zeros(self.size)
        stiffness[self.turns[-1] + 1 :] = math.inf  # an unknown that only pads the band
        for end, (first, support) in enumerate(zip(self.across[[0, -1]], arch.in_plane, strict=True)):
            stiffness[first : first + 3] = np.where(
                (arch.holds_sideways(end), support != "free", support == "fixed"), math.inf, 0.0
            )
        stiffness[self.across[-1]] += arch.spread or 0.0
        if self.sliding and arch.holds_sideways(0):
            stiffness[self.across[-1]] = 0.0
        for prop in arch.props:
            stiffness[self.across[self._node_at(prop.place)] + 1] += prop.stiffness
        held = stiffness == math.inf
        return held, np.array((np.where(held, 0.0, stiffness), np.zeros(self.size)))

    def _load(self) -> None:
        statics = self.statics
        lines, points = statics.line_loads(statics.cells(self.nodes)), statics.point_loads
        loads, raised = self._consistent_loads(joined(lines, points))
        # A load on a node is in neither element, so that the section forces on both its sides are seen.
        is_inside = np.abs(points.places[:, None] - self.nodes).min(axis=1) > _ON_A_NODE * self.arch.length
        inside = Applied(*(part[is_inside] for part in points))
        self._element_loads = loads if is_inside.all() else self._consistent_loads(joined(lines, inside))[0]
        self._turning, self._lifting = dot(-self.tangents, raised), cross(self.tangents, raised)
        self._loads: Array = np.zeros(self.size)
        self._loads += np.bincount(self._ends.ravel(), loads.ravel(), self.size)
        for node, sign, moment in zip((0, -1), (1, -1), self.arch.end_moments, strict=True):
            push = sign * statics.uniform_compression * self.tangents[node]
            self._loads[self.across[node] : self.across[node] + 3] += push.real, push.imag, -sign * moment

    def _consistent_loads(self, applied: Applied) -> tuple[Array, Any]:
        """Element end loads, and at each node the forces times their heights."""
        nodes = self.nodes
        element, chords = mesh.element_of(nodes, applied.places), np.diff(self.points)
        share = (applied.places - nodes[element]) / np.diff(nodes)[element]
        along = (chords / np.abs(chords))[element]
        cubic = hermite.shapes(np.abs(chords)[element], share[:, None], 0)[:, 0] * cross(along, applied.force)[:, None]
        loads, raised = np.zeros((len(chords), 2, 3)), np.zeros(len(nodes), dtype=complex)
        for end, linear in enumerate((1 - share, share)):
            force = along * (linear * dot(along, applied.force) + 1j * cubic[:, 2 * end])
            np.add.at(loads[:, end], element, np.column_stack((force.real, force.imag, cubic[:, 2 * end + 1])))
            np.add.at(raised, element + end, linear * applied.raised)
        return loads.reshape(-1, 6), raised

    def balance(self, moved: Array, factor: float) -> Balance:
        response = self._beams.respond(moved, self._beams.unstrained, factor * self._free_strain)
        cos, sin = np.cos(moved[self.turns]), np.sin(moved[self.turns])
        loads, tangent = self._loads.copy(), response.hessian
        # A load above the axis swings out as the section turns.
        loads[self.turns] += cos * self._turning - sin * self._lifting
        tangent[self.turns, 0] += factor * (sin * self._turning + cos * self._lifting)
        residual = factor * loads - response.gradient
        return Balance(residual, tangent, loads + self._swelling, response.forces - factor * self._element_loads)

    def stiffnesses(self) -> tuple[Array, Array]:
        """The elastic one, and what the first-order axial forces add to it on the undeformed arch."""
        cells, rest = self.statics.cells(self.nodes), np.zeros(self.size)
        tension = np.bincount(cells.element, (self.statics.at(cells.places).tension * cells.weights).sum(axis=1))
        strain = tension / np.diff(self.nodes) / self._axial_stiffness
        # The stiffness is linear in a free strain, so a large one keeps the difference clear of rounding.
        scale = float(np.abs(strain).max()) or 1.0
        elastic, stressed = (
            self._beams.respond(rest, self._beams.unstrained, -share * strain / scale).hessian for share in (0, 1)
        )
        geometric = (stressed - elastic) * scale
        geometric[self.turns, 0] += self._lifting
        return elastic, geometric

    def shifts(self, moved: Array) -> Any:
        """Of the nodes, as complex numbers."""
        return moved[self.across] + 1j * moved[self.across + 1]

    def displacement(self, moved: Array, places: Array) -> tuple[Any, Array]:
        """The shift and the rotation, between the nodes too."""
        element, lengths = mesh.element_of(self.nodes, places), np.diff(self.nodes)
        shifts, tangents = (banded.by_element(nodal[:, None]) for nodal in (self.shifts(moved), self.tangents))
        stretch = dot(tangents.mean(axis=1), shifts[:, 1] - shifts[:, 0]) / lengths
        slopes = tangents * (stretch[:, None] + 1j * moved[self._ends[:, 2::3]])
        nodal = np.stack((shifts, slopes), axis=-1).reshape(-1, 4)[element]
        share = ((places - self.nodes[element]) / lengths[element])[:, None]
        shift, slope = ((hermite.shapes(lengths[element], share, order)[:, 0] * nodal).sum(axis=1) for order in (0, 1))
        return shift, cross(self.arch.axis.tangent(places), slope)

    def flattening(self) -> Array:
        """A half sine wave toward the inner side, with a crest of one."""
        wave, shape = math.pi / self.arch.length, np.zeros(self.size)
        inward = -1j * self.tangents * np.sin(wave * self.nodes)
        shape[self.across], shape[self.across + 1] = inward.real, inward.imag
        shape[self._ends[:, 2::3]] = banded.by_element(-wave * np.cos(wave * self.nodes)[:, None])
        return shape

    @property
    def end_places(self) -> Array:
        """Of `section_forces`."""
        return banded.by_element(self.nodes[:, None]).ravel()

    def section_forces(self, moved: Array, end_forces: Array) -> tuple[Array, Array]:
        """Tension and sagging moment at both ends of each element."""
        along = np.exp(1j * (self._axes[:, 2::3] + moved[self._ends[:, 2::3]]))
        force = end_forces[:, ::3] + 1j * end_forces[:, 1::3]
        return (dot(along, force) * (-1, 1)).ravel(), (end_forces[:, 2::3] * (-1, 1)).ravel()
