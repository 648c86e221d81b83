"""Width-to-thickness limits of EN 1993-1-1:2005, table 5.2."""

import math

from stbl.codes.model import Steel
from stbl.sections.layers import layers
from stbl.sections.model import Section, Wall

_STEEL_MODULUS = 210e3


def epsilon(strength: float, modulus: float) -> float:
    """The table is for steel; a material that is clearly less stiff buckles sooner, in proportion."""
    return math.sqrt(235 / strength * (modulus / _STEEL_MODULUS if modulus < 0.9 * _STEEL_MODULUS else 1.0))


def class_2_limit(wall: Wall, eps: float) -> float:
    """c/t, or d/t, in uniform compression."""
    return {"internal": 38 * eps, "outstand": 10 * eps, "circular": 70 * eps**2}[wall.kind]


def class_3_limit(wall: Wall, eps: float, start: float = 1.0, end: float = 1.0) -> float:
    """c/t, or d/t, under these compressive stresses at the wall's two edges; infinite if it is all in tension."""
    if max(start, end) <= 0:
        return math.inf
    if wall.kind == "circular":
        return 90 * eps**2
    psi = min(start, end) / max(start, end)
    if wall.kind == "internal":
        return 42 * eps / (0.67 + 0.33 * psi) if psi > -1 else 62 * eps * (1 - psi) * math.sqrt(-psi)
    return eps * max(14.0, 21 * math.sqrt(outstand_buckling_factor(psi, end >= start))) if psi < 1 else 14 * eps


def outstand_buckling_factor(psi: float, tip_most_compressed: bool) -> float:
    """kσ of EN 1993-1-5, table 4.2, held at its last value where the table ends."""
    if tip_most_compressed:
        psi = max(psi, -3.0)
        return 0.57 - 0.21 * psi + 0.07 * psi**2
    psi = max(psi, -1.0)
    return 0.578 / (psi + 0.34) if psi > 0 else 1.7 - 5 * psi + 17.1 * psi**2


def internal_buckling_factor(psi: float) -> float:
    """kσ of EN 1993-1-5, table 4.1, held at its last value where the table ends."""
    if psi > 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - max(psi, -3.0)) ** 2


def compact_share(wall: Wall, eps: float) -> float:
    """α: how much of a wall may be in plastic compression while it stays class 2. From 1 on, all of it."""
    ratio = wall.slenderness / eps
    if wall.slenderness <= class_2_limit(wall, eps):
        return 1.0
    if wall.kind == "circular" or wall.is_level:
        return 0.0
    if wall.kind == "outstand":
        return 10 / ratio
    return (456 / ratio + 1) / 13 if ratio < 83 else 41.5 / ratio


def compact_to(section: Section, steel: Steel, sign: int) -> float:
    """The compression up to which a section is class 1 or 2, under a sagging (+1) or a hogging (−1) moment."""
    eps, limit = epsilon(steel.strength, steel.modulus), math.inf
    for wall in section.walls or ():
        if (share := compact_share(wall, eps)) < 1:
            if wall.kind == "circular":
                return -math.inf
            near, far = sorted((wall.start, wall.end), reverse=sign > 0)
            below = layers(section).area_below(near + share * (far - near))
            compressed = section.area - below if sign > 0 else below
            limit = min(limit, steel.strength * (2 * compressed - section.area))
    return limit
