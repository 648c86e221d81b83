"""Chapter E: members in compression."""

import math

from stbl.codes.model import Steel
from stbl.sections.model import Section, Wall

INELASTIC_TO = 2.25  # Fy/Fe


def column_curve(slender: float) -> float:
    """Fcr/Fy of E3, at the slenderness √(Fy/Fe)."""
    return 0.658 ** (slender**2) if slender**2 <= INELASTIC_TO else 0.877 / slender**2


def flange_restraint(section: Section) -> float:
    """kc of table B4.1."""
    girder = section.girder
    return min(max(4 / math.sqrt(girder.web_height / girder.web), 0.35), 0.76) if girder else 0.35


def width(section: Section, wall: Wall) -> float:
    """B4.1: an outstand counts from the middle of its web, or from the back of the section."""
    girder = section.girder
    if wall.kind != "outstand":
        return wall.width
    if girder and wall.is_level:
        flange = girder.outer if wall.start > 0 else girder.inner
        return flange.width / 2 if flange else wall.width
    return section.depth if section.form in ("tee", "channel") and section.is_symmetric else wall.width


def _slender_limit(section: Section, wall: Wall, steel: Steel) -> tuple[float, float, float]:
    """λr of table B4.1a, with c1 and c2 of table E7.1."""
    root = math.sqrt(steel.modulus / steel.strength)
    if wall.kind == "internal":
        return (1.40 * root, 0.20, 1.38) if section.form == "box" else (1.49 * root, 0.18, 1.31)
    if section.form == "tee" and not wall.is_level:
        factor = 0.75
    elif section.form in ("angle", "plates"):
        factor = 0.45
    else:
        factor = 0.56 if section.has_fillets else 0.64 * math.sqrt(flange_restraint(section))
    return factor * root, 0.22, 1.49


def effective_area(section: Section, steel: Steel, stress: float) -> float:
    """Ae of E7, under the critical stress."""
    area = section.area
    for wall in section.walls or ():
        if wall.kind == "circular":
            return area * min(0.038 * steel.modulus / (steel.strength * wall.slenderness) + 2 / 3, 1.0)
        limit, first, second = _slender_limit(section, wall, steel)
        flat = width(section, wall)
        if flat / wall.thickness > limit * math.sqrt(steel.strength / stress):
            root = second * limit * wall.thickness / flat * math.sqrt(steel.strength / stress)
            area -= wall.count * flat * wall.thickness * (1 - min((1 - first * root) * root, 1.0))
    return area
