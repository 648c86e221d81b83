"""First-order forces in the plane, by statics and least complementary energy.

The unknowns are the left support's two forces and its moment, and the force of each prop. The forces anywhere are
linear in them. They make  ∫(M²/EI + N²/EA)ds + Σ(force of a spring)²/k  least, under the conditions of the supports
and the hinge.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.arch.analysis.loading import Applied, LineLoads, joined, point_loads, pressures
from stbl.arch.axis import cross, dot
from stbl.arch.mechanisms import stands_in_plane
from stbl.arch.model import Arch
from stbl.errors import SolverError
from stbl.mechanics import mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.hermite import GAUSS_POINTS, GAUSS_WEIGHTS

_STRETCHES, _STATIONS = 32, 200
# What rounding leaves of a force that is zero, as a part of the largest. It must not look like a compression.
_NOISE = 1e-11
_JUST_BEFORE = 1e-9  # of the length


class Forces(NamedTuple):
    tension: Array
    moment: Array  # sagging positive
    shear: Array


class Reaction(NamedTuple):
    """What a support does to the member."""

    force: complex
    moment: float  # anticlockwise


class Cells(NamedTuple):
    """Gauss points (cell, point) of a mesh whose elements are cut wherever a load begins or ends."""

    element: NDArray[np.intp]
    places: Array
    weights: Array


class Statics:
    def __init__(self, arch: Arch) -> None:
        self.arch, self.axis, length = arch, arch.axis, arch.length
        types = {load.type for load in arch.loads}
        # A load per projected length has a kink where that projection turns back.
        kinks = [*self.axis.uprights, *(self.axis.levels if "horizontal" in types else ())]
        self._props = np.array([prop.place for prop in arch.props])
        ends = (end for load in arch.loads for end in (load.start, load.end))
        self.breaks = np.array(
            sorted({0.0, length, *kinks, *ends, *self._props.tolist(), *[self.axis.crown] * arch.has_crown})
        )
        self._nodes = nodes = mesh.fill(self.breaks, length / _STRETCHES)
        self._lines = LineLoads(arch, nodes, (load for load in arch.loads if load.type != "compression"))
        self._all_lines = LineLoads(
            arch, nodes, [load for load in arch.loads if load.type != "compression"] + pressures(arch)
        )
        self.uniform_compression = 0.0 if "free" in arch.in_plane else arch.compression
        self._ends = np.array([0.0, length])
        self._inward = self.axis.tangent(self._ends) * (1, -1)
        at_the_tip = [arch.compression * (support == "free") for support in arch.in_plane]
        self.point_loads = joined(
            point_loads(arch, arch.loads), Applied(self._ends, at_the_tip * self._inward, np.zeros(2))
        )

        steps = np.zeros((2, len(nodes)), dtype=complex)
        steps[:, 1:] = self._between(nodes[:-1], nodes[1:])
        np.add.at(steps[0], nodes.searchsorted(self.point_loads.places), self.point_loads.force)
        np.add.at(steps[1], nodes.searchsorted(self.point_loads.places), self._moment(self.point_loads))
        self._passed = steps.cumsum(axis=1)
        self._unknowns = np.append(self._solve(), 1.0)
        self._noise = _NOISE * (np.abs(self._passed[0]).max() + np.abs(self._unknowns[:-1]).max())

    def cells(self, nodes: Array) -> Cells:
        edges = np.sort(np.concatenate((nodes, self.breaks)))
        real = edges[1:] > edges[:-1]
        starts, lengths = edges[:-1][real], np.diff(edges)[real, None]
        return Cells(mesh.element_of(nodes, starts), starts[:, None] + lengths * GAUSS_POINTS, lengths * GAUSS_WEIGHTS)

    def line_loads(self, cells: Cells) -> Applied:
        """With the radial load that a uniform compression stands for."""
        return self._all_lines.at(cells.places, cells.weights)

    def _moment(self, applied: Applied) -> Array:
        """Anticlockwise, about the left end."""
        outward = 1j * self.axis.tangent(applied.places)
        return cross(self.axis.point(applied.places), applied.force) + cross(outward, applied.raised)

    def _between(self, starts: Array, ends: Array) -> tuple[Any, Any]:
        if not self._lines:
            return 0j * starts, 0.0 * starts
        lengths = (ends - starts)[..., None]
        applied = self._lines.at(starts[..., None] + lengths * GAUSS_POINTS, lengths * GAUSS_WEIGHTS)
        return applied.force.sum(axis=-1), self._moment(applied).sum(axis=-1)

    def _left_of(self, places: Array, beyond_the_end: bool = False) -> tuple[Any, Array]:
        """The resultant of all that acts left of each place, and the sagging moment that it makes there.

        The last axis has one entry for each unknown, and then one for the loads.
        """
        stretch = mesh.element_of(self._nodes, places) + beyond_the_end
        loads, about_origin = self._between(self._nodes[stretch], places)
        point = self.axis.point(places)[..., None]
        acts = self._props < places[..., None] + (beyond_the_end or _JUST_BEFORE / 2) * self.arch.length
        acts &= (self._props < self.arch.length) | beyond_the_end
        force = np.zeros((*places.shape, len(self._props) + 4), dtype=complex)
        force[..., :2], force[..., 3:-1], force[..., -1] = (1, 1j), 1j * acts, loads + self._passed[0, stretch]
        moment = cross(point, force)
        moment[..., 2] = self.arch.length
        moment[..., 3:-1] -= self.axis.point(self._props).real * acts
        moment[..., -1] -= about_origin + self._passed[1, stretch].real
        return force, moment

    def _conditions(self, force: Any, moment: Array) -> Array:
        """Rows that must be zero, from the force and the moment beyond the right end."""
        arch, length = self.arch, self.arch.length
        (left, right), unit = arch.in_plane, np.eye(len(force))
        applied = np.outer(arch.end_moments, unit[-1]) / length
        at_hinge = self._left_of(np.array([arch.hinge or 0.0]))[1][0] / length
        conditions = (
            (unit[0], left in ("roller", "free")),
            (unit[1], left == "free"),
            (unit[2] - applied[0], left != "fixed"),
            (force.real, not (arch.holds_sideways(1) or arch.spread)),
            (force.imag, right == "free"),
            (moment / length - applied[1], right != "fixed"),
            (at_hinge, arch.hinge is not None),
        )
        return np.array([row for row, holds in conditions if holds]).reshape(-1, len(force))

    def _solve(self) -> Array:
        arch = self.arch
        cells = self.cells(self._nodes)
        places, weights = cells.places.ravel(), cells.weights.ravel()
        force, moment = self._left_of(places)
        axial = dot(self.axis.tangent(places)[:, None], force)
        bending, stretching = (
            weights / (arch.material.modulus * arch.sections.constant(name, places))
            for name in ("inertia_in_plane", "area")
        )
        energy = (moment.T * bending) @ moment + (axial.T * stretching) @ axial
        last_force, last_moment = (part[0] for part in self._left_of(self._ends[1:], beyond_the_end=True))
        if arch.spread:
            energy += np.outer(last_force.real, last_force.real) / arch.spread
        for index, prop in enumerate(arch.props, 3):
            energy[index, index] += 1 / prop.stiffness
        energy, rows = energy / energy[1, 1], self._conditions(last_force, last_moment)
        matrix = np.block([[energy[:-1, :-1], rows[:, :-1].T], [rows[:, :-1], np.zeros((len(rows), len(rows)))]])
        return np.linalg.solve(matrix, -np.concatenate((energy[:-1, -1], rows[:, -1])))[: len(energy) - 1]

    def _tidy(self, values: Array, lever: float = 1.0) -> Array:
        return np.where(np.abs(values) > self._noise * lever, values, 0.0)

    def at(self, places: Array) -> Forces:
        """Just right of each place, but just left of the right end."""
        force, moment = (part @ self._unknowns for part in self._left_of(places))
        tangent = self.axis.tangent(places)
        tension, shear = self._tidy(-dot(tangent, force)), self._tidy(-cross(tangent, force))
        return Forces(tension - self.uniform_compression, self._tidy(moment, self.arch.length), shear)

    def stations(self) -> Array:
        """Places that catch every extreme, with both sides of each point load and prop."""
        before = (
            np.append(self.point_loads.places[self.point_loads.force != 0], self._props)
            - _JUST_BEFORE * self.arch.length
        )
        return np.sort(np.concatenate((mesh.fill(self.breaks, self.arch.length / _STATIONS), before[before > 0])))

    @cached_property
    def _beyond_ends(self) -> tuple[Any, Array]:
        """The forces of the two supports, but for a uniform compression, and the sagging moments at the two faces."""
        force, moment = (part[0] @ self._unknowns for part in self._left_of(self._ends[1:], beyond_the_end=True))
        forces = np.array([complex(*self._unknowns[:2]), -force])
        return self._tidy(forces.real) + 1j * self._tidy(forces.imag), np.array(
            [self._unknowns[2] * self.arch.length, moment]
        )

    @cached_property
    def reactions(self) -> tuple[Reaction, Reaction]:
        forces, moments = self._beyond_ends
        forces = forces + self.uniform_compression * self._inward
        moments = self._tidy((moments - self.arch.end_moments) * (-1, 1), self.arch.length)
        return Reaction(complex(forces[0]), float(moments[0])), Reaction(complex(forces[1]), float(moments[1]))

    @property
    def prop_forces(self) -> Array:
        return self._tidy(self._unknowns[3:-1])

    @property
    def spring_force(self) -> float:
        """The tension of a tie."""
        return -float(self._beyond_ends[0][1].real) if self.arch.spread else 0.0

    def concentrated(self) -> Applied:
        """All that acts at a point, supports included. An end moment is a couple of forces along the axis."""
        ends = Applied(
            self._ends, np.array([each.force for each in self.reactions]), self._beyond_ends[1] * self._inward
        )
        return joined(self.point_loads, Applied(self._props, 1j * self.prop_forces, 0j * self._props), ends)

    @property
    def thrust(self) -> float:
        """The larger of the two horizontal reactions, positive inward."""
        left, right = (reaction.force for reaction in self.reactions)
        noise = 1e-10 * max(abs(left), abs(right))
        return max((force if abs(force) > noise else 0.0 for force in (left.real, -right.real)), key=abs)


class FirstOrder(NamedTuple):
    statics: Statics
    places: Array
    forces: Forces
    is_slack: bool  # the tie would be compressed, so `arch` is without it

    @property
    def arch(self) -> Arch:
        return self.statics.arch

    @property
    def compression(self) -> float:
        return max(-float(self.forces.tension.min()), 0.0)

    @property
    def moment(self) -> float:
        return float(np.abs(self.forces.moment).max())


class SlackMechanismError(SolverError):
    """The tie goes slack, and without it the arch cannot stand."""


def first_order(arch: Arch) -> FirstOrder:
    statics = Statics(arch)
    if is_slack := bool(arch.tie and statics.spring_force < 0):
        if not stands_in_plane(arch._replace(spread=0.0)):
            raise SlackMechanismError
        statics = Statics(arch._replace(spread=0.0))
    places = statics.stations()
    return FirstOrder(statics, places, statics.at(places), is_slack)
