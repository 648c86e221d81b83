"""The unknowns of a meshed pair: at each node those of the outer beam, then the relative ones.

A beam has a deflection and a slope, preceded in a large-displacement model by a displacement along the axis. The
inner beam moves by `carried × outer + relative`, which turns the gap into a plain bound on one unknown.
"""

import math
from typing import NamedTuple

import numpy as np

from stbl.mechanics.banded import Array, by_element
from stbl.mechanics.chain import UNUSED, Chain
from stbl.mechanics.contact import Bounds
from stbl.mechanics.pair import Pair

OUTER, RELATIVE = 0, 1
ALONG, DEFLECTION, SLOPE = 0, -2, -1


class EndSpring(NamedTuple):
    unknown: int
    stiffness: float
    rest: float


class Fit(NamedTuple):
    """All that depends on the bows."""

    stress_free: Array  # (inner or outer, node, deflection or slope)
    bounds: Bounds
    springs: list[EndSpring]


class Layout:
    """Elements are numbered along the inner beam, and then along the outer one."""

    def __init__(self, pair: Pair, nodes: Array, axial: bool = False) -> None:
        self.nodes, self.width = nodes, 3 if axial else 2
        self.first, self.last = (int(np.abs(nodes - end).argmin()) for end in pair.span)
        self.covered = slice(self.first, self.last + 1)
        self.size = 2 * self.width * len(nodes)
        self.gap_unknowns = slice(2 * self.width + DEFLECTION, None, 2 * self.width)
        self.carried = np.zeros((len(nodes), self.width))
        self.carried[self.covered, DEFLECTION:] = 1.0
        if pair.tied:
            self.carried[0] = self.carried[-1] = 1.0
        elif pair.gap > 0:
            self.carried[self.first, SLOPE] = self.carried[self.last, SLOPE] = 0.0

    def chain(self) -> Chain:
        count, width = len(self.nodes) - 1, self.width
        own = np.arange(2 * width).reshape(2, width)
        slots = np.full((count + self.last - self.first, 2, 2, width), UNUSED)
        slots[:count, :, OUTER] = np.where(by_element(self.carried).reshape(count, 2, width), own, UNUSED)
        slots[:count, :, RELATIVE] = slots[count:, :, OUTER] = own
        starts = np.concatenate((np.arange(count), np.arange(self.first, self.last)))
        return Chain.of(self.size, 2 * width * starts, slots.reshape(len(slots), -1))

    def by_element(self, nodal: Array) -> Array:
        """Values (inner or outer, node, ...) at both ends of each element."""
        return np.concatenate((by_element(nodal[0]), by_element(nodal[1, self.covered])))

    def fit(self, pair: Pair) -> Fit:
        """The supports and the walls, for this pair or one that differs from it only in its bows."""
        first, last, end = self.first, self.last, len(self.nodes) - 1
        stress_free = pair.stress_free(self.nodes)
        apart = stress_free[0] - stress_free[1]
        upper = np.full((len(self.nodes), 2, self.width), np.inf)
        lower = -upper

        def hold(nodes: int | slice, beam: int, freedom: int | slice = slice(None), at: Array | float = 0.0) -> None:
            lower[nodes, beam, freedom] = upper[nodes, beam, freedom] = at

        beyond_left, beyond_right, outer_ends = (
            slice(first),
            slice(last + 1, None),
            slice(first, last + 1, last - first),
        )
        hold(beyond_left, OUTER)
        hold(beyond_right, OUTER)
        lower[first:last, RELATIVE, DEFLECTION] = -pair.gap - apart[first:last, 0]
        upper[first:last, RELATIVE, DEFLECTION] = pair.gap - apart[first:last, 0]
        hold(outer_ends, RELATIVE, DEFLECTION)
        if pair.gap == 0:
            # Beams that strain differently cannot share both deflection and slope all along: that would lock them.
            shared = outer_ends if self.width == 3 else self.covered
            hold(shared, RELATIVE, SLOPE, at=-apart[shared, 1])
        if pair.tied:
            hold(outer_ends, RELATIVE)

        springs = []
        for node, stiffness in zip((0, end), pair.springs, strict=True):
            hold(node, OUTER if self.carried[node, DEFLECTION] else RELATIVE, DEFLECTION)
            turning = OUTER if self.carried[node, SLOPE] else RELATIVE
            # A closed gap turns the outer beam to the inner one's slope; the support must not feel that.
            rest = -float(lower[node, RELATIVE, SLOPE]) if turning == OUTER else 0.0
            if stiffness == math.inf:
                hold(node, turning, SLOPE, at=rest)
            elif stiffness:
                springs.append(EndSpring(self.unknown(node, turning, SLOPE), stiffness, rest))
        if self.width == 3:
            hold(slice(None, None, end), OUTER if pair.tied else RELATIVE, ALONG)
            hold(first, OUTER, ALONG)
        return Fit(stress_free, Bounds(lower.ravel(), upper.ravel()), springs)

    def unknown(self, node: int, beam: int, freedom: int) -> int:
        return (2 * node + beam) * self.width + freedom % self.width

    def beams(self, unknowns: Array) -> Array:
        """Displacements (inner or outer, node, freedom)."""
        nodal = unknowns.reshape(-1, 2, self.width)
        return np.array((self.carried * nodal[:, OUTER] + nodal[:, RELATIVE], nodal[:, OUTER]))

    def unknowns(self, inner: Array, outer: Array) -> Array:
        return np.concatenate((outer, inner - self.carried * outer), axis=1).ravel()

    def walls_touched(self, unknowns: Array, bounds: Bounds) -> Array:
        """+1, -1 or 0 at each node."""
        at = self.gap_unknowns
        return (unknowns[at] >= bounds.upper[at]).astype(float) - (unknowns[at] <= bounds.lower[at])

    def at_nodes(self, end_forces: Array) -> tuple[Array, Array]:
        """Moment and shear (inner or outer, node) from (element, shear and moment at each end)."""
        count = len(self.nodes) - 1
        moment, shear = np.zeros((2, 2, count + 1))
        for beam, (first, last, forces) in enumerate(
            ((0, count, end_forces[:count]), (self.first, self.last, end_forces[count:]))
        ):
            shear[beam, first:last], moment[beam, first:last] = forces[:, 0], forces[:, 1]
            moment[beam, last] = -forces[-1, 3]
        shear[:, -1] = shear[:, -2]
        return moment, shear
