"""Uniform members in compression and bending: 6.3.1 to 6.3.3, with annex B."""

import math

from stbl.codes.en1993.buckling import moment_gradient_factor, slenderness, worked_reduction
from stbl.codes.model import Member, Segment, Usage
from stbl.codes.segments import end_ratio, equivalent_uniform
from stbl.codes.working import Sheet
from stbl.units.dimensions import FORCE, MOMENT


def uniform_moment_factor(segment: Segment) -> float:
    """Cm of table B.3. A cantilever sways."""
    if segment.is_cantilever:
        return 0.9
    end, psi = end_ratio(segment)
    if abs(segment.peak) > abs(end) * (1 + 1e-6):
        ratio = end / segment.peak
        ratio *= 1 + 2 * psi if ratio < 0 and psi < 0 else 1
        return 0.90 + 0.10 * ratio if segment.is_point_loaded else 0.95 + 0.05 * ratio
    ratio, reversal = segment.moments[2] / end, max(-psi, 0.0)
    if ratio >= 0:
        return max(0.2 + 0.8 * ratio, 0.4)
    return max((0.2 * reversal if segment.is_point_loaded else 0.1 + 0.1 * reversal) - 0.8 * ratio, 0.4)


def gradient_correction(segment: Segment) -> float:
    """kc = 1/√C1, with C1 by the quarter-point formula of Serna et al. (2006)."""
    if segment.is_cantilever:
        return 1.0
    _, first, middle, last, _ = (moment / segment.peak for moment in segment.moments)
    return max(((1 + 9 * first**2 + 16 * middle**2 + 9 * last**2) / 35) ** 0.25, 0.6)


def in_plane_interaction(uniform: float, slender: float, usage: float, is_compact: bool) -> float:
    """kyy of table B.1."""
    return uniform * (1 + (min(slender - 0.2, 0.8) if is_compact else 0.6 * min(slender, 1.0)) * usage)


def lateral_interaction(uniform: float, slender: float, usage: float, is_compact: bool) -> float:
    """kzy of table B.2, for a member that can twist."""
    factor = 1 - (0.1 if is_compact else 0.05) * min(slender, 1.0) * usage / (uniform - 0.25)
    return min(0.6 + slender, factor) if is_compact and slender < 0.4 else factor


def _flexure(member: Member, critical: float, curve: str, sheet: Sheet, axis: str) -> tuple[float, float]:
    """The slenderness and the reduction."""
    if critical == math.inf:
        return 0.0, sheet.step("No buckling under compression", f"χ_{axis}", 1.0)
    plane = "in" if axis == "y" else "out of"
    sheet.step(f"Elastic buckling {plane} the plane, by the analysis", f"N_cr,{axis}", critical, "", FORCE)
    slender = slenderness(member.capacity.compression, critical)
    sheet.step("Slenderness", f"λ_{axis} = √({{N_Rk}} / {{N_cr,{axis}}})", slender, "6.3.1.2")
    return slender, worked_reduction(slender, curve, sheet, axis)


def _torsion(member: Member, factor: float, moment: float, resistance: float, sheet: Sheet) -> tuple[float, float]:
    """λLT and χLT."""
    section, curves = member.section, member.curves
    is_closed = section.family in ("tube", "solid")
    if member.bending_factor == math.inf or (is_closed and section.inertia_lateral >= section.inertia_in_plane):
        return 0.0, sheet.step("No lateral-torsional buckling", "χ_LT", 1.0, "6.3.2.1")
    critical = member.bending_factor * (moment / factor or member.moment)
    sheet.step("Elastic critical moment, by the analysis", "M_cr", critical, "", MOMENT)
    slender = sheet.step("Slenderness", "λ_LT = √({M_Rk} / {M_cr})", slenderness(resistance, critical), "6.3.2.2")
    if curves.torsional_method != "rolled":
        return slender, worked_reduction(
            slender, curves.torsional, sheet, "LT", 0.4 if section.family == "tube" else 0.2
        )
    chi = worked_reduction(slender, curves.torsional, sheet, "LT", 0.4, 0.75)
    sheet.step(
        "Correction for the moment diagram", "k_c", equivalent_uniform(member.bays, gradient_correction), "6.3.2.3"
    )
    gradient = moment_gradient_factor(slender, equivalent_uniform(member.bays, gradient_correction))
    sheet.step("Modification", "f = min(1 − 0.5 · (1 − {k_c}) · (1 − 2 · ({λ_LT} − 0.8)²), 1)", gradient, "6.3.2.3")
    modified = min(chi / gradient, 1.0, 1 / slender**2)
    return slender, sheet.step("Modified reduction", "χ_LT = min({χ_LT} / {f}, 1, 1 / {λ_LT}²)", modified, "6.3.2.3")


