"""A smooth axis through given points: a spline of clothoids, whose curvature is continuous and piecewise linear.

Unlike a cubic spline, it gives exactly a circle for points on one. Between two points, at the share t of the length,
the slope from the chord is  a + (b − a − c)·t + c·t²,  where a and b are the slopes at the ends, and c is such that
the curve returns to the chord. The slopes at the points are found by Newton's method, with the Jacobian of a flat
curve. Over the first two and the last two pieces, the curvature changes at one rate.
"""

import math
from collections.abc import Sequence

import numpy as np

from stbl.arch.axis import INTERVALS, Tabulated
from stbl.errors import InvalidValueError
from stbl.mechanics.banded import Array
from stbl.mechanics.hermite import GAUSS_POINTS, GAUSS_WEIGHTS

_SHARES = np.concatenate([(part + GAUSS_POINTS) / 3 for part in range(3)])
_WEIGHTS = np.tile(GAUSS_WEIGHTS, 3) / 3
_MOST_ROUNDS, _SETTLED = 80, 1e-12
_SHARPEST_TURN = 91.0  # degrees, at one point


def _pieces(starts: Array, ends: Array, chords: Array) -> tuple[Array, Array, Array]:
    """The length of each clothoid, and the curvature at its start and its end."""
    bend = 3 * (starts + ends)
    for _ in range(6):
        slopes = starts[:, None] + (ends - starts - bend)[:, None] * _SHARES + bend[:, None] * _SHARES**2
        bend = bend - np.sin(slopes) @ _WEIGHTS / (np.cos(slopes) @ (_WEIGHTS * (_SHARES**2 - _SHARES)))
    lengths = chords / (np.cos(slopes) @ _WEIGHTS)
    return lengths, (starts - ends + bend) / lengths, (starts - ends - bend) / lengths


def _misfits(lengths: Array, first: Array, last: Array) -> Array:
    """Zero when the curvature is smooth. `first` and `last` may have a further axis."""
    rates = ((last - first).T / lengths).T * lengths.mean()
    at_ends = rates[[0, -1]] - (rates[[1, -2]] if len(lengths) > 2 else 0.0)
    return np.concatenate((at_ends, last[:-1] - first[1:]))


def through(coordinates: Sequence[Sequence[float]]) -> Tabulated:
    steps = np.diff([complex(*point) for point in coordinates])
    chords, directions = np.abs(steps), np.unwrap(np.angle(steps))
    for number in np.flatnonzero(chords < 1e-4 * chords.max()) if chords.any() else [0]:
        raise InvalidValueError(f"points {number} and {number + 1}, counted from 0, are the same; give each once")
    for number in np.flatnonzero(np.abs(np.diff(directions)) > math.radians(_SHARPEST_TURN)):
        raise InvalidValueError(
            f"the axis doubles back at point {number + 1}, counted from 0; list the points in order along the axis, "
            "and add more where it turns sharply"
        )
    if steps.sum().real <= 0:
        raise InvalidValueError("the last point is not to the right of the first; list them from left to right")
    left, right = np.eye(len(coordinates))[:-1], np.eye(len(coordinates))[1:]
    jacobian = _misfits(chords, (4 * left + 2 * right) / chords[:, None], (-2 * left - 4 * right) / chords[:, None])
    slopes = (np.append(directions, directions[-1]) + np.append(directions[0], directions)) / 2
    for _ in range(_MOST_ROUNDS):
        lengths, first, last = _pieces(slopes[:-1] - directions, slopes[1:] - directions, chords)
        change = np.linalg.solve(jacobian, _misfits(lengths, first, last))
        if np.abs(change).max() < _SETTLED:
            return _tabulated(slopes, lengths, np.append(first, last[-1]))
        slopes = slopes - change
        if np.abs(slopes[:-1] - directions).max() > math.pi / 2 or np.abs(slopes[1:] - directions).max() > math.pi / 2:
            break
    raise InvalidValueError("no smooth curve passes through these points; space them more evenly, or add more")


def _tabulated(slopes: Array, lengths: Array, curvatures: Array) -> Tabulated:
    knots = np.append(0.0, lengths.cumsum())
    parts = math.ceil(INTERVALS / len(lengths))
    places = np.append((knots[:-1, None] + lengths[:, None] * np.arange(parts) / parts).ravel(), knots[-1])
    along = np.interp(places, knots, np.where(np.abs(curvatures) * knots[-1] > 1e-9, curvatures, 0.0))
    turned = np.append(0.0, ((along[1:] + along[:-1]) / 2 * np.diff(places)).cumsum())
    return Tabulated(places, slopes[0] - turned, along)
