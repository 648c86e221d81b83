"""One equilibrium state of a pair, along its length, whichever method found it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stbl.mechanics.banded import Array
from stbl.mechanics.layout import DEFLECTION, Fit, Layout
from stbl.mechanics.pair import Pair

# Contacts belong to one zone while the gap between them opens by less than this part of itself.
_SAME_ZONE = 2e-3


class Zone(NamedTuple):
    start: float
    end: float
    force: float  # of the inner beam on the outer one, signed like the deflection
    centre: float  # of that force
    is_line: bool


@dataclass(frozen=True, eq=False)
class Profile:
    """Arrays are (inner or outer, place). Moments are positive where they sag toward positive deflection."""

    load: float
    places: Array
    covered: slice  # the places where the outer beam is
    deflection: Array  # includes the bow
    moment: Array
    shear: Array  # across the undeformed axis, just right of each place
    compression: tuple[float, float]
    zones: tuple[Zone, ...]
    reactions: tuple[float, float] | None  # in the two end connections; None where beam theory has no finite one
    shortening: float
    bending_shortening: float

    @property
    def contact(self) -> str:
        if len(self.zones) != 1:
            return "multiple" if self.zones else "none"
        return "line" if self.zones[0].is_line else "point"

    @property
    def largest_deflection(self) -> float:
        return float(np.abs(self.deflection[0]).max())

    @property
    def largest_outer_deflection(self) -> float:
        return float(np.abs(self.deflection[1, self.covered]).max())

    def largest_moment(self, beam: int) -> float:
        return float(np.abs(self.moment[beam]).max())

    def largest_shear(self, beam: int) -> float:
        return float(np.abs(self.shear[beam]).max())

    def most_stressed(self, pair: Pair) -> tuple[float, int, float]:
        """The highest stress ratio, in which beam, and where."""
        ratios = self.stress_ratios(pair)
        beam, place = np.unravel_index(ratios.argmax(), ratios.shape)
        return float(ratios[beam, place]), int(beam), float(self.places[place])

    def stress_ratios(self, pair: Pair) -> Array:
        """Extreme-fibre stress over yield strength, while elastic; zero where the strength is not known."""
        return np.array(
            [
                beam.stress(force, moment) / (beam.strength or np.inf)
                for beam, force, moment in zip((pair.inner, pair.outer), self.compression, self.moment, strict=True)
            ]
        )


def _contact_zones(pair: Pair, nodes: Array, relative: Array, walls: Array, forces: Array) -> tuple[Zone, ...]:
    """Group touching nodes into zones, because the inner nodes of a line of contact flicker on and off."""
    if pair.gap == 0:
        return (Zone(*pair.span, float(forces.sum()), sum(pair.span) / 2, True),)
    touching = np.flatnonzero(walls)
    if not len(touching):
        return ()
    opened = np.cumsum(np.abs(relative) < (1 - _SAME_ZONE) * pair.gap)[touching]
    sides = walls[touching]
    cuts = (np.flatnonzero((opened[1:] != opened[:-1]) | (sides[1:] != sides[:-1])) + 1).tolist()
    index, places, pressing = touching.tolist(), nodes[touching].tolist(), forces[touching].tolist()
    zones = []
    for start, stop in zip([0, *cuts], [*cuts, len(index)], strict=True):
        force = sum(pressing[start:stop])
        moment = sum(f * x for f, x in zip(pressing[start:stop], places[start:stop], strict=True))
        centre = min(max(moment / force, places[start]), places[stop - 1]) if force else places[start]
        zones.append(Zone(places[start], places[stop - 1], force, centre, index[stop - 1] - index[start] > 1))
    return tuple(zones)


def meshed_profile(
    pair: Pair,
    layout: Layout,
    fit: Fit,
    unknowns: Array,
    gradient: Array,
    end_forces: Array,
    load: float,
    compression: tuple[float, float],
    shortening: float,
) -> Profile:
    """`end_forces` are (element, shear and moment at each end)."""
    deflection = layout.beams(unknowns)[..., DEFLECTION] + fit.stress_free[..., 0]
    moment, shear = layout.at_nodes(end_forces)
    pressing = -gradient[layout.gap_unknowns]
    pressing[: layout.first + 1] = pressing[layout.last :] = 0.0
    walls = layout.walls_touched(unknowns, fit.bounds)
    # With no gap at all, a moment at an end of the outer beam takes a couple of infinite forces.
    is_finite = pair.gap > 0 or not any((*pair.overhang, *pair.springs))
    return Profile(
        load=load,
        places=layout.nodes,
        covered=layout.covered,
        deflection=deflection,
        moment=moment,
        shear=shear,
        compression=compression,
        zones=_contact_zones(pair, layout.nodes, deflection[0] - deflection[1], walls, pressing),
        reactions=(-float(shear[1, layout.first]), float(shear[1, layout.last - 1])) if is_finite else None,
        shortening=shortening,
        bending_shortening=shortening - load * pair.length / pair.axial_stiffness,
    )