def _interaction(
    member: Member,
    slender: tuple[float, float],
    usages: tuple[float, float],
    is_compact: bool,
    twists: bool,
    sheet: Sheet,
) -> tuple[float, float]:
    """kyy and kzy. The moment of a shifted centroid is uniform."""
    uniform, braced = (
        1.0 if member.capacity.shift else max(equivalent_uniform(each, uniform_moment_factor), 0.4)
        for each in (member.spans, member.bays)
    )
    sheet.given({"C_my": uniform, "C_mLT": braced, "λ_y": slender[0], "λ_z": slender[1]})
    growth = "min({λ_y} − 0.2, 0.8)" if is_compact else "0.6 · min({λ_y}, 1)"
    k_yy = in_plane_interaction(uniform, slender[0], min(usages[0], 1.0), is_compact)
    sheet.step("Interaction factor", f"k_yy = {{C_my}} · (1 + {growth} · min({{n_y}}, 1))", k_yy, "table B.1")
    if member.section.family == "tube" and not twists:
        share = 0.6 if is_compact else 0.8
        return k_yy, sheet.step("Interaction factor", f"k_zy = {share} · {{k_yy}}", share * k_yy, "table B.1")
    k_zy = lateral_interaction(braced, slender[1], min(usages[1], 1.0), is_compact)
    expression = f"1 − {0.1 if is_compact else 0.05} · min({{λ_z}}, 1) · min({{n_z}}, 1) / ({{C_mLT}} − 0.25)"
    expression = f"min(0.6 + {{λ_z}}, {expression})" if k_zy == 0.6 + slender[1] else expression
    return k_yy, sheet.step("Interaction factor", f"k_zy = {expression}", k_zy, "table B.2")


def usage(member: Member, factor: float, gamma: float, sheet: Sheet) -> Usage:
    capacity, curves, force = member.capacity, member.curves, factor * member.compression
    moment, resistance, sags = member.worst_bending(factor)
    sheet.given({"γ_M1": gamma})
    slender_y = slender_z = slender_lt = in_plane = lateral = bending = 0.0
    chi_z = chi_lt = 1.0
    if force:
        sheet.step("Compression", "N_Ed", force, "", FORCE)
        sheet.step(
            "Resistance of the section, effective where it is class 4", "N_Rk", capacity.compression, "6.2.4", FORCE
        )
        slender_y, chi_y = _flexure(member, member.in_plane_critical, curves.in_plane, sheet, "y")
        slender_z, chi_z = _flexure(member, member.lateral_critical, curves.lateral, sheet, "z")
        in_plane, lateral = (force * gamma / (chi * capacity.compression) for chi in (chi_y, chi_z))
        sheet.step("Flexural buckling in the plane", "n_y = {N_Ed} · {γ_M1} / ({χ_y} · {N_Rk})", in_plane, "6.3.1.1")
        sheet.step("Buckling out of the plane", "n_z = {N_Ed} · {γ_M1} / ({χ_z} · {N_Rk})", lateral, "6.3.1.1")
    is_compact = force <= (capacity.sagging if sags else capacity.hogging).compact_to
    if moment:
        sheet.step("Moment, with that of any shift of the centroid", "M_Ed", moment, "", MOMENT)
        kind = "Plastic moment (class 1 or 2)" if is_compact else "Elastic or effective moment (class 3 or 4)"
        sheet.step(kind, "M_Rk", resistance, "6.2.5", MOMENT)
        slender_lt, chi_lt = _torsion(member, factor, moment, resistance, sheet)
        bending = moment * gamma / (chi_lt * resistance)
        sheet.step("Lateral-torsional buckling", "m = {M_Ed} · {γ_M1} / ({χ_LT} · {M_Rk})", bending, "6.3.2.1")
    total = max(in_plane, lateral, bending)
    if force and moment:
        k_yy, k_zy = _interaction(member, (slender_y, slender_z), (in_plane, lateral), is_compact, chi_lt < 1, sheet)
        first = sheet.step("In the plane", "u_y = {n_y} + {k_yy} · {m}", in_plane + k_yy * bending, "equation 6.61")
        second = sheet.step("Out of the plane", "u_z = {n_z} + {k_zy} · {m}", lateral + k_zy * bending, "equation 6.62")
        total = max(total, first, second)
    return Usage(total, slender_z if lateral > bending else slender_lt, chi_z, chi_lt)
