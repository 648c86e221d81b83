"""EN 1993-1-1 behind the interface of a code."""

import math

from stbl.codes.en1993 import buckling, classes, effective, members, webs
from stbl.codes.interface import Code
from stbl.codes.model import Bending, Capacity, Member, Steel, Term, Usage
from stbl.codes.working import Sheet
from stbl.sections.layers import layers
from stbl.sections.model import Section
from stbl.units.dimensions import FORCE

# Two straight lines inside the plastic interaction of a round tube or a solid bar.
ROUNDED_INTERACTION = ((1.0, 8 / 9), (0.5, 1.0))


def plastic_interaction(section: Section) -> tuple[tuple[float, float], ...]:
    """Equations 6.36 and 6.39, and otherwise the linear sum of 6.2.1(7)."""
    girder = section.girder
    if girder and girder.outer and (section.is_doubly_symmetric_i or section.form == "box"):
        web_share = min(1 - 2 * girder.webs * girder.outer.area / section.area, 0.5)
        return (1.0, 1 - max(web_share, 0.0) / 2), (0.0, 1.0)
    return ROUNDED_INTERACTION if section.form in ("pipe", "bar") else ((1.0, 1.0),)


class En1993(Code):
    name = "EN 1993-1-1"
    curves = torsional_curves = tuple(buckling.IMPERFECTION)
    member_clauses, section_clause = "6.3.1 to 6.3.3", "6.2.9"

    def factors(self, steel: Steel | None) -> tuple[Term, ...]:
        return (Term("γ_M", self.gamma),)

    def partial_factor(self, steel: Steel | None) -> float:
        return self.gamma

    def flexural_curve(self, section: Section, steel: Steel, lateral: bool) -> str:
        return buckling.flexural_curve(section, lateral)

    def reduction(self, slenderness: float, curve: str, sheet: Sheet, axis: str) -> float:
        return buckling.worked_reduction(slenderness, curve, sheet, axis)

    def capacity(self, section: Section, steel: Steel) -> Capacity:
        strength, squashed = steel.strength, effective.in_compression(section, steel)
        plastic = strength * layers(section).plastic_modulus if section.outlines else 0.0

        def bending(sign: int) -> Bending:
            elastic = strength * effective.modulus(section, steel, sign)
            return Bending(plastic, elastic, classes.compact_to(section, steel, sign) if plastic else -math.inf)

        forces = strength * section.area, strength * squashed.area
        return Capacity(*forces, bending(1), bending(-1), squashed.centroid, plastic_interaction(section))

    def shear(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        area = webs.shear_area(section, steel)
        sheet.given({"A_v": area, "f_y": steel.strength, "γ_M0": self.gamma})
        resistance = area * steel.strength / (math.sqrt(3) * self.gamma)
        return sheet.step("Shear resistance", "V_pl,Rd = {A_v} · {f_y} / (√(3) · {γ_M0})", resistance, "6.2.6", FORCE)

    def member_usage(self, member: Member, factor: float, sheet: Sheet) -> Usage:
        return members.usage(member, factor, self.gamma, sheet)


CODE = En1993
