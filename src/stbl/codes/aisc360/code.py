"""AISC 360 behind the interface of a code."""

import math

from stbl.codes.aisc360 import compression, flexure, shear
from stbl.codes.en1993 import effective, webs
from stbl.codes.interface import Code
from stbl.codes.model import LEAST_LEFT, Bending, Capacity, Member, Segment, Steel, Term, Usage
from stbl.codes.segments import end_ratio, equivalent_uniform, is_linear
from stbl.codes.working import Sheet
from stbl.mechanics.roots import where_one
from stbl.sections.model import Section
from stbl.units.dimensions import FORCE, LENGTH, MOMENT, STRESS

_PHI, _OMEGA = 0.90, 1.67
_ASD_LOADS = 1.6  # α of appendix 8, which brings the loads of ASD up to strength level
_INTERACTION = ((1.0, 8 / 9), (0.5, 1.0))  # H1-1a and H1-1b


def _uniform_moment_factor(segment: Segment) -> float:
    """Cm of appendix 8."""
    return 0.6 + 0.4 * end_ratio(segment)[1] if is_linear(segment) and not segment.is_cantilever else 1.0


class Aisc360(Code):
    name = "AISC 360"
    methods = ("LRFD", "ASD")
    member_clauses, section_clause = "E3, E7, F and H1", "H1"
    reduces_for_shear = False
    brace_shares = (0.01, 0.02)  # appendix 6

    def factors(self, steel: Steel | None) -> tuple[Term, ...]:
        own = Term("Ω", _OMEGA) if self.method == "ASD" else Term("φ", _PHI)
        return (own,) if self.gamma == 1 else (own, Term("γ_M", self.gamma))

    def partial_factor(self, steel: Steel | None) -> float:
        return self.gamma * (_OMEGA if self.method == "ASD" else 1 / _PHI)

    def flexural_curve(self, section: Section, steel: Steel, lateral: bool) -> str:
        return "E3"

    def like_european(self, curve: str) -> str:
        return "b"

    def reduction(self, slenderness: float, curve: str, sheet: Sheet, axis: str) -> float:
        is_inelastic = slenderness**2 <= compression.INELASTIC_TO
        expression = f"0.658^({{λ_{axis}}}²)" if is_inelastic else f"0.877 / {{λ_{axis}}}²"
        return sheet.step("Fcr over Fy", f"χ_{axis} = {expression}", compression.column_curve(slenderness), "E3")

    def capacity(self, section: Section, steel: Steel) -> Capacity:
        sagging, hogging = (flexure.section_moment(section, steel, sign) for sign in (1, -1))
        area = compression.effective_area(section, steel, steel.strength)
        shift = effective.in_compression(section, steel).centroid if section.form == "plates" else 0.0
        bendings = Bending(sagging, sagging, math.inf), Bending(hogging, hogging, math.inf)
        return Capacity(steel.strength * section.area, steel.strength * area, *bendings, shift, _INTERACTION)

    def shear(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        factor, girder = self.partial_factor(steel), section.girder
        area = section.area / 2 if section.form == "pipe" else webs.shear_area(section, steel)
        if girder and section.walls:
            area = 2 * section.walls[2].width * girder.web if section.form == "box" else section.depth * girder.web
        if section.family == "rolled" and self._web_ratio(section, steel) <= 2.24:
            factor = self.gamma * (1.5 if self.method == "ASD" else 1.0)
        sheet.given({"F_y": steel.strength, "A_w": area, "γ": factor})
        strength = 0.6 * steel.strength * area / factor
        return sheet.step(
            "Available shear strength; γ is 1/φ or Ω", "V_c = 0.6 · {F_y} · {A_w} / {γ}", strength, "G", FORCE
        )

    @staticmethod
    def _web_ratio(section: Section, steel: Steel) -> float:
        return max(wall.slenderness for wall in webs.webs(section)) * math.sqrt(steel.strength / steel.modulus)

    def shear_buckling(self, section: Section, steel: Steel, sheet: Sheet) -> float:
        if section.form == "pipe" and section.walls:
            share = shear.round_tube(section.walls[0].slenderness, steel.modulus, steel.strength)
            sheet.step("Buckling stress over 0.6 Fy", "C_v", share, "G5")
        elif webs.webs(section):
            ratio = sheet.step("h/tw over √(E/Fy)", "λ_w", self._web_ratio(section, steel), "G2")
            if section.form == "i":
                share = shear.with_post_buckling(ratio)
                sheet.step("Web shear coefficient", "C_v = min(1.10 · √(5.34) / {λ_w}, 1)", share, "G2.1")
            else:
                has_free_edge = any(wall.kind == "outstand" for wall in webs.webs(section))
                factor = sheet.step("Buckling coefficient", "k_v", shear.OUTSTAND if has_free_edge else shear.BOX)
                share = sheet.step("Web shear coefficient", "C_v", shear.without_post_buckling(ratio, factor), "G2.2")
        else:
            return math.inf
        if share == 1:
            return math.inf
        strength = share * self.shear(section, steel, sheet)
        return sheet.step("Available strength of the slender web", "V_b = {C_v} · {V_c}", strength, "G", FORCE)

    def _compression(self, member: Member, sheet: Sheet) -> tuple[float, float, float]:
        """Pn, the slenderness, and Fcr/Fy."""
        section, steel = member.section, member.steel
        stress = min(member.in_plane_critical, member.lateral_critical) / section.area
        sheet.given({"F_y": steel.strength})
        sheet.step("Elastic buckling stress of the lowest mode, by the analysis", "F_e", stress, "E3 and E4", STRESS)
        slender = sheet.step("Slenderness", "λ_c = √({F_y} / {F_e})", math.sqrt(steel.strength / stress), "E3")
        share = self.reduction(slender, "E3", sheet, "c")
        area = compression.effective_area(section, steel, share * steel.strength)
        sheet.given({"A_e": area})
        strength = share * steel.strength * area
        return (
            sheet.step("Nominal strength", "P_n = {χ_c} · {F_y} · {A_e}", strength, "E3 and E7", FORCE),
            slender,
            share,
        )

    def _girder_usage(self, member: Member, sheet: Sheet) -> tuple[float, float]:
        """The moment as given and Mn, in the bay that is used most.

        Where the analysis buckles below the code's elastic moment, all bays are lengthened until the two agree.
        """
        modulus, bays = member.steel.modulus, [bay for bay in member.bays if bay.peak]
        beams = {sign: flexure.beam(member.section, member.steel, sign) for sign in (1, -1)}
        is_plain = member.section.is_doubly_symmetric_i and not member.has_deck

        def terms(bay: Segment) -> tuple[flexure.Beam, float]:
            reverses = min(bay.moments) * max(bay.moments) < 0
            return beams[1 if bay.peak > 0 else -1], flexure.gradient_factor(bay) if is_plain or not (
                reverses or member.has_deck
            ) else 1.0

        def elastic_usage(stretch: float) -> float:
            return member.bending_factor * max(
                abs(bay.peak) / (terms(bay)[1] * flexure.elastic_moment(terms(bay)[0], modulus, stretch * bay.length))
                for bay in bays
            )

        stretch = where_one(elastic_usage) if member.bending_factor < math.inf else 0.0
        stretch = stretch if member.has_deck else max(stretch, 1.0)

        def strength(bay: Segment) -> float:
            return flexure.buckling_moment(terms(bay)[0], modulus, stretch * bay.length, terms(bay)[1])

        bay = max(bays, key=lambda each: abs(each.peak) / strength(each))
        beam, gradient = terms(bay)
        sheet.step(
            "Unbraced length, lengthened where the analysis buckles sooner", "L_b", stretch * bay.length, "", LENGTH
        )
        sheet.step("Limit of full yield", "L_p", beam.plastic_length, beam.clause, LENGTH)
        sheet.step("Limit of inelastic buckling", "L_r", flexure.elastic_length(beam, modulus), beam.clause, LENGTH)
        sheet.step("Moment gradient", "C_b", gradient, "F1")
        return abs(bay.peak), sheet.step("Lateral-torsional buckling", "M_LT", strength(bay), beam.clause, MOMENT)

    def _flexure(self, member: Member, factor: float, sheet: Sheet) -> tuple[float, float, float]:
        """Mr before amplification, Mn, and what lateral-torsional buckling leaves of the section's strength."""
        moment, resistance, _ = member.worst_bending(factor)
        section, reduced = member.section, resistance
        sheet.step("Strength of the section, with local buckling", "M_s", resistance, "F", MOMENT)
        if section.form == "i" and member.moment:
            in_bay, strength = self._girder_usage(member, sheet)
            if factor * in_bay / strength > moment / resistance:
                moment, reduced = factor * in_bay, strength
        elif section.inertia_lateral < section.inertia_in_plane or section.family not in ("tube", "solid"):
            slender = math.sqrt(resistance * factor / (member.bending_factor * moment))
            sheet.step("Slenderness √(Ms/Mcr), for the column curve as a bound", "λ_b", slender)
            reduced = resistance * self.reduction(slender, "E3", sheet, "b")
        return (
            moment,
            sheet.step("Nominal flexural strength", "M_n", reduced, "F", MOMENT),
            min(reduced / resistance, 1),
        )

    def member_usage(self, member: Member, factor: float, sheet: Sheet) -> Usage:
        gamma, force = self.partial_factor(member.steel), factor * member.compression
        sheet.step("1/φ, or Ω", "γ", gamma, "E1 and F1")
        axial = bending = slender = 0.0
        share = kept = 1.0
        if force:
            sheet.step("Required compression", "P_r", force, "", FORCE)
            strength, slender, share = self._compression(member, sheet)
            axial = sheet.step("Compression", "n = {P_r} · {γ} / {P_n}", force * gamma / strength, "E1")
        if member.worst_bending(factor)[0]:
            moment, strength, kept = self._flexure(member, factor, sheet)
            left = max(1 - (_ASD_LOADS if self.method == "ASD" else 1) * force / member.in_plane_critical, LEAST_LEFT)
            uniform = equivalent_uniform(member.spans, _uniform_moment_factor)
            growth = max(uniform / left, 1.0)
            sheet.step("Moment of first order", "M_nt", moment, "", MOMENT)
            sheet.given({"C_m": uniform, "r": left})
            sheet.step("Amplification, with r = 1 − α Pr / Pe1", "B_1 = max({C_m} / {r}, 1)", growth, "appendix 8")
            bending = sheet.step(
                "Flexure", "m = {B_1} · {M_nt} · {γ} / {M_n}", growth * moment * gamma / strength, "F1"
            )
        total = max(axial, bending)
        if axial and bending and axial >= 0.2:
            total = sheet.step("Interaction", "u = {n} + 8 / 9 · {m}", axial + 8 / 9 * bending, "H1-1a")
        elif axial and bending:
            total = sheet.step("Interaction", "u = {n} / 2 + {m}", axial / 2 + bending, "H1-1b")
        return Usage(total, slender, share, kept)


CODE = Aisc360
