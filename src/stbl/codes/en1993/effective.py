"""The effective section of class 4, by EN 1993-1-5, 4.3 and 4.4."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from stbl.codes.en1993.classes import class_3_limit, epsilon, internal_buckling_factor, outstand_buckling_factor
from stbl.codes.model import Steel
from stbl.sections.model import Section, Wall

# Beyond this d/t, over ε², a round tube is a shell and the rules for members end (EN 1993-1-1:2022, 8.2.2).
THINNEST_TUBE = 240.0


class Hole(NamedTuple):
    """The part of a wall that carries nothing."""

    area: float
    level: float
    depth: float


class Effective(NamedTuple):
    area: float
    centroid: float
    inertia: float


def width_reduction(wall: Wall, eps: float, start: float, end: float) -> float:
    """ρ of equations 4.2 and 4.3, under these compressive stresses at the two edges."""
    psi = min(start, end) / max(start, end)
    if wall.kind == "internal":
        factor, loss = internal_buckling_factor(psi), 0.055 * (3 + max(psi, -3.0))
    else:
        factor, loss = outstand_buckling_factor(psi, end >= start), 0.188
    slender = wall.slenderness / (28.4 * eps * math.sqrt(factor))
    return min((slender - loss) / slender**2, 1.0)


def _hole(wall: Wall, eps: float, start: float, end: float) -> Hole:
    """Tables 4.1 and 4.2. Places are parts of the width, from the more compressed edge."""
    if wall.slenderness <= class_3_limit(wall, eps, start, end):
        return Hole(0.0, 0.0, 0.0)
    psi, rho = min(start, end) / max(start, end), width_reduction(wall, eps, start, end)
    compressed = 1.0 if psi >= 0 else 1 / (1 - psi)
    lost = (1 - rho) * compressed
    if wall.kind == "internal":
        before = rho * compressed * (2 / (5 - psi) if psi >= 0 else 0.4)
    else:
        before = 0.0 if end >= start else rho * compressed
    first, last = (wall.end, wall.start) if end >= start else (wall.start, wall.end)
    area = wall.count * lost * wall.width * wall.thickness
    return Hole(area, first + (before + lost / 2) * (last - first), lost * abs(last - first))


def _without(section: Section, holes: Iterable[Hole]) -> Effective:
    area, moment, inertia = section.area, 0.0, section.inertia_in_plane
    for hole in holes:
        area -= hole.area
        moment -= hole.area * hole.level
        inertia -= hole.area * (hole.level**2 + hole.depth**2 / 12)
    centroid = moment / area if abs(moment) > 1e-9 * area * section.depth else 0.0
    return Effective(area, centroid, inertia - area * centroid**2)


def in_compression(section: Section, steel: Steel) -> Effective:
    eps = epsilon(steel.strength, steel.modulus)
    if section.form == "pipe" and section.walls:
        share = min(math.sqrt(90 * eps**2 / section.walls[0].slenderness), 1.0)
        return Effective(share * section.area, 0.0, section.inertia_in_plane)
    return _without(section, (_hole(wall, eps, 1.0, 1.0) for wall in section.walls or ()))


def modulus(section: Section, steel: Steel, sign: int) -> float:
    """Weff,min under a sagging (+1) or a hogging (−1) moment. The webs see the stresses of the effective flanges."""
    eps, walls = epsilon(steel.strength, steel.modulus), section.walls or ()
    if section.form == "pipe":
        return section.elastic_modulus * min((140 * eps**2 / walls[0].slenderness) ** 0.25, 1.0)
    flanges = [_hole(wall, eps, sign * wall.start, sign * wall.end) for wall in walls if wall.is_level]
    axis = _without(section, flanges).centroid
    webs = [_hole(w, eps, sign * (w.start - axis), sign * (w.end - axis)) for w in walls if not w.is_level]
    effective = _without(section, flanges + webs)
    outer, inner = section.outer or 0.0, section.inner or 0.0
    return min(effective.inertia / max(outer - effective.centroid, inner + effective.centroid), section.elastic_modulus)


def shell_usage(section: Section, steel: Steel) -> tuple[float, float]:
    """d/t of a round tube, and the most for which it is a member. Zero and infinity for any other section."""
    if section.form != "pipe" or not section.walls:
        return 0.0, math.inf
    return section.walls[0].slenderness, THINNEST_TUBE * epsilon(steel.strength, steel.modulus) ** 2
