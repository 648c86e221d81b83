"""Two beams, one inside the other, with a gap between them: the problem that both columns share."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stbl.mechanics.banded import Array
from stbl.mechanics.plane_beam import Beam

# However short the outer beam is, it has so many elements.
_LEAST_COVERED = 16
# The length of inner beam that makes a noticeable hinge is L·EI(inner)/EI(outer), but no more than this part of L.
_LONGEST_HINGE = 0.1
# Toward the end of the outer beam, elements shrink to between these parts of their usual size.
_LEAST_GRADING, _MOST_GRADING = 1 / 6, 1 / 4000


@dataclass(frozen=True)
class Pair:
    """The inner beam spans 0 to `length` and holds the supports. Bows are amplitudes of sin(nπx/L).

    Not `tied`: the outer beam is hinged to the inner one at its two ends, free to slide, and has its own bow.
    `tied`: both have the inner one's bow, and share their end displacements and rotations.
    """

    inner: Beam
    outer: Beam
    length: float
    gap: float
    bow: tuple[float, ...]
    overhang: tuple[float, float] = (0.0, 0.0)
    springs: tuple[float, float] = (0.0, 0.0)  # rotational; 0 is a pin and inf a fixed end
    tied: bool = False
    outer_bow: float = 0.0

    @property
    def span(self) -> tuple[float, float]:
        """Where the outer beam starts and ends."""
        return self.overhang[0], self.length - self.overhang[1]

    @property
    def euler_load(self) -> float:
        """Of the inner beam alone, pinned."""
        return math.pi**2 * self.inner.bending_stiffness / self.length**2

    @property
    def loaded(self) -> tuple[Beam, ...]:
        """The beams that carry the load."""
        return (self.inner, self.outer) if self.tied else (self.inner,)

    @property
    def squash_load(self) -> float:
        """Infinite without a yield strength."""
        return sum(beam.area * (beam.strength or math.inf) for beam in self.loaded)

    @property
    def axial_stiffness(self) -> float:
        return sum(beam.axial_stiffness for beam in self.loaded)

    @property
    def outer_crest(self) -> float:
        """How far a unit `outer_bow` takes the outer beam from its own chord."""
        start, end = (math.pi * place / self.length for place in self.span)
        tilt = (math.sin(end) - math.sin(start)) / (end - start)
        crest = math.acos(tilt)
        return math.sin(crest) - math.sin(start) - tilt * (crest - start)

    def bow_at(self, places: Array) -> Array:
        """Stress-free deflection and slope (place, 2) of the inner beam."""
        return _sine_series(self.bow, self.length, places)

    def stress_free(self, places: Array) -> Array:
        """Deflection and slope (inner or outer, place, 2), with the outer beam's ends on the inner one."""
        inner = self.bow_at(places)
        if self.tied:
            return np.array((inner, inner))
        start, end = self.span
        apart = [self.bow[0] - self.outer_bow, *self.bow[1:]]
        first, last = (
            sum(size * math.sin(n * math.pi * place / self.length) for n, size in enumerate(apart, 1))
            for place in (start, end)
        )
        tilt = (last - first) / (end - start)
        outer = _sine_series((self.outer_bow,), self.length, places)
        outer[:, 0] += first + tilt * (places - start)
        outer[:, 1] += tilt
        return np.array((inner, outer))

    def nodes(self, elements: float, sharpness: float, least: int = 1) -> Array:
        """An even mesh, halved toward the ends of the outer beam wherever they take a moment.

        That moment passes between the beams as a couple of contact forces, whose lever is kept `sharpness`
        times shorter than a noticeable hinge. An overhang, which may hold a plastic hinge, has `least` elements.
        """
        start, end = self.span
        size = min(self.length / elements, (end - start) / _LEAST_COVERED)
        nodes = [0.0]
        for left, right in pairwise(sorted({0.0, start, end, self.length})):
            count = max(math.ceil((right - left) / size - 1e-9), least if right - left > size / 4 else 1)
            nodes += [left + (right - left) * step / count for step in range(1, count)] + [right]
        hinge = min(self.inner.bending_stiffness / self.outer.bending_stiffness, _LONGEST_HINGE) * self.length
        added = []
        for place, overhang, spring in zip(self.span, self.overhang, self.springs, strict=True):
            if sharpness and (overhang or spring or self.tied):
                smallest = min(_LEAST_GRADING * size, max((overhang + hinge) / sharpness, _MOST_GRADING * size))
                at = nodes.index(place)
                for neighbour in nodes[max(at - 1, 0) : at + 2]:
                    step = neighbour - place
                    while abs(step := step / 2) >= smallest:
                        added.append(place + step)
        return np.array(sorted(nodes + added))


def _sine_series(amplitudes: tuple[float, ...], length: float, places: Array) -> Array:
    waves = np.arange(1, len(amplitudes) + 1) * (math.pi / length)
    phase = places[:, None] * waves
    series = np.empty((len(places), 2))
    series[:, 0] = np.sin(phase) @ np.array(amplitudes)
    series[:, 1] = np.cos(phase) @ (waves * amplitudes)
    return series
