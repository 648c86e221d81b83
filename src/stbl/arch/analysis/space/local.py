"""Where local buckling may matter, from a lower bound: each wall as a long plate with hinged edges.

The bounds for stress along the wall, shear and stress across it are combined by Dunkerley's sum.
"""

import math
from typing import NamedTuple

import numpy as np

from stbl.arch.analysis.space.restraints import Patch
from stbl.arch.analysis.statics import Cells, FirstOrder
from stbl.arch.axis import cross
from stbl.mechanics.banded import Array

# k of an internal wall, by the ratio of the stresses at its edges, and of an outstand (EN 1993-1-5, table 4.1).
_RATIOS, _INTERNAL, _OUTSTAND = (-3.0, -2.0, -1.0, -0.5, 0.0, 0.5, 1.0), (95.0, 53.0, 23.9, 13.4, 7.8, 5.3, 4.0), 0.425
_IN_SHEAR = {"internal": 5.34, "outstand": 0.7}
# The shortest half-waves, over the width.
_HALF_WAVE = {"internal": 0.6, "outstand": 1.5}
# Held edges raise a wall's factor by less than this, so the lowest mode lies where the bound is within it.
_MOST_RESTRAINT = 2.2


class Bounds(NamedTuple):
    """At the stations of the first-order forces, for the wall that buckles first."""

    places: Array
    factors: Array
    half_waves: Array
    tolerances: Array  # of flatness: a/200, or a twist of 1/50 (EN 1993-1-5, table C.2)


def bounds(first: FirstOrder) -> Bounds:
    arch, places, (tension, moment, shear) = first.arch, first.places, first.forces
    sections, walls = arch.sections, arch.section.walls or ()
    pressure = first.statics.line_loads(Cells(np.zeros(0, dtype=np.intp), places, np.ones(len(places)))).force
    across = (
        np.abs(cross(arch.axis.tangent(places), pressure))
        + np.abs(moment * arch.axis.curvature(places)) / sections.least_depth
    )
    usages, waves, tolerances = np.zeros((3, len(walls) + 1, len(places)))
    for index, wall in enumerate(walls):
        own = [(section.walls or walls)[index] for section in sections.samples]
        width, thickness, *levels = sections.smooth([(w.width, w.thickness, w.start, w.end) for w in own], places).T
        stresses = moment * levels / sections.constant("inertia_in_plane", places) - tension / sections.constant(
            "area", places
        )
        most = np.maximum(stresses.max(axis=0), 1e-30)
        usage = most / (
            np.interp(stresses.min(axis=0) / most, _RATIOS, _INTERNAL) if wall.kind == "internal" else _OUTSTAND
        )
        if not wall.is_level:
            usage += 1.5 * np.abs(shear) / (width * thickness * _IN_SHEAR[wall.kind]) + across / thickness
        usages[index] = usage * (width / thickness) ** 2 * 12 * 0.91 / (math.pi**2 * arch.material.modulus)
        waves[index], tolerances[index] = (
            _HALF_WAVE[wall.kind] * width,
            width / (200 if wall.kind == "internal" else 50),
        )
    worst = usages.argmax(axis=0), np.arange(len(places))
    return Bounds(places, 1 / np.maximum(usages[worst], 1e-25), waves[worst], tolerances[worst])


def patches(found: Bounds, below: float, per_half_wave: float, most_elements: int) -> tuple[Patch, ...]:
    """Where the bound is under `below`. If that takes too many elements, the stretches with the lowest bounds."""
    places, factors, lowest = found.places, found.factors, float(found.factors.min())
    sizes = found.half_waves / per_half_wave
    centre = np.median(places[factors < 1.01 * lowest], keepdims=True)
    order = np.lexsort((np.abs(places - centre), np.round(np.log(factors / lowest) / 0.03)))
    order = order[factors[order] < min(below, _MOST_RESTRAINT * lowest)]
    order = order[: int((np.gradient(places)[order] / sizes[order]).cumsum().searchsorted(most_elements)) + 1]
    found_patches: list[Patch] = []
    for index in np.sort(order).tolist():
        reach = max(2 * found.half_waves[index], places[-1] / 200)
        patch = Patch(max(places[index] - reach, 0.0), min(places[index] + reach, places[-1]), float(sizes[index]))
        if found_patches and patch.start <= found_patches[-1].end:
            last = found_patches.pop()
            patch = Patch(last.start, max(last.end, patch.end), min(last.size, patch.size))
        found_patches.append(patch)
    return tuple(found_patches)
