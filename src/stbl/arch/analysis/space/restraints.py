"""The stations of a model in space, and what holds them. The model here and the exported one both start from these."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from stbl.arch.analysis.in_plane import must_slide
from stbl.arch.analysis.space.body import ELASTIC_ENDS
from stbl.arch.analysis.statics import FirstOrder
from stbl.arch.model import Arch
from stbl.arch.taper import Height
from stbl.mechanics import mesh
from stbl.mechanics.banded import Array

Movement = Literal["across", "up", "turn", "sideways", "twist", "clamp", "shape", "at_height", "twist_at_height"]
# Two features nearer than this part of the depth share a station.
_NEAREST = 0.08


class Density(NamedTuple):
    """An element is no longer than any of these allow."""

    elements: float  # in the whole member
    per_bay: float
    depths: float
    degrees: float

    def finer(self, times: float) -> "Density":
        return Density(self.elements * times, self.per_bay * times, self.depths / times, self.degrees / times)


class Patch(NamedTuple):
    """A stretch that needs short elements."""

    start: float
    end: float
    size: float


class Restraint(NamedTuple):
    station: int
    movement: Movement
    stiffness: float = math.inf
    at: Height = 0.0
    moves: float = 0.0  # by so much under the loads as given
    is_continuous: bool = False


def stiffened_places(arch: Arch) -> list[float]:
    loads = (load.start for load in arch.loads if load.type == "point" and load.bearing is None)
    braces = (brace.start for brace in arch.braces if brace.twist and not brace.is_deck)
    ends = (
        end * arch.length
        for end in (0, 1)
        if (arch.in_plane[end], arch.out_of_plane[end]) != ("free", "free") or arch.end_moments[end] or arch.compression
    )
    return sorted({*ends, *loads, *braces, *(prop.place for prop in arch.props)})


def stations(arch: Arch, density: Density, patches: tuple[Patch, ...] = (), elastic_ends: bool = False) -> Array:
    """A hinge has two stations at one place."""
    length, depth = arch.length, arch.sections.least_depth
    least = min(_NEAREST * depth, length / density.elements / 4)
    bays = mesh.spaced(
        (0.0, length, *[arch.axis.crown] * arch.has_crown), [*arch.brace_places, *stiffened_places(arch)], least
    )
    size = min(
        length / density.elements, density.depths * depth, math.radians(density.degrees) / (arch.axis.sharpest or 1e-30)
    )
    wanted = [load.start for load in arch.loads if load.type == "point"]
    wanted += [ELASTIC_ENDS * length, (1 - ELASTIC_ENDS) * length] * (elastic_ends and any(arch.end_moments))
    breaks = mesh.spaced(bays, wanted, least)
    breaks = mesh.spaced(
        breaks, [end for patch in patches for end in patch[:2]], min((p.size for p in patches), default=0)
    )
    middles = (breaks[1:] + breaks[:-1]) / 2
    sizes = np.minimum(size, np.maximum(np.diff(bays)[mesh.element_of(bays, middles)] / density.per_bay, depth / 2))
    for patch in patches:
        sizes = np.where((middles > patch.start) & (middles < patch.end), np.minimum(sizes, patch.size), sizes)
    places = mesh.subdivide(breaks, np.ceil(np.diff(breaks) / sizes - 1e-9).astype(np.intp))
    return places if arch.hinge is None else np.sort(np.append(places, arch.hinge))


def nearest(places: Array, place: float) -> int:
    return int(np.abs(places - place).argmin())


def _in_plane(first: FirstOrder, places: Array) -> Iterator[Restraint]:
    """Under a uniform compression the supports follow the shortening, so that they do not bend the arch."""
    arch = first.arch
    strain = first.statics.uniform_compression / (arch.material.modulus * arch.sections.mean_area)
    moves = -strain * arch.axis.point(places)
    for end, (station, support) in enumerate(zip((0, len(places) - 1), arch.in_plane, strict=True)):
        stiffness = math.inf if arch.holds_sideways(end) else (arch.spread or 0.0) * end
        if stiffness and not (end and must_slide(first) and arch.holds_sideways(0)):
            yield Restraint(station, "across", stiffness, moves=moves[station].real)
        if support != "free":
            yield Restraint(station, "up", moves=moves[station].imag)
        if support == "fixed":
            yield Restraint(station, "turn")
    for prop in arch.props:
        station = nearest(places, prop.place)
        yield Restraint(station, "up", prop.stiffness, moves=moves[station].imag)


def _out_of_plane(arch: Arch, places: Array) -> Iterator[Restraint]:
    for station, support in zip((0, len(places) - 1), arch.out_of_plane, strict=True):
        held: tuple[Movement, ...] = ("sideways", "twist", "clamp")
        yield from (Restraint(station, each) for each in held[: {"free": 0, "fork": 2, "fixed": 3}[support]])
    for brace in arch.braces:
        first, last = nearest(places, brace.start), nearest(places, brace.end)
        steps = np.diff(places[first : last + 1]) / 2
        lengths = np.append(steps, 0.0) + np.append(0.0, steps) if last > first else [brace.end - brace.start or 1.0]
        for station, length in enumerate(lengths, first):
            if brace.lateral:
                yield Restraint(station, "at_height", brace.lateral * length, brace.at, is_continuous=last > first)
            if brace.twist:
                movement: Movement = "twist_at_height" if brace.is_deck else "twist"
                yield Restraint(station, movement, brace.twist * length, brace.at, is_continuous=last > first)


def restraints(first: FirstOrder, places: Array) -> list[Restraint]:
    hinges = np.flatnonzero(np.diff(places) == 0).tolist()
    stiffened = {nearest(places, place) for place in stiffened_places(first.arch)} | {
        *hinges,
        *(at + 1 for at in hinges),
    }
    shapes = (Restraint(station, "shape") for station in sorted(stiffened))
    return [*shapes, *_in_plane(first, places), *_out_of_plane(first.arch, places)]
