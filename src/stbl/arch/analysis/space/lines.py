"""A cross-section cut into strips between lines."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.mechanics.banded import Array
from stbl.mechanics.space import POINTS, WEIGHTS
from stbl.sections.model import Plate, Section

# A thick plate has less torsion constant than bt³/3, by so many t⁴ at each free edge.
_EDGE_LOSS = 0.105
# Fillets are put this much more readily beside a junction than elsewhere.
_AT_JUNCTIONS = 30.0


class Layout(NamedTuple):
    """What all the sections of a taper share. Lines are numbered so that those of a strip are near each other."""

    edges: NDArray[np.intp]  # (strip, its two lines)
    plates: NDArray[np.intp]  # that each strip is part of
    shares: Array  # (strip, 2): where its lines are on that plate
    strips_at: NDArray[np.intp]  # by line: 1 at a free edge
    is_joint: NDArray[np.bool_]  # by line: whether plates meet there

    def points(self, plates: Sequence[Plate]) -> Any:
        """x + iy of each line."""
        starts, ends = (np.array([plates[index][end] for index in self.plates])[:, None] for end in (0, 1))
        points = np.zeros(len(self.strips_at), dtype=complex)
        points[self.edges] = starts + self.shares * (ends - starts)
        return points

    def thicknesses(self, plates: Sequence[Plate]) -> Array:
        return np.array([plates[index].thickness for index in self.plates])

    def across(self, values: Any) -> Any:
        """Values (..., line) at the Gauss points (..., strip, point)."""
        return values[..., self.edges] @ np.array((1 - POINTS, POINTS))

    def residual_pattern(self, points: Array = POINTS) -> Array:
        """(strip, point): tension of 1 where plates meet; compression of 1 at free edges and midway between joints."""
        along = self.shares @ np.array((1 - points, points))
        held = np.zeros((self.plates.max() + 1, 2), dtype=bool)
        for end in (0, 1):
            last = self.shares[:, end] == end
            held[self.plates[last], end] = self.is_joint[self.edges[last, end]]
        start, end = held[self.plates].T[..., None]
        return np.where(start & end, np.abs(4 * along - 2) - 1, (1 - 2 * along) * (1.0 * start - end))


def layout(plates: Sequence[Plate], strips_in_longest: int, least: int = 1) -> Layout:
    """A flange's outstand bends in one smooth curve, so it needs only `least` strips."""
    longest = max(plate.length for plate in plates)

    def key(point: complex) -> complex:
        return complex(round(point.real / longest, 7), round(point.imag / longest, 7))

    meeting = Counter(key(end) for plate in plates for end in plate[:2])
    strips = []
    for index, plate in enumerate(plates):
        is_outstand = min(meeting[key(plate.start)], meeting[key(plate.end)]) == 1
        is_level = abs((plate.end - plate.start).real) < 0.1 * plate.length
        wanted = (strips_in_longest - is_outstand) * plate.length / longest
        parts = least if is_outstand and is_level and plate.length < longest else math.ceil(wanted - 1e-9)
        if not (is_outstand or is_level) and len(plates) <= 5:  # a web, however wide its flanges
            parts = strips_in_longest
        ends = [key(plate.start + (plate.end - plate.start) * part / parts) for part in range(1, parts)]
        ends = [key(plate.start), *ends, key(plate.end)]
        strips += [(ends[part], ends[part + 1], index, part / parts, (part + 1) / parts) for part in range(parts)]
    order = _neighbourly([strip[:2] for strip in strips])
    edges = np.array([[order.index(end) for end in strip[:2]] for strip in strips])
    is_joint = np.array([meeting[point] > 1 for point in order])
    plate_numbers, shares = np.array([strip[2] for strip in strips]), np.array([strip[3:] for strip in strips])
    return Layout(edges, plate_numbers, shares, np.bincount(edges.ravel()), is_joint)


def _neighbourly(pairs: list[tuple[complex, complex]]) -> list[complex]:
    """Breadth first from a free edge, as Cuthill and McKee number a band."""
    count = Counter(end for pair in pairs for end in pair)
    order = [min(count, key=lambda point: (count[point], point.real, point.imag))]
    for here in order:
        beside = {one if two == here else two for one, two in pairs if here in (one, two)} - set(order)
        order += sorted(beside, key=lambda point: (count[point], point.imag, point.real))
    return order


def twisting(section: Section, lines: Layout) -> float:
    """The factor on the twist of every strip that gives the section's true torsion constant."""
    thin = sum(plate.length * plate.thickness**3 / 3 for plate in section.plates)
    if section.has_fillets:
        return math.sqrt(section.torsion_constant / thin)
    at_free_edges = (lines.strips_at[lines.edges] == 1).sum(axis=1) @ lines.thicknesses(section.plates) ** 4
    return math.sqrt(max(1 - _EDGE_LOSS * at_free_edges / thin, 0.5))


def filling(section: Section, lines: Layout) -> Array:
    """(strip, point): the least change of the membranes that gives a rolled section's area and second moments."""
    if not section.has_fillets:
        return np.ones((len(lines.edges), len(POINTS)))
    points, thicknesses = lines.points(section.plates), lines.thicknesses(section.plates)
    across = np.diff(points[lines.edges])[:, 0]
    at, areas = lines.across(points).ravel() / section.depth, np.outer(np.abs(across) * thicknesses, WEIGHTS).ravel()
    own = thicknesses**3 / (12 * np.abs(across))  # what the plates' own bending adds to the second moments
    bending = np.array([own @ across.imag**2, own @ across.real**2, -own @ (across.real * across.imag)])
    moments = np.array([section.inertia_in_plane, section.inertia_lateral, section.inertia_product]) - bending
    terms = np.array((np.ones(len(at)), at.real, at.imag, at.real**2, at.imag**2, at.real * at.imag))
    readiness = np.ones((len(lines.edges), len(POINTS)))
    readiness[:, [0, -1]] += _AT_JUNCTIONS * lines.is_joint[lines.edges]
    missing = np.array((section.area, 0.0, 0.0, *moments / section.depth**2)) - terms @ areas
    shares = np.linalg.lstsq((terms * areas * readiness.ravel()) @ terms.T, missing)[0]
    return np.maximum(1 + readiness * (shares @ terms).reshape(readiness.shape), 0.2)
