"""Shear, and the forces across a web or a flange."""

import math
from typing import Any

from stbl.codes.en1993.classes import epsilon
from stbl.codes.model import Steel
from stbl.codes.working import Sheet
from stbl.sections.model import Flange, Girder, Section, Wall
from stbl.units.dimensions import FORCE, LENGTH, STRESS

Values = Any  # a number, or an array of them along the member
_PLATES = "EN 1993-1-5"
# kτ of a long plate that is held along both edges, and a lower bound for one that is held along one.
_SHEAR_FACTORS = {"internal": 5.34, "outstand": 0.7}


def hardening_allowance(steel: Steel) -> float:
    """η of EN 1993-1-5, 5.1(2)."""
    return 1.2 if steel.strength <= 460 else 1.0


def webs(section: Section) -> list[Wall]:
    """The flat walls that carry shear in the plane."""
    return [wall for wall in section.walls or () if wall.kind != "circular" and not wall.is_level]


def shear_area(section: Section, steel: Steel) -> float:
    """Av of EN 1993-1-1, 6.2.6(3). A plate that no rule names counts with its depth in the plane."""
    girder = section.girder
    if section.form == "pipe":
        return 2 * section.area / math.pi
    if girder and section.form == "box":
        return section.area * section.depth / (section.depth + 2 * (girder.outer or Flange(0, 0)).width)
    if girder and section.form == "i":
        flanges = [flange for flange in (girder.outer, girder.inner) if flange]
        beside_fillets = sum(flange.area - (girder.web / 2 + girder.radius) * flange.thickness for flange in flanges)
        rolled = section.area - beside_fillets if section.has_fillets else 0.0
        return max(rolled, hardening_allowance(steel) * girder.web_area)
    in_the_plane = sum(wall.count * abs(wall.end - wall.start) * wall.thickness for wall in webs(section))
    return in_the_plane or 2 / 3 * section.area


def shear_reduction(slender: float, eta: float) -> float:
    """χw of table 5.1, with an end post that is not rigid."""
    return min(0.83 / slender, eta)


def shear_buckling(section: Section, steel: Steel, gamma: float, sheet: Sheet) -> float:
    """Vbw,Rd of 5.2, with stiffeners only at the supports."""
    walls, girder = webs(section), section.girder
    if not walls:
        return math.inf
    eps, eta = epsilon(steel.strength, steel.modulus), hardening_allowance(steel)
    wall = max(walls, key=lambda each: each.slenderness / math.sqrt(_SHEAR_FACTORS[each.kind]))
    height, factor = girder.web_height if girder else wall.width, _SHEAR_FACTORS[wall.kind]
    area = girder.web_area if girder else shear_area(section, steel)
    sheet.given({"h_w": height, "t_w": wall.thickness, "ε": eps, "k_τ": factor, "η": eta, "A_w": area})
    sheet.given({"f_y": steel.strength, "γ_M": gamma})
    slender = height / (37.4 * wall.thickness * eps * math.sqrt(factor))
    sheet.step("Slenderness of the web", "λ_w = {h_w} / (37.4 · {t_w} · {ε} · √({k_τ}))", slender, f"{_PLATES}, 5.3")
    chi = sheet.step("Reduction", "χ_w = min(0.83 / {λ_w}, {η})", shear_reduction(slender, eta), f"{_PLATES}, 5.3")
    if wall.kind == "outstand":  # a free edge anchors no tension field
        chi = sheet.step("With a free edge", "χ_o = min({χ_w}, 1 / {λ_w}²)", min(chi, 1 / slender**2))
    if slender <= 0.83 / eta:
        return math.inf
    equation = f"V_b,Rd = {{χ_{'o' if wall.kind == 'outstand' else 'w'}}} · {{f_y}} · {{A_w}} / (√(3) · {{γ_M}})"
    resistance = chi * steel.strength * area / (math.sqrt(3) * gamma)
    return sheet.step("Shear buckling resistance", equation, resistance, f"{_PLATES}, 5.2", FORCE)


