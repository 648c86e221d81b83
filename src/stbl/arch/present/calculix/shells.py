"""A mesh of eight-node shells, with its supports and loads as rows on the displacements of its nodes.

Only displacements are used, since CalculiX ties the rotations of a shell's node with a stiff knot. A row is an array
(point, x y z) of one section, and stands for the sum of its products with that section's displacements.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from stbl.arch.analysis.loading import Applied
from stbl.arch.analysis.space.body import in_space, web_lines
from stbl.arch.analysis.space.model import actions, end_forces
from stbl.arch.analysis.space.restraints import Restraint, restraints
from stbl.arch.analysis.statics import FirstOrder
from stbl.arch.model import Load
from stbl.arch.present.skin import skin
from stbl.arch.taper import Height
from stbl.mechanics import mesh
from stbl.mechanics.banded import Array

_SIMPSON = np.array([1.0, 4.0, 1.0]) / 6
_ACROSS, _UP, _SIDEWAYS = np.eye(3)


class Hold(NamedTuple):
    rows: dict[int, Array]  # by section
    stiffness: float = math.inf
    moves: float = 0.0


class Shells:
    """Each station is an even section. The odd ones lie between, and have nodes only where segments end."""

    def __init__(self, first: FirstOrder, stations: Array) -> None:
        self.first, self.arch, self.stations = first, first.arch, stations
        self.places = np.interp(np.arange(2 * len(stations) - 1) / 2, np.arange(len(stations)), stations)
        self.skin = skin(self.arch.sections, self.places)
        self.tangents = self.arch.axis.tangent(self.places)
        self.numbers = 1 + np.arange(self.skin.points.size).reshape(self.skin.points.shape)
        self._web = web_lines(self.skin.points[0], self.skin.segments[:, ::2], self.arch.section)

    def elements(self) -> Iterator[tuple[int, int, list[int]]]:
        """The section in its middle, its segment, and its nodes: first along the member, then across."""
        for middle in (2 * np.flatnonzero(np.diff(self.stations)) + 1).tolist():
            for segment, (start, between, end) in enumerate(self.skin.segments.tolist()):
                sections = middle + np.array((-1, 1, 1, -1, 0, 1, 0, -1))
                points = [start, start, end, end, start, between, end, between]
                yield middle, segment, self.numbers[sections, points].tolist()

    def _shares(self, section: int) -> Array:
        """Of the area, by point."""
        points, segments = self.skin.points[section], self.skin.segments
        areas = np.abs(np.diff(points[segments])).sum(axis=1) * self.skin.thicknesses[section]
        weights = _SIMPSON if section % 2 == 0 else np.array([0.5, 0.0, 0.5])
        return np.bincount(segments.ravel(), np.outer(areas, weights).ravel()) / areas.sum()

    def _arms(self, section: int) -> Any:
        return self.skin.points[section] - self._shares(section) @ self.skin.points[section]

    def _in_section(self, section: int, weights: Any) -> Array:
        """Real weights are on the outward displacement, and imaginary ones on the sideways one."""
        return in_space(1j * self.tangents[section] * weights.real, weights.imag)

    def _along(self, section: int, weights: Array) -> Array:
        return in_space(self.tangents[section] * weights)

    def _slope(self, section: int) -> Array:
        """The weights that give the outward slope of the plane that fits some values best."""
        arms, shares = self._arms(section), self._shares(section)
        plane = np.array((np.ones(len(arms)), arms.real, arms.imag))
        return (np.linalg.pinv((plane * shares) @ plane.T) @ (plane * shares))[1]

    def _twist(self, section: int) -> Array:
        arms, shares = self._arms(section), self._shares(section)
        return self._in_section(section, 1j * arms * shares / (shares @ np.abs(arms) ** 2))

    def _turn(self, section: int) -> Array:
        return self._along(section, -self._slope(section))

    def _clamp(self, section: int) -> list[Array]:
        """Displacements along the axis are those of a plane that turns only in the arch's plane."""
        arms = self._arms(section).real
        free = np.outer(np.ones(len(arms)), self._shares(section)) + np.outer(arms, self._slope(section))
        return [self._along(section, row) for row in np.eye(len(arms)) - free]

    def _chord_turn(self, section: int, start: int, end: int) -> Array:
        points, weights = self.skin.points[section], np.zeros(self.numbers.shape[1], dtype=complex)
        weights[[start, end]] = np.array((-1j, 1j)) / (points[end] - points[start]).conjugate()
        return self._in_section(section, weights)

    def _stiffener(self, section: int) -> list[Array]:
        first, *others = (self._chord_turn(section, *half) for half in self.skin.halves.tolist())
        return [(other - first) * self.arch.sections.depth for other in others]

    def _beside(self, section: int, at: Height) -> tuple[float, Any]:
        """A height, and the two points of the web that are nearest to it."""
        height = float(self.arch.sections.height(at, self.places[[section]])[0])
        above = int(self.skin.points[section, self._web].real.searchsorted(height).clip(1, max(len(self._web) - 1, 1)))
        return height, self._web[above - 1 : above + 1]

    def _local_twist(self, section: int, at: Height) -> Array:
        """Of the flange, if the height is that of one; else of the web there."""
        (height, pair), points = self._beside(section, at), self.skin.points[section]
        nearest = pair[np.abs(points[pair].real - height).argmin()]
        meeting = [half for half in self.skin.halves.tolist() if nearest in half]
        level = [half for half in meeting if abs(np.ptp(points[half].real)) < abs(np.ptp(points[half].imag))]
        return np.mean([self._chord_turn(section, *half) for half in level or [pair]], axis=0)

    def _seat(self, section: int, at: Height, on_the_web: bool = True) -> Array:
        """Weights whose resultant acts at a height. Beyond the web, a force is a pair on its two edges."""
        (height, pair), levels = self._beside(section, at), self.skin.points[section].real
        if not (on_the_web and len(self._web)):
            shares = self._shares(section)
            return shares + (height - shares @ levels) * self._slope(section)
        pair = pair if levels[pair[0]] <= height <= levels[pair[1]] else self._web[[0, -1]]
        weights, share = np.zeros(len(levels)), (height - levels[pair[0]]) / (levels[pair[1]] - levels[pair[0]])
        weights[pair] = 1 - share, share
        return weights

    def _rows(self, restraint: Restraint) -> list[Array]:
        section, movement = 2 * restraint.station, restraint.movement
        if movement in ("clamp", "shape"):
            return self._clamp(section) if movement == "clamp" else self._stiffener(section)
        if movement == "at_height":
            return [np.outer(self._seat(section, restraint.at), _SIDEWAYS)]
        if movement == "twist_at_height" and len(self._web):
            return [self._local_twist(section, restraint.at)]
        if movement in ("turn", "twist", "twist_at_height"):
            return [self._turn(section) if movement == "turn" else self._twist(section)]
        return [np.outer(self._shares(section), {"across": _ACROSS, "up": _UP, "sideways": _SIDEWAYS}[movement])]

    def holds(self) -> Iterator[Hold]:
        for restraint in restraints(self.first, self.stations):
            for row in self._rows(restraint):
                yield Hold({2 * restraint.station: row}, restraint.stiffness, restraint.moves)
        for left in (2 * np.flatnonzero(np.diff(self.stations) == 0)).tolist():
            means = (np.outer(self._shares(left), direction) for direction in np.eye(3))
            for row in (*means, self._twist(left), *self._clamp(left)):
                yield Hold({left: row, left + 2: -row})

    def _shared_out(self, applied: Applied) -> Any:
        """By section, as the parabolas of the elements share them."""
        element = mesh.element_of(self.stations, applied.places)
        share = (applied.places - self.stations[element]) / np.diff(self.stations)[element]
        forces = np.zeros(len(self.places), dtype=complex)
        parabolas = (1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)
        for step, parabola in enumerate(parabolas):
            np.add.at(forces, 2 * element + step, parabola * applied.force)
        return forces

    def _is_on_the_web(self, load: Load) -> bool:
        return not (load.type == "point" and load.bearing is None and self.arch.section.is_symmetric)

    def loads(self) -> Array:
        """(section, point, x y z)."""
        loads = np.zeros((*self.numbers.shape, 3))
        for applied, load in actions(self.first, self.stations):
            forces = self._shared_out(applied)
            for section in np.flatnonzero(forces).tolist():
                loads[section] += in_space(self._seat(section, load.at, self._is_on_the_web(load)) * forces[section])
        ends, moments = (0, len(self.places) - 1), np.array(self.arch.end_moments) * (-1, 1)
        for section, force, moment in zip(ends, end_forces(self.first), moments, strict=True):
            loads[section] += in_space(self._shares(section) * force) + moment * self._turn(section)
        return loads
