"""The clauses for strength, sections and stability."""

import math
from bisect import bisect_left

from stbl.codes.model import Segment, Steel
from stbl.codes.segments import end_ratio, is_linear
from stbl.sections.model import Section

_THICKNESSES = (16.0, 40.0, 63.0, 80.0, 100.0)
# Table 4.4.1: the design strength f, and fv in shear.
_STRENGTHS = {
    "Q235": ((215, 205, 200, 200, 200), (125, 120, 115, 115, 115)),
    "Q345": ((305, 295, 290, 280, 270), (175, 170, 165, 160, 155)),
    "Q355": ((305, 295, 290, 280, 270), (175, 170, 165, 160, 155)),
    "Q390": ((345, 330, 310, 295, 295), (200, 190, 180, 170, 170)),
    "Q420": ((375, 355, 320, 305, 305), (215, 205, 185, 175, 175)),
    "Q460": ((410, 390, 355, 340, 340), (235, 225, 205, 195, 195)),
}
# fy/f of a steel that the table lacks: the largest that it has up to 40 mm.
OTHER_STEEL = 1.17
# Table D.0.5: a1, then a2 and a3 up to a slenderness of 1.05, and above it.
CURVES = {
    "a": (0.41, (0.986, 0.152), (0.986, 0.152)),
    "b": (0.65, (0.965, 0.300), (0.965, 0.300)),
    "c": (0.73, (0.906, 0.595), (1.216, 0.302)),
    "d": (1.35, (0.868, 0.915), (1.375, 0.432)),
}
STOCKY = 0.215
ELASTIC_TO = 0.6  # of φb


def design_strengths(steel: Steel) -> tuple[float, float]:
    """f and fv."""
    if steel.grade not in _STRENGTHS:
        return steel.strength / OTHER_STEEL, steel.strength / OTHER_STEEL / math.sqrt(3)
    normal, shear = (row[bisect_left(_THICKNESSES, steel.thickness)] for row in _STRENGTHS[steel.grade])
    return float(normal), float(shear)


def curve_terms(slender: float, curve: str) -> tuple[float, float, float]:
    first, below, above = CURVES[curve]
    return first, *(below if slender <= 1.05 else above)


def stability_factor(slender: float, curve: str) -> float:
    """φ of D.0.5, at the normalised slenderness λn."""
    first, second, third = curve_terms(slender, curve)
    if slender <= STOCKY:
        return 1 - first * slender**2
    total = second + third * slender + slender**2
    return (total - math.sqrt(total**2 - 4 * slender**2)) / (2 * slender**2)


def column_curve(section: Section, steel: Steel, lateral: bool) -> str:
    """Table 7.2.1. Where the curve depends on how the section was made, it is the lower one."""
    thickness = section.thickness or 0.0
    if section.walls is None:
        return "d"
    if thickness >= 40 and section.form != "bar":
        return "d" if lateral else "c"
    if section.family == "rolled" and section.flange_width:
        is_wide_and_mild = section.flange_width / section.depth > 0.8 and steel.strength < 335
        return "abc"[is_wide_and_mild + lateral]
    if section.form == "pipe":
        return "a" if section.is_hot_finished else "b"
    if section.form == "box" and section.girder:
        return "b" if min(wall.slenderness for wall in section.walls) > 20 else "c"
    return "b" if section.family == "welded" and not lateral else "c"


def beam_factor(elastic: float) -> float:
    """φb of C.0.1, from Mcr/(W·fy)."""
    return elastic if elastic <= ELASTIC_TO else min(1.07 - 0.282 / elastic, 1.0)


def plastic_to(section: Section, steel: Steel) -> float:
    """The compression up to which the plates are of class S3 (table 3.5.1), so that γx = 1.05 applies."""
    eps, limit = math.sqrt(235 / steel.strength), math.inf
    if section.form not in ("i", "box", "pipe", "bar"):
        return -math.inf
    for wall in section.walls or ():
        ratio = wall.slenderness / eps
        if wall.kind == "circular" or wall.is_level:
            if ratio > {"circular": 90 * eps, "outstand": 13, "internal": 37}[wall.kind]:
                return -math.inf
        elif ratio > 93:
            return -math.inf
        elif ratio > 40:
            gradient = min(((ratio - 40) / 18) ** (2 / 3), 2.0)
            limit = min(limit, section.area * steel.strength * (1 - gradient / 2))
    return limit


def in_plane_moment_factor(segment: Segment) -> float:
    """βmx of 8.2.1 under end moments. With a load across the member it is taken as 1, its upper bound."""
    return 0.6 + 0.4 * end_ratio(segment)[1] if is_linear(segment) and not segment.is_cantilever else 1.0


def lateral_moment_factor(segment: Segment) -> float:
    """βtx of 8.2.1, bounded likewise."""
    return 0.65 + 0.35 * end_ratio(segment)[1] if is_linear(segment) and not segment.is_cantilever else 1.0
