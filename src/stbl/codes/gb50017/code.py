"""GB 50017 behind the interface of a code. Plates beyond class S4 get the effective widths of EN 1993-1-5."""

import math

from stbl.codes.en1993 import effective, webs
from stbl.codes.gb50017 import clauses
from stbl.codes.interface import Code
from stbl.codes.model import LEAST_LEFT, Bending, Capacity, Member, Steel, Term, Usage
from stbl.codes.segments import equivalent_uniform
from stbl.codes.working import Sheet
from stbl.sections.layers import layers
from stbl.sections.model import Section
from stbl.units.dimensions import FORCE, MOMENT, STRESS

_PLASTIC_GAIN = 1.05  # γx


class Gb50017(Code):
    name = "GB 50017"
    curves = tuple(clauses.CURVES)
    member_clauses, section_clause = "6.2.2, 7.2.1 and 8.2.1", "8.1.1"
    brace_shares = (1 / 60, 1 / 60)  # 7.5.1

    def factors(self, steel: Steel | None) -> tuple[Term, ...]:
        own = [Term("γ_R", round(steel.strength / clauses.design_strengths(steel)[0], 3))] if steel else []
        return *own, Term("γ_0", self.gamma)

    def partial_factor(self, steel: Steel | None) -> float:
        return self.gamma * (steel.strength / clauses.design_strengths(steel)[0] if steel else 1.0)

    def flexural_curve(self, section: Section, steel: Steel, lateral: bool) -> str:
        return clauses.column_curve(section, steel, lateral)

    def reduction(self, slenderness: float, curve: str, sheet: Sheet, axis: str) -> float:
        sheet.given(dict(zip(("α_1", "α_2", "α_3"), clauses.curve_terms(slenderness, curve), strict=True)))
        own = f"{{λ_{axis}}}"
        total = f"({{α_2}} + {{α_3}} · {own} + {own}²)"
        slender = f"({total} − √({total}² − 4 · {own}²)) / (2 · {own}²)"
        expression = f"1 − {{α_1}} · {own}²" if slenderness <= clauses.STOCKY else slender
        factor = clauses.stability_factor(slenderness, curve)
        return sheet.step(f"Stability factor, curve {curve}", f"φ_{axis} = {expression}", factor, "D.0.5")

    def capacity(self, section: Section, steel: Steel) -> Capacity:
        strength, squashed = steel.strength, effective.in_compression(section, steel)

        def bending(sign: int) -> Bending:
            elastic = strength * effective.modulus(section, steel, sign)
            return Bending(_PLASTIC_GAIN * elastic, elastic, clauses.plastic_to(section, steel))

        return Capacity(strength * section.area, strength * squashed.area, bending(1), bending(-1), squashed.centroid)

    def shear(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        strength = clauses.design_strengths(steel)[1]
        sheet.given({"f_v": strength, "γ_0": self.gamma})
        if not (girder := section.girder):
            area = (
                section.area / 2
                if section.form == "pipe"
                else webs.shear_area(section, steel) / (1.5 if section.walls else 1)
            )
            sheet.given({"A_v": area})
            return sheet.step(
                "Shear at the limit", "V_R = {A_v} · {f_v} / {γ_0}", area * strength / self.gamma, "6.1.3", FORCE
            )
        moment, web = layers(section).first_moment, girder.webs * girder.web
        sheet.given({"I": section.inertia_in_plane, "S": moment, "t_w": web})
        resistance = strength * section.inertia_in_plane * web / (moment * self.gamma)
        return sheet.step("Shear at the limit", "V_R = {f_v} · {I} · {t_w} / ({S} · {γ_0})", resistance, "6.1.3", FORCE)

    def _flexure(self, member: Member, critical: float, curve: str, sheet: Sheet, axis: str) -> tuple[float, float]:
        if critical == math.inf:
            return 0.0, sheet.step("No buckling under compression", f"φ_{axis}", 1.0)
        sheet.step("Elastic buckling load, by the analysis", f"N_E{axis}", critical, "", FORCE)
        slender = math.sqrt(member.capacity.compression / critical)
        sheet.step("Normalised slenderness", f"λ_{axis} = √({{A}} · {{f_y}} / {{N_E{axis}}})", slender, "D.0.5")
        return slender, self.reduction(slender, curve, sheet, axis)

    def member_usage(self, member: Member, factor: float, sheet: Sheet) -> Usage:
        steel, capacity, force = member.steel, member.capacity, factor * member.compression
        moment, resistance, sags = member.worst_bending(factor)
        modulus = (capacity.sagging if sags else capacity.hogging).slender / steel.strength
        area, strength = capacity.compression / steel.strength, steel.strength / self.partial_factor(steel)
        sheet.given({"A": area, "W": modulus, "f_y": steel.strength, "γ_x": resistance / (modulus * steel.strength)})
        sheet.step("Design strength, over the importance factor γ0", "f", strength, "table 4.4.1", STRESS)
        in_plane = lateral = bending = slender = 0.0
        phi_y = phi_b = 1.0
        if force:
            sheet.step("Compression", "N", force, "", FORCE)
            phi_x = self._flexure(member, member.in_plane_critical, member.curves.in_plane, sheet, "x")[1]
            slender, phi_y = self._flexure(member, member.lateral_critical, member.curves.lateral, sheet, "y")
            in_plane, lateral = (force / (phi * area * strength) for phi in (phi_x, phi_y))
            sheet.step("Buckling in the plane", "n_x = {N} / ({φ_x} · {A} · {f})", in_plane, "7.2.1")
            sheet.step("Buckling out of the plane", "n_y = {N} / ({φ_y} · {A} · {f})", lateral, "7.2.1")
        if moment:
            sheet.step("Moment", "M", moment, "", MOMENT)
            elastic = member.bending_factor * (moment / factor) / (modulus * steel.strength)
            slender = slender or 1 / math.sqrt(elastic)
            sheet.given({"φ_e": elastic})
            equation = "φ_b = " + ("{φ_e}" if elastic <= clauses.ELASTIC_TO else "min(1.07 − 0.282 / {φ_e}, 1)")
            equation = equation if elastic < math.inf else "φ_b"
            phi_b = sheet.step(
                "Stability factor, from φe = Mcr / (W fy)", equation, clauses.beam_factor(elastic), "C.0.1"
            )
            bending = moment / (resistance / steel.strength * strength)
            sheet.step("Strength in bending", "m = {M} / ({γ_x} · {W} · {f})", bending, "6.1.1")
            if phi_b < 1:
                stability = moment / (phi_b * modulus * strength)
                bending = sheet.step("Overall stability", "m_b = {M} / ({φ_b} · {W} · {f})", stability, "6.2.2")
        if force and moment:
            uniform = equivalent_uniform(member.spans, clauses.in_plane_moment_factor)
            braced = equivalent_uniform(member.bays, clauses.lateral_moment_factor)
            closed = 0.7 if member.section.family == "tube" else 1.0
            left = max(1 - 0.8 * 1.1 * force / member.in_plane_critical, LEAST_LEFT)
            sheet.given({"β_mx": uniform, "β_tx": braced, "η": closed})
            sheet.step("Second-order term 1 − 0.8 N / N′Ex", "r", left, "8.2.1")
            in_plane += uniform * moment * steel.strength / (resistance * left * strength)
            lateral += closed * braced * moment / (phi_b * modulus * strength)
            sheet.step("In the plane", "u_x = {n_x} + {β_mx} · {M} / ({γ_x} · {W} · {r} · {f})", in_plane, "8.2.1")
            sheet.step("Out of the plane", "u_y = {n_y} + {η} · {β_tx} · {M} / ({φ_b} · {W} · {f})", lateral, "8.2.1")
        return Usage(max(in_plane, lateral, bending), slender, phi_y, phi_b)


CODE = Gb50017
