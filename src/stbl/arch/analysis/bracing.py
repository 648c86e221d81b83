"""The supports, braces and decks of the beam model out of the plane."""

import math

import numpy as np
from numpy.typing import NDArray

from stbl.arch.analysis.statics import Cells
from stbl.arch.model import Arch, Brace
from stbl.mechanics.banded import Array

SHIFT, SLOPE, TWIST, TWIST_RATE, PER_NODE = 0, 1, 2, 3, 4
# Two rigid restraints whose heights differ by this part of the depth hold the twist between them.
_SAME_HEIGHT = 1e-3


def gap_at_a_kink(arch: Arch) -> list[float]:
    """Tapered flanges meet at an angle. A rigid deck would stop all twist there, so it lets go for one depth."""
    if arch.sections.is_uniform or not any(brace.is_deck and brace.lateral == math.inf for brace in arch.braces):
        return []
    return [arch.axis.crown + side * arch.sections.crown.depth / 2 for side in (-1, 1)]


class Bracing:
    """A node's shift and slope are those of the point at its `heights`, so that a rigid restraint holds them."""

    def __init__(self, arch: Arch, nodes: Array) -> None:
        self.arch, self.nodes = arch, nodes
        self._held = np.zeros((len(nodes), PER_NODE), dtype=bool)
        self.heights, self._slope_heights, self._climbs = np.zeros((3, len(nodes)))
        warps = arch.section.warping_constant > 0
        for node, support in zip((0, -1), arch.out_of_plane, strict=True):
            self._held[node] = support != "free", support == "fixed", support != "free", support == "fixed" and warps
            if support == "fixed":  # it is the line of shear centres that bends, so its slope is the one to hold
                self._slope_heights[node] = arch.section.shear_centre
        for brace in sorted(arch.braces, key=lambda brace: not brace.is_deck):
            self._hold(brace, self._nodes_of(brace))
        self.held, springs = self._held.ravel(), np.zeros((len(nodes), PER_NODE, 2 * PER_NODE))
        for brace in (brace for brace in arch.braces if not brace.is_deck):
            (node,) = at = self._nodes_of(brace)
            lever = float(arch.sections.height(brace.at, nodes[at])[0]) - self.heights[node]
            lateral, twist = _springs(brace)
            springs[node, SHIFT, [0, TWIST - SHIFT]] += lateral, lateral * lever
            springs[node, TWIST, 0] += lateral * lever**2 + twist
        self.springs = springs.reshape(-1, 2 * PER_NODE)

    def _nodes_of(self, brace: Brace) -> NDArray[np.intp]:
        first, last = (int(np.abs(self.nodes - place).argmin()) for place in (brace.start, brace.end))
        return np.arange(first, last + 1)

    def _hold(self, brace: Brace, at: NDArray[np.intp]) -> None:
        sections, held = self.arch.sections, self._held
        if brace.twist == math.inf:
            held[at, TWIST] = True
            held[at, TWIST_RATE] |= brace.is_deck
        if brace.lateral < math.inf:
            return
        if brace.is_deck and (gap := gap_at_a_kink(self.arch)):
            start, end = (int(np.abs(self.nodes - place).argmin()) for place in gap)
            at = at[(at <= start) | (at >= end)]
        height = sections.height(brace.at, self.nodes[at])
        holds = [(SHIFT, TWIST, self.heights), (SLOPE, TWIST_RATE, self._slope_heights)]
        for own, other, heights in holds[: 1 + brace.is_deck]:
            held[at, other] |= held[at, own] & (np.abs(height - heights[at]) > _SAME_HEIGHT * sections.depth)
            heights[at] = np.where(held[at, own], heights[at], height)
            held[at, own] = True
        if brace.is_deck:
            self._climbs[at] = sections.rate(sections.levels(brace.at), self.nodes[at])

    def fields(self, element: NDArray[np.intp], shapes: Array) -> tuple[Array, Array]:
        """The centroid's shift and the twist (derivative, cell, point, unknown), from an element's four shapes."""
        lateral, twist = np.zeros((2, *shapes.shape[:3], 2 * PER_NODE))
        for end in (0, 1):
            first, node = end * PER_NODE, (element + end)[:, None]
            value, rate = shapes[..., 2 * end], shapes[..., 2 * end + 1]
            lateral[..., first + SHIFT] = twist[..., first + TWIST] = value
            lateral[..., first + SLOPE] = twist[..., first + TWIST_RATE] = rate
            lateral[..., first + TWIST] = -self.heights[node] * value - self._climbs[node] * rate
            lateral[..., first + TWIST_RATE] = -self._slope_heights[node] * rate
        return lateral, twist

    def deck_springs(self, cells: Cells, shift: Array, twist: Array) -> Array:
        """By cell."""
        matrices = np.zeros((len(cells.element), 2 * PER_NODE, 2 * PER_NODE))
        for deck in (brace for brace in self.arch.braces if brace.is_deck and any(_springs(brace))):
            under = (cells.places[:, 0] > deck.start) & (cells.places[:, 0] < deck.end)
            moved = shift[under] + self.arch.sections.height(deck.at, cells.places[under])[..., None] * twist[under]
            for stiffness, field in zip(_springs(deck), (moved, twist[under]), strict=True):
                matrices[under] += (stiffness * cells.weights[under, :, None] * field).swapaxes(1, 2) @ field
        return matrices

    def forces(self, lateral: Array, twist: Array, reactions: Array) -> Array:
        """The largest force and torque of each brace, per length in a deck."""
        reactions, found = reactions.reshape(-1, PER_NODE), np.zeros((len(self.arch.braces), 2))
        lengths = np.gradient(self.nodes)
        for index, brace in enumerate(self.arch.braces):
            at = self._nodes_of(brace)
            moved = lateral[at] + self.arch.sections.height(brace.at, self.nodes[at]) * twist[at]
            for column, (stiffness, own, given) in enumerate(
                ((brace.lateral, SHIFT, moved), (brace.twist, TWIST, twist[at]))
            ):
                forces = stiffness * given if stiffness < math.inf else reactions[at, own]
                if brace.is_deck and stiffness == math.inf:  # beam theory puts point forces at a rigid deck's ends
                    forces = (forces / lengths[at])[1:-1]
                found[index, column] = np.abs(forces).max(initial=0.0)
        return found


def _springs(brace: Brace) -> tuple[float, float]:
    lateral, twist = (stiffness if stiffness < math.inf else 0.0 for stiffness in (brace.lateral, brace.twist))
    return lateral, twist
