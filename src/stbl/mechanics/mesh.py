"""Nodes along a line."""

from bisect import bisect_left
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from stbl.mechanics.banded import Array


def subdivide(nodes: Array, parts: NDArray[np.intp]) -> Array:
    """Split each element into its own number of equal parts."""
    ends = np.concatenate(([0], np.cumsum(parts)))
    return np.interp(np.arange(ends[-1] + 1), ends, nodes)


def fill(breaks: Array, size: float, least: int = 1) -> Array:
    """Nodes through all the breaks, with no element longer than `size`."""
    return subdivide(breaks, np.maximum(np.ceil(np.diff(breaks) / size - 1e-9).astype(np.intp), least))


def grade(nodes: Array, places: Iterable[float], smallest: float) -> Array:
    """Halve the elements on both sides of each place (a node) again and again, down to `smallest`."""
    added: list[float] = []
    for place in places:
        at = int(np.abs(nodes - place).argmin())
        for neighbour in (at - 1, at + 1):
            if 0 <= neighbour < len(nodes):
                step = (nodes[neighbour] - nodes[at]) / 2
                while abs(step) >= smallest:
                    added.append(nodes[at] + step)
                    step /= 2
    graded = np.sort(np.concatenate((nodes, added)))
    # Two neighbouring places both halve the element between them.
    return graded[np.diff(graded, prepend=-np.inf) > 1e-13 * (nodes[-1] - nodes[0])]


def element_of(nodes: Array, places: Array) -> NDArray[np.intp]:
    """A place on a node belongs to the element that starts there."""
    return nodes[1:-1].searchsorted(places, side="right")


def spaced(kept: Iterable[float], wanted: Iterable[float], least: float) -> Array:
    """The places `kept`, and as many of those `wanted` as stay `least` apart. Tiny elements ruin a matrix."""
    places = sorted(kept)
    for place in sorted(wanted):
        at = bisect_left(places, place)
        if all(abs(place - other) >= least for other in places[max(at - 1, 0) : at + 1]):
            places.insert(at, place)
    return np.array(places)