def curling_ratio(outstand: Values, thickness: Values, curvature: Values) -> Values:
    """A curved flange's bending stress across its width, over its stress along it: 3b²/(Rt), by SCI P281."""
    return 3 * outstand**2 * curvature / thickness


def curling_amplification(ratio: Values) -> Values:
    """The von Mises stress over the stress along the flange, on the face where the two differ in sign."""
    return (1 + ratio + ratio**2) ** 0.5


def flange_induced_stress(girder: Girder, flange: Flange, steel: Steel, curvature: float, sheet: Sheet) -> float:
    """The stress in a flange that buckles the web under it: equation 8.2 with k = 0.55, solved for fyf."""
    stiffness = 0.55 * steel.modulus * math.sqrt(girder.web_height * girder.web / flange.area)
    limit, curved = stiffness * girder.web / girder.web_height, girder.web_height * steel.modulus * curvature / 3
    sheet.given({"E": steel.modulus, "h_w": girder.web_height, "t_w": girder.web, "A_f": flange.area, "κ": curvature})
    equation = "σ_0 = 0.55 · {E} · {t_w} / {h_w} · √({h_w} · {t_w} / {A_f})"
    sheet.step("Limit in a straight girder", equation, limit, f"{_PLATES}, 8(1)", STRESS)
    sheet.step("Effect of the curvature κ", "σ_r = {h_w} · {E} · {κ} / 3", curved, f"{_PLATES}, 8(2)", STRESS)
    stress = (math.sqrt(curved**2 + 4 * limit**2) - curved) / 2
    return sheet.step("Limit of the flange's stress", "σ_f = (√({σ_r}² + 4 · {σ_0}²) − {σ_r}) / 2", stress, "", STRESS)


def bearing(
    girder: Girder, flange: Flange, steel: Steel, length: float, gamma: float, sheet: Sheet, from_end: float = math.inf
) -> float:
    """FRd of section 6, for a web with no stiffener. `from_end` runs from the bearing to a free end of the web."""
    height, web, thick, strength = girder.web_height, girder.web, flange.thickness, steel.strength
    length = min(length, height)
    width = min(flange.width, 30 * epsilon(strength, steel.modulus) * thick + web)
    factor = min(2 + 6 * (length + from_end) / height, 6.0)
    critical = 0.9 * factor * steel.modulus * web**3 / height

    def loaded_length(bending: float) -> float:
        inside = length + 2 * thick * (1 + math.sqrt(width / web + bending))
        if from_end > height:
            return inside
        reach = min(factor * steel.modulus * web**2 / (2 * strength * height), length + from_end)
        spread = min(width / web / 2 + (reach / thick) ** 2, width / web)
        return min(inside, reach + thick * math.sqrt(spread + bending))

    loaded = loaded_length(0.02 * (height / thick) ** 2)
    if loaded * web * strength <= 0.5**2 * critical:  # a stocky web gets no help from its own bending
        loaded = loaded_length(0.0)
    sheet.given({"k_F": factor, "E": steel.modulus, "t_w": web, "h_w": height, "f_y": strength, "γ_M": gamma})
    sheet.step("Critical force", "F_cr = 0.9 · {k_F} · {E} · {t_w}³ / {h_w}", critical, f"{_PLATES}, 6.4", FORCE)
    sheet.step("Effective loaded length", "l_y", loaded, f"{_PLATES}, 6.5", LENGTH)
    slender = math.sqrt(loaded * web * strength / critical)
    sheet.step("Slenderness", "λ_F = √({l_y} · {t_w} · {f_y} / {F_cr})", slender, f"{_PLATES}, 6.4")
    chi = sheet.step("Reduction", "χ_F = min(0.5 / {λ_F}, 1)", min(0.5 / slender, 1.0), f"{_PLATES}, 6.4")
    equation = "F_Rd = {χ_F} · {l_y} · {t_w} · {f_y} / {γ_M}"
    return sheet.step(
        "Resistance of one web", equation, chi * loaded * web * strength / gamma, f"{_PLATES}, 6.2", FORCE
    )
