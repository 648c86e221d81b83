"""The member's elements in space, and the movements of a section that supports and loads act on.

A row is a linear function of one station's unknowns, of shape (line, PER_LINE). Rows of rotations are multiplied by
the depth, so that all are lengths.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from stbl.arch.analysis.space import lines as cutting
from stbl.arch.model import Arch
from stbl.arch.taper import Height
from stbl.mechanics import space
from stbl.mechanics.banded import Array, Mask
from stbl.mechanics.space import PER_LINE, POINTS, RATE, SIDEWAYS, TWIST, WEIGHTS, Elements
from stbl.sections.fibres import space_fibres
from stbl.sections.model import Section

# EN 1993-1-14 allows a yield plateau this slope, over the modulus, which keeps the tangent regular.
LEAST_HARDENING = 1e-4
# End moments enter as elastic stresses, so this part of the length at each end is kept from yielding.
ELASTIC_ENDS = 1 / 48
# Where the mid-lines have less than this part of a second moment, it is the plates' own bending that matters.
_MOSTLY_MEMBRANE = 0.9


class Seat(NamedTuple):
    """Where something acts: on some lines, and from there so much further outward."""

    weights: Array  # (station, line)
    offset: Array


def in_space(vectors: Any, sideways: Any = 0.0) -> Array:
    """Complex numbers in the plane, as three components."""
    return np.stack((vectors.real, vectors.imag, sideways + 0 * vectors.real), axis=-1)


def web_lines(points: Any, edges: NDArray[np.intp], section: Section) -> NDArray[np.intp]:
    """Those of the longest run of strips that lies in the plane, from the inner side. Loads and braces act on it."""
    levels = np.round(points.imag / section.depth, 6)
    upright = edges[levels[edges[:, 0]] == levels[edges[:, 1]]]
    runs = [
        np.unique(upright[levels[upright[:, 0]] == level])
        for level in set(levels[upright[:, 0]].tolist())
        if not (level and section.is_symmetric)
    ]
    longest = max(runs, key=lambda run: float(np.ptp(points[run].real)), default=np.zeros(0, dtype=np.intp))
    return longest[np.argsort(points[longest].real)]


def seat_on(web: NDArray[np.intp], points: Any, heights: Array) -> Seat:
    weights, levels = np.zeros(points.shape), points[:, web].real
    stations, seated = np.arange(len(points)), np.clip(heights, levels[:, 0], levels[:, -1])
    below = np.minimum((levels <= seated[:, None]).sum(axis=1), len(web) - 1) - 1
    share = (seated - levels[stations, below]) / np.diff(levels)[stations, below]
    weights[stations, web[below]], weights[stations, web[below + 1]] = 1 - share, share
    return Seat(weights, heights - seated)


class Body:
    """A rod: one line, along the centroid."""

    def __init__(self, arch: Arch, places: Array) -> None:
        self.arch, self.places, self.depth = arch, places, arch.sections.depth
        self.tangents = arch.axis.tangent(places)
        self.points, self._drift = np.zeros((2, len(places), 1), dtype=complex)
        self.shares = np.ones((len(places), 1))  # of the area, by line
        self._web = np.zeros(0, dtype=np.intp)

    def _positions(self) -> Array:
        """(station, line, value or rate, 3)."""
        axis, tangents, x = self.arch.axis, self.tangents[:, None], self.points.real
        values = in_space(axis.point(self.places)[:, None] + 1j * tangents * x, self.points.imag)
        rates = tangents * (1 + axis.curvature(self.places)[:, None] * x + 1j * self._drift.real)
        return np.stack((values, in_space(rates, self._drift.imag)), axis=2)

    @property
    def can_yield(self) -> Mask:
        """By element."""
        middles, is_rod = (self.places[1:] + self.places[:-1]) / 2 / self.arch.length, self.points.shape[1] == 1
        left, right = (bool(moment) and not is_rod for moment in self.arch.end_moments)
        return ~((left & (middles < ELASTIC_ENDS)) | (right & (middles > 1 - ELASTIC_ENDS)))

    def _yielding(self) -> tuple[Array, float]:
        """The strength of each element, and the plastic modulus."""
        material, hardening = self.arch.material, max(self.arch.material.hardening, LEAST_HARDENING)
        strengths = np.where(self.can_yield, material.strength or material.modulus, material.modulus)
        return strengths, material.modulus * hardening / (1 - hardening)

    def elements(self) -> Elements:
        sections, material, (strengths, hardening) = self.arch.sections, self.arch.material, self._yielding()
        fibres = sections.smooth(list(map(space_fibres, sections.samples)), (self.places[1:] + self.places[:-1]) / 2)
        return space.rod(
            self.places,
            self._positions(),
            fibres.copy(),
            strengths,
            (material.modulus, material.shear_modulus, hardening),
        )

    def row(self, weights: Array, *terms: tuple[int, float]) -> Array:
        """Each of some freedoms times its factor, on the lines by their weights."""
        row = np.zeros((len(weights), PER_LINE))
        for freedom, factor in terms:
            row[:, freedom] = factor * weights
        return row

    def mean(self, station: int, freedom: int) -> Array:
        return self.row(self.shares[station], (freedom, self.depth if freedom >= TWIST else 1.0))

    def along(self, station: int, weights: Array) -> Array:
        tangent = self.tangents[station]
        return self.row(weights, (0, tangent.real), (1, tangent.imag))

    def turn(self, station: int) -> Array:
        """Anticlockwise in the plane."""
        outward = 1j * self.tangents[station] * self.depth
        return self.row(self.shares[station], (RATE, outward.real), (RATE + 1, outward.imag))

    def clamp(self, station: int) -> list[Array]:
        """Against swinging in plan, and against warping."""
        return [self.mean(station, RATE + SIDEWAYS)]

    def stiffener(self, station: int, between_stations: bool = False) -> list[Array]:
        """Zero while the section keeps its shape."""
        return []

    def seat(self, at: Height, on_the_web: bool = True) -> Seat:
        heights = self.arch.sections.height(at, self.places)
        return seat_on(self._web, self.points, heights) if on_the_web and len(self._web) else Seat(self.shares, heights)

    def rigid(self, shift: Any, turn: Array, lateral: Array, twist: Array) -> Array:
        """The unknowns with which each section moves as a whole."""
        x, y, tangents = self.points.real, self.points.imag, self.tangents[:, None]
        rates = [self._rate(values)[:, None] for values in (lateral, twist)]
        in_plane = shift[:, None] - tangents * (
            x * turn[:, None] + y * (rates[0] + x * rates[1]) + 1j * y * twist[:, None]
        )
        values = np.concatenate(
            (in_space(in_plane, lateral[:, None] + x * twist[:, None]), (twist[:, None] + 0 * x)[..., None]), axis=-1
        )
        return np.concatenate((values, self._rate(values)), axis=-1).ravel()

    def _rate(self, values: Array) -> Array:
        """Along the axis, on each side of a hinge apart."""
        hinges = np.flatnonzero(np.diff(self.places) == 0) + 1
        parts = zip(np.split(values, hinges), np.split(self.places, hinges), strict=True)
        return np.concatenate(
            [np.gradient(part, places, axis=0, edge_order=2 if len(places) > 2 else 1) for part, places in parts]
        )


class Plates(Body):
    def __init__(self, arch: Arch, places: Array, strips_in_web: int) -> None:
        super().__init__(arch, places)
        sections = arch.sections
        self.lines = lines = cutting.layout(arch.section.plates, strips_in_web)
        sampled = [lines.points(section.plates) for section in sections.samples]
        self.points, self._drift = sections.smooth(sampled, places), sections.rate(sampled, places)
        self._thicknesses = sections.smooth([lines.thicknesses(section.plates) for section in sections.samples], places)
        self._filling = sections.smooth([cutting.filling(section, lines) for section in sections.samples], places)
        self._web = web_lines(sampled[0], lines.edges, arch.section)
        across, spreading = (np.diff(values[:, lines.edges])[..., 0] for values in (self.points, self._drift))
        self.widths = np.abs(across)
        directions = across / self.widths
        self._width_rates = (spreading / directions).real
        turning = 1j * directions * (spreading / directions).imag / self.widths
        outward, curvature = 1j * self.tangents[:, None], arch.axis.curvature(places)[:, None]
        self.normals = in_space(-directions.imag * outward, directions.real)
        self._normal_rates = in_space(-(turning.imag - 1j * curvature * directions.imag) * outward, turning.real)
        areas = (self.widths * self._thicknesses)[..., None] * self._filling * WEIGHTS
        shapes = lines.across(np.eye(self.points.shape[1])).reshape(self.points.shape[1], -1)
        self._masses = (shapes * areas.reshape(len(places), 1, -1)) @ shapes.T
        self.shares = self._masses.sum(axis=2) / self._masses.sum(axis=(1, 2))[:, None]

    def elements(self) -> Elements:
        arch, (strengths, hardening) = self.arch, self._yielding()
        twisting = arch.sections.smooth(
            [cutting.twisting(section, self.lines) for section in arch.sections.samples], self.places
        )
        sizes = np.stack(
            (self.widths, self._width_rates, self._thicknesses, twisting[:, None] + 0 * self.widths), axis=-1
        )
        cuts = np.concatenate((self.normals, self._normal_rates, sizes, self._filling), axis=-1)
        steel = arch.material.modulus, self.poisson, hardening
        positions, cuts = np.ascontiguousarray(self._positions()), np.ascontiguousarray(cuts)
        joins_stations = arch.hinge is not None or any(brace.is_elastic_deck for brace in arch.braces)
        return space.strips(self.places, self.lines.edges, positions, cuts, strengths, steel, joins_stations)

    @property
    def poisson(self) -> float:
        return min(self.arch.material.modulus / (2 * self.arch.material.shear_modulus) - 1, 0.5)

    def _is_membrane(self, levers: Array, inertia: str) -> Mask:
        """By station."""
        own = self.arch.sections.constant(inertia, self.places)
        return np.einsum("si,sij,sj->s", levers, self._masses, levers) > _MOSTLY_MEMBRANE * own

    @cached_property
    def _plane_turns(self) -> tuple[Array, Mask]:
        """By station: the weights of the lines in the turn of the plane that fits their displacements along the axis
        best, and whether that is the section's turn."""
        points = self.points / self.depth
        planes = np.stack((np.ones(points.shape), points.real, points.imag), axis=1)
        weighted = planes @ self._masses
        fitted = np.linalg.pinv(weighted @ planes.swapaxes(1, 2)) @ weighted
        return -fitted[:, 1], self._is_membrane(self.points.real, "inertia_in_plane")

    def turn(self, station: int) -> Array:
        weights, is_membrane = self._plane_turns
        return self.along(station, weights[station]) if is_membrane[station] else super().turn(station)

    def clamp(self, station: int) -> list[Array]:
        x = self.points[station].real
        others = np.linalg.svd(np.array((np.ones(len(x)), x / self.depth)))[2][1 + bool(np.ptp(x)) :]
        is_membrane = self._is_membrane(self.points.imag, "inertia_lateral")[station]
        return [self.along(station, weights) for weights in others] + ([] if is_membrane else super().clamp(station))

    def stiffener(self, station: int, between_stations: bool = False) -> list[Array]:
        """No strip bulges at either edge. With `between_stations`, nor do those bulges grow."""
        edges, strips = self.lines.edges, np.arange(len(self.lines.edges))

        def bulges(normals: Array, widths: Array, first: int) -> Array:
            rows = np.zeros((2, len(edges), self.points.shape[1], PER_LINE))
            for edge, sign in enumerate((1, -1)):
                rows[:, strips, edges[:, edge], first : first + TWIST] = sign * normals[station]
                rows[edge, strips, edges[:, edge], first + TWIST] = widths[station]
            return rows.reshape(-1, *rows.shape[2:])

        rows = list(bulges(self.normals, self.widths, 0))
        if between_stations:
            rows += list(
                self.depth
                * (bulges(self.normals, self.widths, RATE) + bulges(self._normal_rates, self._width_rates, 0))
            )
        return rows

    def residual_strains(self, stress: float) -> Array:
        """(strip, along, across, strain): those at which the steel would be free of its residual stress."""
        strains = np.zeros((len(self.lines.edges), len(POINTS), len(POINTS), 6))
        strains[..., 0] = -stress / self.arch.material.modulus * self.lines.residual_pattern()[:, None]
        strains[..., 1] = -self.poisson * strains[..., 0]
        return strains
