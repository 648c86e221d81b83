"""Cubic beam elements, with a deflection and a slope at each end."""

import numpy as np

from stbl.mechanics.banded import Array
from stbl.mechanics.mesh import element_of

# Row i holds the coefficients of ξ^i in the four shape functions.
_SHAPES = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]], dtype=float)

_OUTER, _INNER = np.sqrt(3 / 7 + 2 / 7 * np.sqrt(1.2)), np.sqrt(3 / 7 - 2 / 7 * np.sqrt(1.2))
GAUSS_POINTS = (1 + np.array([-_OUTER, -_INNER, _INNER, _OUTER])) / 2
GAUSS_WEIGHTS = (18 + np.sqrt(30) * np.array([-1, 1, 1, -1])) / 72


def _slope_scale(lengths: Array) -> Array:
    scale = np.ones((len(lengths), 4))
    scale[:, 1::2] = lengths[:, None]
    return scale


def _unit_shapes(points: Array, derivative: int) -> Array:
    coefficients = _SHAPES
    for _ in range(derivative):
        coefficients = coefficients[1:] * np.arange(1, len(coefficients))[:, None]
    return points[..., None] ** np.arange(len(coefficients)) @ coefficients


def shapes(lengths: Array, points: Array, derivative: int) -> Array:
    """Shape functions (element, point, unknown), at fractions (element, point) of the elements."""
    return _unit_shapes(points, derivative) * (_slope_scale(lengths) / lengths[:, None] ** derivative)[:, None, :]


def interpolate(nodes: Array, nodal: Array, places: Array) -> Array:
    """Deflection and slope (..., place, 2) of the cubic through `nodal` (..., node, 2)."""
    element = element_of(nodes, places)
    lengths = nodes[element + 1] - nodes[element]
    share = (places - nodes[element]) / lengths
    start, end = nodal[..., element, :], nodal[..., element + 1, :]
    slope, chord = start[..., 1], (end[..., 0] - start[..., 0]) / lengths
    cubic = slope + end[..., 1] - 2 * chord
    square = chord - slope - cubic
    found = np.empty_like(start)
    found[..., 0] = start[..., 0] + share * lengths * (slope + share * (square + share * cubic))
    found[..., 1] = slope + share * (2 * square + 3 * share * cubic)
    return found


def circular_shapes(lengths: Array, points: Array, curvatures: Array) -> Array:
    """Shape functions (derivative 0 to 2, element, point, unknown) of 1, s, sin ks and cos ks.

    They are the cubics when k = 0. Unlike those, they let a circular member swing without any strain.
    """

    def bent(x: Array) -> Array:
        """What ξ² and ξ³ become: (derivative, element, point, 2)."""
        turn = (curvatures * lengths)[:, None] * x
        square, rate, u = (x * np.sinc(turn / (2 * np.pi))) ** 2, 2 * x * np.sinc(turn / np.pi), turn**2
        cube = x**3 * (1 - u / 20 * (1 - u / 42 * (1 - u / 72 * (1 - u / 110))))
        return np.array(((square, cube), (rate, 3 * square), (2 * np.cos(turn), 3 * rate))).transpose(0, 2, 3, 1)

    at_end = bent(np.ones((len(lengths), 1)))[:2, :, 0].swapaxes(0, 1)
    unit = bent(points) @ np.linalg.solve(at_end, np.array([[[-1.0, -1.0, 1.0, 0.0], [0.0, -1.0, 0.0, 1.0]]]))
    unit[0, ..., 0] += 1
    unit[0, ..., 1] += points
    unit[1, ..., 1] += 1
    return unit * _slope_scale(lengths)[:, None, :] / lengths[:, None, None] ** np.arange(3)[:, None, None, None]
