"""What kind of movement a set of displacements in space is."""

from typing import Any, NamedTuple

import numpy as np

from stbl.arch.analysis.space.body import Body
from stbl.arch.axis import cross
from stbl.mechanics import hermite
from stbl.mechanics.banded import Array
from stbl.mechanics.space import RATE, SIDEWAYS

_SHARES = np.array([0.0, 0.3, 0.7])  # of each element: a short wave may have its nodes at the stations
# A movement is of the whole section if that takes this part of its square, and otherwise of the plates alone.
_WHOLE = 0.6
_SOME = 0.02


class Movement(NamedTuple):
    """In the plane of each section, at some places. The three parts are shares of its square."""

    places: Array
    shift: Any  # of the centroid: outward + i·sideways
    twist: Array
    distortion: Any  # (place, line): what is left of outward + i·sideways
    in_plane_part: float
    lateral_part: float
    local_part: float
    farthest: float  # that any line moves
    farthest_sideways: float

    @property
    def lateral(self) -> Array:
        return self.shift.imag

    @property
    def is_local(self) -> bool:
        return self.local_part > 1 - _WHOLE

    def is_lateral(self, is_symmetric: bool) -> bool:
        return not self.is_local and self.lateral_part > (self.in_plane_part if is_symmetric else _SOME)


def along(body: Body, unknowns: Array, shares: Array) -> tuple[Array, Array, Any]:
    """At shares of each element and at the end: the places, (place, line, x y z twist), and the station before."""
    nodal, lengths = unknowns.reshape(*body.points.shape, 2, RATE), np.diff(body.places)
    real = np.flatnonzero(lengths)
    shapes = hermite.shapes(lengths[real], np.tile(shares, (len(real), 1)), 0)
    ends = np.concatenate((nodal[real], nodal[real + 1]), axis=2).swapaxes(1, 2).reshape(len(real), 4, -1)
    values = np.concatenate(((shapes @ ends).reshape(-1, *nodal.shape[1:2], RATE), nodal[-1:, :, 0]))
    places = np.append(body.places[real, None] + lengths[real, None] * shares, body.places[-1])
    return places, values, np.append(np.repeat(real, len(shares)), len(lengths))


def movement(body: Body, unknowns: Array) -> Movement:
    places, values, before = along(body, unknowns, _SHARES)
    points, shares = body.points[before], body.shares[before]
    outward = cross(body.arch.axis.tangent(places)[:, None], values[..., 0] + 1j * values[..., 1])
    moved, arms = outward + 1j * values[..., SIDEWAYS], points - (shares * points).sum(axis=1, keepdims=True)
    shift, polar = (shares * moved).sum(axis=1), (shares * np.abs(arms) ** 2).sum(axis=1)
    twist = (shares * cross(arms, moved)).sum(axis=1) / polar if polar.all() else values[:, 0, -1]
    left = moved - shift[:, None] - 1j * twist[:, None] * arms
    squares = np.array((shift.real**2, shift.imag**2 + polar * twist**2, (shares * np.abs(left) ** 2).sum(axis=1)))
    in_plane, lateral, local = (squares @ np.gradient(places)).tolist()
    total, sizes = in_plane + lateral + local or 1.0, (float(np.abs(part).max()) for part in (moved, moved.imag))
    return Movement(places, shift, twist, left, in_plane / total, lateral / total, local / total, *sizes)


def roughness(body: Body, unknowns: Array) -> Array:
    """By element: the squared jumps of lateral curvature at its ends, over the squared curvature of the whole.

    A smooth shape has no jumps, so they show where the elements are too long.
    """
    nodal = unknowns.reshape(*body.points.shape, 2, RATE)[..., SIDEWAYS]
    real = np.flatnonzero(np.diff(body.places))
    lengths, shares = np.diff(body.places)[real], body.shares[real]
    shapes = hermite.shapes(lengths, np.tile((0.0, 1.0), (len(real), 1)), 2)
    start, end = np.einsum("epu,elu->pel", shapes, np.concatenate((nodal[real], nodal[real + 1]), axis=-1))
    whole = lengths @ (shares * (start**2 + start * end + end**2) / 3).sum(axis=1)
    jumps = (shares[1:] * (start[1:] - end[:-1]) ** 2).sum(axis=1) / (whole or 1.0)
    found = np.zeros(len(body.places) - 1)
    found[real] = lengths * (np.append(jumps, 0.0) + np.append(0.0, jumps)) / 2
    return found
