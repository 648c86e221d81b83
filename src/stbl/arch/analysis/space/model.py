"""The member in space with its supports and loads.

Supports, braces and stiffeners are stiff springs on rows of the body, so that the band keeps its numbering. Under a
load factor λ they and the loads add  dᵀC·d/2 − λ·pᵀd + λ·uᵀL·u/2  to the energy, where u is the displacement from
the perfect member, d that from the imperfect one, and L lifts the loads that act off their lines.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from stbl.arch.analysis.loading import Applied, LineLoads, point_loads, pressures
from stbl.arch.analysis.space.body import Body, Seat, in_space
from stbl.arch.analysis.space.restraints import Restraint, nearest, restraints
from stbl.arch.analysis.statics import FirstOrder
from stbl.arch.axis import cross, dot
from stbl.arch.model import LINE_LOADS, Brace, Load
from stbl.arch.taper import Height
from stbl.mechanics import banded, hermite, mesh
from stbl.mechanics.banded import Array
from stbl.mechanics.space import PER_LINE, RATE, SIDEWAYS, TWIST

# A rigid restraint is this many times as stiff as one depth's length of the member is along its axis.
_RIGID = 100.0


def actions(first: FirstOrder, places: Array) -> Iterator[tuple[Applied, Load]]:
    """The forces of the loads in groups, each with a load that shows how they act. Places are all of one axis."""
    arch, statics, groups = first.arch, first.statics, defaultdict(list)
    for load in (*(load for load in arch.loads if load.type in (*LINE_LOADS, "point")), *pressures(arch)):
        groups[load.at, load.type == "point", load.bearing is None].append(load)
    cells = statics.cells(places)
    for (_, is_point, _), loads in groups.items():
        applied = (
            point_loads(arch, loads)
            if is_point
            else LineLoads(arch, statics.breaks, loads).at(cells.places.ravel(), cells.weights.ravel())
        )
        yield applied, loads[0]


def end_forces(first: FirstOrder) -> Any:
    """Of a compression, at the two ends."""
    arch = first.arch
    pushed = [support == "free" or "free" not in arch.in_plane for support in arch.in_plane]
    return arch.compression * arch.axis.tangent(np.array([0.0, arch.length])) * (1, -1) * pushed


class Model:
    def __init__(self, first: FirstOrder, body: Body, keeps_its_shape: bool = False) -> None:
        self.first, self.body, self.elements = first, body, body.elements()
        self._per_station = body.points.shape[1] * PER_LINE
        self.springs, self.lifting = np.zeros(self.elements.band), np.zeros(self.elements.band)
        self.nothing_held = np.zeros(len(self.springs), dtype=bool)
        self._loads = np.zeros((*body.points.shape, PER_LINE))
        self.loads = self._loads.reshape(-1)
        self._rigid = _RIGID * first.arch.material.modulus * first.arch.section.area / body.depth
        self._seats = {brace.at: body.seat(brace.at) for brace in first.arch.braces}
        for restraint in restraints(first, body.places):
            if not restraint.is_continuous or restraint.stiffness == math.inf:
                self._restrain(restraint)
        for deck in (brace for brace in first.arch.braces if brace.is_elastic_deck):
            self._bed(deck)
        for station in np.flatnonzero(np.diff(body.places) == 0).tolist():
            self._join(station)
        for station in range(len(body.places) if keeps_its_shape else 0):
            self._add(self.springs, station, body.stiffener(station, between_stations=True), self._rigid)
        self._load()

    def _add(self, band: Array, station: int, rows: list[Array], stiffness: float) -> None:
        if rows:
            matrix = np.array(rows).reshape(len(rows), -1)
            banded.add_block(band, station * self._per_station, stiffness * matrix.T @ matrix)

    def _at_height(self, station: int, at: Height, is_twist: bool) -> list[Array]:
        """The sideways movement or the twist there, and its rate times the depth."""
        body = self.body
        weights, offset = (part[station] for part in self._seats[at])
        terms = [(TWIST, body.depth)] if is_twist else [(SIDEWAYS, 1.0), (TWIST, float(offset))]
        rates = ((RATE + freedom, body.depth * factor) for freedom, factor in terms)
        return [body.row(weights, *terms), body.row(weights, *rates)]

    def _bed(self, deck: Brace) -> None:
        """Springs at the stations alone would be too stiff where the movement dies away under the deck."""
        places, depth = self.body.places, self.body.depth
        first, last = nearest(places, deck.start), nearest(places, deck.end)
        for is_twist, stiffness in ((False, deck.lateral), (True, deck.twist / depth**2)):
            for station in range(first, last) if 0 < stiffness < math.inf else ():
                if length := places[station + 1] - places[station]:
                    shapes = hermite.shapes(np.array([length]), hermite.GAUSS_POINTS[None], 0)[0] / (1, depth, 1, depth)
                    start, end = (np.array(self._at_height(station + step, deck.at, is_twist)) for step in (0, 1))
                    rows = np.stack((np.tensordot(shapes[:, :2], start, 1), np.tensordot(shapes[:, 2:], end, 1)), 1)
                    roots = np.sqrt(length * hermite.GAUSS_WEIGHTS)[:, None, None, None]
                    self._add(self.springs, station, list(roots * rows), min(stiffness, self._rigid / length))

    def _rows(self, restraint: Restraint) -> list[Array]:
        body, station, movement = self.body, restraint.station, restraint.movement
        if movement in ("at_height", "twist_at_height"):
            return self._at_height(station, restraint.at, movement != "at_height")[: 1 + restraint.is_continuous]
        if movement in ("clamp", "shape"):
            return body.clamp(station) if movement == "clamp" else body.stiffener(station)
        freedoms = {"across": 0, "up": 1, "sideways": SIDEWAYS, "twist": TWIST}
        return [body.turn(station) if movement == "turn" else body.mean(station, freedoms[movement])]

    def _restrain(self, restraint: Restraint) -> None:
        rows, lever = self._rows(restraint), self.body.depth if restraint.movement.startswith("twist") else 1.0
        stiffness = min(restraint.stiffness / lever**2, self._rigid)
        self._add(self.springs, restraint.station, rows, stiffness)
        if restraint.moves:
            self._loads[restraint.station] += stiffness * restraint.moves * rows[0]

    def _join(self, station: int) -> None:
        """The two sides of a hinge share all but their turn in the plane."""
        rows = [*(self.body.mean(station, freedom) for freedom in range(RATE)), *self.body.clamp(station)]
        self._add(self.springs, station, [np.array((row, -row)) for row in rows], self._rigid)

    def _load(self) -> None:
        arch, body = self.first.arch, self.body
        for applied, load in actions(self.first, body.places):
            # A stiffener spreads a point load over the section. Without symmetry it must keep its place sideways.
            is_spread = load.type == "point" and load.bearing is None and arch.section.is_symmetric
            self._apply(applied, body.seat(load.at, on_the_web=not is_spread))
        for station, force, moment in zip(
            (0, -1), end_forces(self.first), np.array(arch.end_moments) * (-1, 1), strict=True
        ):
            self._loads[station] += body.row(body.shares[station], (0, force.real), (1, force.imag))
            self._loads[station] += moment / body.depth * body.turn(station)

    def _apply(self, applied: Applied, seat: Seat) -> None:
        body, places = self.body, self.body.places
        element = mesh.element_of(places, applied.places)
        lengths = np.diff(places)[element]
        share = (applied.places - places[element]) / lengths
        shapes = hermite.shapes(lengths, share[:, None], 0)[:, 0]
        nodal = np.zeros((3, len(places)), dtype=complex)  # on the values, on the rates, and simply shared out
        for end, linear in enumerate((1 - share, share)):
            for row, weights in zip(nodal, (shapes[:, 2 * end], shapes[:, 2 * end + 1], linear), strict=True):
                np.add.at(row, element + end, weights * applied.force)
        for first, forces in ((0, nodal[0]), (RATE, nodal[1])):
            self._loads[..., first : first + TWIST] += seat.weights[..., None] * in_space(forces)[:, None]
        raised = nodal[2] * seat.offset
        for station in np.flatnonzero(raised).tolist():
            turn, twist = body.turn(station) / body.depth, body.row(seat.weights[station], (TWIST, 1.0))
            self._loads[station] -= dot(body.tangents[station], raised[station]) * turn
            self._add(self.lifting, station, [twist, turn], float(cross(body.tangents[station], raised[station])))
