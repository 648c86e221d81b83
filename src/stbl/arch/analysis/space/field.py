"""The displacement of any point of a member in space, from the unknowns of its lines."""

from typing import Any

import numpy as np

from stbl.arch.analysis.space.body import Body, Plates, in_space
from stbl.arch.axis import cross, dot
from stbl.arch.model import Arch
from stbl.mechanics import hermite, mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.space import RATE, SIDEWAYS, TWIST


def positions(arch: Arch, places: Array, points: Any) -> Array:
    """(place, point, x y z) of points that are given in the section, as outward + i·sideways."""
    outward = 1j * arch.axis.tangent(places)[:, None]
    return in_space(arch.axis.point(places)[:, None] + outward * points.real, points.imag)


def _on_the_lines(body: Body, unknowns: Array, places: Array) -> tuple[Any, Array]:
    """Where the lines are in each section, and their (place, line, x y z twist)."""
    nodal = unknowns.reshape(*body.points.shape, 2, RATE)
    element = mesh.element_of(body.places, places)
    lengths = np.diff(body.places)[element]
    share = ((places - body.places[element]) / lengths)[:, None]
    ends = np.concatenate((nodal[element], nodal[element + 1]), axis=2)
    values = np.einsum("pu,pluf->plf", hermite.shapes(lengths, share, 0)[:, 0], ends)
    return (1 - share) * body.points[element] + share * body.points[element + 1], values


def nearest_strips(lines: Any, edges: Any, points: Any) -> tuple[Any, Array]:
    """For each (place, point): the strip that it lies on, and how far across that."""
    starts, ends = (lines[:, None, edges[:, edge]] for edge in (0, 1))
    shares = ((points[..., None] - starts) / (ends - starts)).real.clip(0.0, 1.0)
    strips = np.abs(starts + shares * (ends - starts) - points[..., None]).argmin(axis=-1)
    return strips, np.take_along_axis(shares, strips[..., None], -1)[..., 0]


def in_section(body: Body, unknowns: Array, places: Array, points: Any) -> tuple[Array, Any]:
    """For each (place, point): the displacement along the axis, and that in the section as outward + i·sideways."""
    lines, values = _on_the_lines(body, unknowns, places)
    tangents, in_plane = body.arch.axis.tangent(places)[:, None], values[..., 0] + 1j * values[..., 1]
    along, moved = dot(tangents, in_plane), cross(tangents, in_plane) + 1j * values[..., SIDEWAYS]
    if not isinstance(body, Plates):
        return along + 0 * points.real, moved + 1j * values[..., TWIST] * points
    strips, share = nearest_strips(lines, body.lines.edges, points)

    def at_edges(by_line: Any) -> list[Any]:
        return [np.take_along_axis(by_line, body.lines.edges[strips, edge], 1) for edge in (0, 1)]

    def linear(by_line: Any) -> Any:
        start, end = at_edges(by_line)
        return start + share * (end - start)

    across = np.subtract(*at_edges(lines)[::-1])
    chord = (np.subtract(*at_edges(moved)[::-1]) / across).imag
    first, second = (twist - chord for twist in at_edges(values[..., TWIST]))
    bulge = 1j * across * share * (1 - share) * (first * (1 - share) - second * share)
    return linear(along), linear(moved) + bulge


def displacements(body: Body, unknowns: Array, places: Array, points: Any) -> Array:
    """(place, point, x y z)."""
    along, moved = in_section(body, unknowns, places, points)
    return in_space(body.arch.axis.tangent(places)[:, None] * (along + 1j * moved.real), moved.imag)
