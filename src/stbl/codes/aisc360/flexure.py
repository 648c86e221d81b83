"""Chapter F: members in flexure. `sign` is +1 for a sagging moment and −1 for a hogging one."""

import math
from typing import NamedTuple

from stbl.codes.aisc360.compression import flange_restraint
from stbl.codes.en1993 import classes, effective
from stbl.codes.model import Segment, Steel
from stbl.sections.layers import layers
from stbl.sections.model import Section


class Beam(NamedTuple):
    """An I in the terms of F2 and F4."""

    top: float  # Mp, or Rpc·Myc
    elastic_limit: float  # 0.7·Fy·Sx, or FL·Sxc
    modulus: float  # Sxc, times Rpg of a slender web
    radius: float  # rts or rt
    torsion: float  # J/(Sxc·ho)
    plastic_length: float  # Lp
    local: float  # the lower of flange local buckling and yield of the tension flange
    clause: str


def _between(top: float, bottom: float, value: float, compact: float, slender: float) -> float:
    return top - (top - bottom) * min(max((value - compact) / (slender - compact), 0.0), 1.0)


def beam(section: Section, steel: Steel, sign: int) -> Beam:
    girder, fy, root = section.girder, steel.strength, math.sqrt(steel.modulus / steel.strength)
    assert girder and girder.outer and girder.inner and section.outer and section.inner
    flange, other = (girder.outer, girder.inner)[::sign]
    near, far = (section.outer, section.inner)[::sign]
    compressed, stretched = section.inertia_in_plane / near, section.inertia_in_plane / far
    plastic = min(layers(section).plastic_modulus, 1.6 * min(compressed, stretched)) * fy
    web = 2 * (near - flange.thickness - girder.radius) / girder.web
    plastic_web = 2 * (near - flange.thickness - girder.radius - sign * layers(section).level_below(section.area / 2))
    compact_web, slender_web = 3.76 * root, 5.70 * root
    if flange != other:
        shape = (0.54 * plastic / (fy * min(compressed, stretched)) - 0.09) ** 2
        compact_web = min(web * girder.web / max(plastic_web, girder.web) * root / shape, 0.999 * slender_web)
    area_ratio = min(max(web, 0.0) * girder.web**2 / flange.area, 10.0)
    is_narrow = flange.thickness * flange.width**3 / 12 <= 0.23 * section.inertia_lateral
    is_plain = flange == other and web <= compact_web
    kept = min(1 - area_ratio / (1200 + 300 * area_ratio) * (web - slender_web), 1.0)  # Rpg

    def yielding(modulus: float) -> float:
        return (
            modulus * fy if is_narrow else min(_between(plastic, modulus * fy, web, compact_web, slender_web), plastic)
        )

    lever = section.depth - (flange.thickness + other.thickness) / 2
    radius = flange.width / math.sqrt(12 * (1 + area_ratio / 6))
    plastic_length = 1.1 * radius * root
    if is_plain:
        radius = math.sqrt(math.sqrt(section.inertia_lateral * section.warping_constant) / compressed)
        plastic_length = 1.76 * math.sqrt(section.inertia_lateral / section.area) * root
    stress = fy * min(max(stretched / compressed, 0.5), 0.7)
    top, limit, restraint = kept * yielding(compressed), kept * stress * compressed, flange_restraint(section)
    ratio = flange.width / (2 * flange.thickness)
    slender_flange = root if section.has_fillets else 0.95 * math.sqrt(restraint * steel.modulus / stress)
    local = _between(top, limit, ratio, 0.38 * root, slender_flange)
    if ratio > slender_flange:
        local = min(limit, 0.9 * steel.modulus * restraint * kept * compressed / ratio**2)
    torsion = 0.0 if is_narrow or web > slender_web else section.torsion_constant / (compressed * lever)
    clause = "F2" if is_plain else "F5" if web > slender_web else "F4"
    return Beam(top, limit, kept * compressed, radius, torsion, plastic_length, min(local, yielding(stretched)), clause)


def elastic_moment(beam: Beam, modulus: float, length: float) -> float:
    """Equations F2-4 and F4-5, with Cb = 1."""
    slender = length / beam.radius
    return beam.modulus * math.pi**2 * modulus / slender**2 * math.sqrt(1 + 0.078 * beam.torsion * slender**2)


def elastic_length(beam: Beam, modulus: float) -> float:
    """Lr of equations F2-6 and F4-8."""
    strain = beam.elastic_limit / (beam.modulus * modulus)
    return 1.95 * beam.radius / strain * math.sqrt(beam.torsion + math.sqrt(beam.torsion**2 + 6.76 * strain**2))


def buckling_moment(beam: Beam, modulus: float, length: float, gradient: float) -> float:
    """Mn of lateral-torsional buckling, with Cb as `gradient`."""
    longest = elastic_length(beam, modulus)
    if length > longest:
        return min(gradient * elastic_moment(beam, modulus, length), beam.top)
    return min(gradient * _between(beam.top, beam.elastic_limit, length, beam.plastic_length, longest), beam.top)


def gradient_factor(segment: Segment) -> float:
    """Cb of equation F1-1."""
    _, first, middle, last, _ = (abs(moment / segment.peak) for moment in segment.moments)
    return 1.0 if segment.is_cantilever else 12.5 / (2.5 + 3 * first + 4 * middle + 3 * last)


def section_moment(section: Section, steel: Steel, sign: int) -> float:
    """Mn without lateral-torsional buckling. Shapes beyond F2 to F5, F7 and F8 are bounded by EN 1993."""
    if section.form == "i":
        return beam(section, steel, sign).local
    fy, stiffness = steel.strength, steel.modulus / steel.strength
    elastic, slender = fy * section.elastic_modulus, fy * effective.modulus(section, steel, sign)
    plastic = min(fy * layers(section).plastic_modulus, 1.6 * elastic) if section.outlines else elastic
    if section.form == "pipe" and section.walls:
        ratio = section.walls[0].slenderness / stiffness
        buckled = elastic * (0.021 / ratio + 1 if ratio <= 0.31 else 0.33 / ratio)
        return plastic if ratio <= 0.07 else min(plastic, buckled)
    if section.form == "box" and section.walls:
        flange, web = (section.walls[index].slenderness / math.sqrt(stiffness) for index in (0, 2))
        if flange <= 1.40 and web <= 5.70:
            return min(_between(plastic, elastic, flange, 1.12, 1.40), _between(plastic, elastic, web, 2.42, 5.70))
    return plastic if section.outlines and classes.compact_to(section, steel, sign) >= 0 else slender
